using ReGP.Problems;

namespace ReGP.Race;

/// <summary>
/// What relaxing the constraints gains: the same problem, with its limits written so that the values beyond them grow ever faster. The
/// two variants are no public settings, so this runs in process.
/// </summary>
internal static class RelaxedConstraints
{
    private const int Dimension = 6, Budget = (20 * Dimension) + 20;

    private static readonly (string Name, Func<double, double> Of)[] Forms =
    [
        ("As they are", excess => excess),
        ("Seventh power, plus itself", excess => excess + Math.Pow(3 * excess, 7)),
        ("Exponential", excess => Math.Exp(20 * excess) - 1),
        ("A cliff of 1e9", excess => excess > 0.3 ? 1e9 : excess),
    ];

    public static void Run(int seeds)
    {
        Table.Start("% within 1e-2 / 1e-4 / 1e-6", ["Warped and relaxed", "Warped only", "Plain"]);
        OptimizerOptions[] variants = [new(), new() { Relaxes = false }, new() { Relaxes = false, WarpsConstraints = false }];
        foreach ((string name, Func<double, double> form) in Forms)
        {
            Table.Row(name, [.. variants.Select(options => Shares([.. Enumerable.Range(1, seeds).AsParallel().Select(seed => Regret(options with { Seed = seed }, form))]))]);
        }
    }

    private static string Shares(double[] regrets) =>
        string.Join(" / ", ((double[])[1e-2, 1e-4, 1e-6]).Select(bound => $"{100.0 * regrets.Count(regret => regret <= bound) / regrets.Length:F0}"));

    /// <summary>
    /// Three ellipsoids pass through a random point. The objective is a plane whose slope there is minus the sum of theirs, so the
    /// problem is convex, and least at that point.
    /// </summary>
    private static double Regret(OptimizerOptions options, Func<double, double> form)
    {
        var random = new Random((int)options.Seed);
        double[] Draw(double least, double greatest) => [.. Enumerable.Range(0, Dimension).Select(_ => double.Lerp(least, greatest, random.NextDouble()))];

        double[] optimum = Draw(0.2, 0.8);
        double[] lean = Draw(-1, 1);
        (double[] Slope, double[] Curvature)[] limits = [.. Enumerable.Range(0, 3).Select(_ => (Draw(-1, 1).Zip(lean, (a, b) => a + b).ToArray(), Draw(0.5, 4)))];
        void Evaluate(ReadOnlySpan<double> x, Span<double> outputs)
        {
            double[] offset = [.. x.ToArray().Zip(optimum, (a, b) => a - b)];
            outputs[0] = 0;
            for (int k = 0; k < limits.Length; k++)
            {
                double linear = offset.Zip(limits[k].Slope, (u, slope) => slope * u).Sum();
                outputs[0] -= linear;
                outputs[k + 1] = form(linear + offset.Zip(limits[k].Curvature, (u, curvature) => curvature * u * u).Sum());
            }
        }

        options = options with { Constraints = [.. limits.Select(_ => new Interval(double.NegativeInfinity, 0))] };
        return new Optimizer(Problem.Cube(Dimension, 0, 1), options).Run(Evaluate, Budget).BestValue;
    }
}
