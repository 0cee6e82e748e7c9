using System.Globalization;

namespace ReGP.Problems.Bbob;

/// <summary>The BBOB functions as problems, whose instance is the seed of a run, and the suite's score.</summary>
internal static class BbobSuite
{
    /// <summary>There are five targets to a decade, from 1e2 down to 1e-8 above the minimum.</summary>
    private static readonly double[] Targets = TargetsDownTo(-8);

    /// <summary>The evaluations for each variable at which scores are reported.</summary>
    public static IReadOnlyList<int> Checkpoints { get; } = [5, 10, 20, 50];

    public static bool Has(int dimension) => dimension >= 2 && dimension <= Limits.MaxVariables;

    public static IEnumerable<Problem> In(int dimension) => Enumerable.Range(1, BbobFunctions.Count).Select(function => Make(function, dimension, seed: 0));

    /// <summary>The problem with a name such as bbob-f8-d5, or null if there is none.</summary>
    public static Problem? Find(string name) => DimensionAfter("-d", name) is int dimension ? In(dimension).FirstOrDefault(problem => problem.Name == name) : null;

    /// <summary>The dimension with which a name ends, or null if it ends in none that the suite has.</summary>
    public static int? DimensionAfter(string separator, string name) =>
        int.TryParse(name.Split(separator)[^1], CultureInfo.InvariantCulture, out int dimension) && Has(dimension) ? dimension : null;

    public static Variable[] Box(int dimension) => Problem.Cube(dimension, -5, 5);

    /// <summary>As in COCO, the minimum is not zero, so that no method can count on that or on the precision near it.</summary>
    public static double MinimumOf(int function) => Math.Round(1000 * Math.Sin(function), 2);

    /// <summary>Regrets from 1e2 down to a power of ten, five to a decade.</summary>
    public static double[] TargetsDownTo(int lastPower)
    {
        const int firstPower = 2, perDecade = 5;
        return [.. Enumerable.Range(0, 1 + (perDecade * (firstPower - lastPower))).Select(k => Math.Pow(10, firstPower - ((double)k / perDecade)))];
    }

    /// <summary>The share of the targets that a run has reached, given how far its best value is above the minimum.</summary>
    public static double Score(double regret) => (double)Targets.Count(target => regret <= target) / Targets.Length;

    private static Problem Make(int function, int dimension, long seed)
    {
        var functions = new BbobFunctions(BbobInstance.Draw(function, dimension, seed));
        double minimum = MinimumOf(function);
        string name = string.Create(CultureInfo.InvariantCulture, $"bbob-f{function}-d{dimension}");
        return new Problem(name, Box(dimension), x => minimum + functions.Evaluate(function, x), minimum)
        {
            Draw = other => Make(function, dimension, other),
        };
    }
}
