using System.Diagnostics;
using ReGP.Numerics;
using ReGP.Problems.Noisy;

namespace ReGP.Problems;

/// <summary>One evaluation, and all the library's time for its step.</summary>
internal sealed record Evaluation(double[] X, double Value, double Seconds, StepSummary Step);

/// <summary>Evaluating test problems, with noise if wanted.</summary>
internal static class Experiment
{
    /// <summary>The problem as it is measured, with its own noise and then Gaussian noise. Both are seeded, on a stream that no run uses.</summary>
    public static Func<ReadOnlySpan<double>, double> Objective(Problem problem, double noiseSd, long seed)
    {
        var rng = new Rng((ulong)seed, stream: 100);
        Noise added = Noises.Additive(noiseSd);
        return point =>
        {
            double value = problem.Evaluate(point);
            return added(problem.Noise?.Invoke(value, rng) ?? value, rng);
        };
    }

    /// <summary>Of the problem's values over its box, from a fixed uniform sample.</summary>
    public static double InterquartileRange(Problem problem)
    {
        const int sampleSize = 2000;
        var unit = new double[sampleSize * problem.Variables.Length];
        new Rng(0).Fill(unit);
        double[] values = [.. unit.Chunk(problem.Variables.Length).Select(problem.FromUnit).Select(problem.Function).Order()];
        return Sample.Quantile(values, 0.75) - Sample.Quantile(values, 0.25);
    }

    public static Evaluation Step(SequentialDesign design, Func<ReadOnlySpan<double>, double> objective, AskLimits limits = default)
    {
        var x = new double[design.Variables.Length];
        var watch = Stopwatch.StartNew();
        StepSummary step = design.Ask(x, limits);
        watch.Stop();
        double value = objective(x);
        watch.Start();
        design.Tell(x, value);
        return new Evaluation(x, value, watch.Elapsed.TotalSeconds, step);
    }
}
