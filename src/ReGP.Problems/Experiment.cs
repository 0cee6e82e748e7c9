using System.Diagnostics;
using ReGP.Numerics;

namespace ReGP.Problems;

/// <summary>One evaluation, and all the library's time for its step.</summary>
internal sealed record Evaluation(double[] X, double Value, double Seconds, StepSummary Step);

/// <summary>Evaluating test problems, with noise if wanted.</summary>
internal static class Experiment
{
    /// <summary>The problem plus seeded Gaussian noise, on a stream that no run uses.</summary>
    public static Func<ReadOnlySpan<double>, double> Objective(Problem problem, double noiseSd, long seed)
    {
        var rng = new Rng((ulong)seed, stream: 100);
        return point => problem.Evaluate(point) + (noiseSd * rng.Gaussian());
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
