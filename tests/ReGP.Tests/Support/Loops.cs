using ReGP.Problems;

namespace ReGP.Tests.Support;

/// <summary>Short ways to run things.</summary>
internal static class Loops
{
    public static Variable[] Square => [new(0, 1), new(0, 1)];

    /// <summary>Least, at zero, at (0.3, 0.6).</summary>
    public static double Bowl(ReadOnlySpan<double> x) => Math.Pow(x[0] - 0.3, 2) + (2 * Math.Pow(x[1] - 0.6, 2));

    public static List<Evaluation> Steps(this SequentialDesign design, Func<ReadOnlySpan<double>, double> objective, int count, AskLimits limits = default) =>
        [.. Enumerable.Range(0, count).Select(_ => Experiment.Step(design, objective, limits))];

    public static double[] Next(this SequentialDesign design)
    {
        var point = new double[design.Variables.Length];
        Assert.NotEqual(StepOutcome.Exhausted, design.Ask(point).Outcome);
        return point;
    }

    public static double Best(this Optimizer optimizer)
    {
        Assert.True(optimizer.TryGetBest(new double[optimizer.Variables.Length], out double value));
        return value;
    }

    /// <summary>The median over the seeds from 0, of which there is an odd number.</summary>
    public static double Median(int seeds, Func<int, double> run) => Enumerable.Range(0, seeds).Select(run).Order().ElementAt(seeds / 2);

    public static double[] Uniform(this Random random, int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];

    public static double Distance(double[] a, double[] b) => Math.Sqrt(a.Zip(b, (x, y) => (x - y) * (x - y)).Sum());
}
