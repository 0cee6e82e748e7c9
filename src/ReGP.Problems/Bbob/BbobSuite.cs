using System.Globalization;

namespace ReGP.Problems.Bbob;

/// <summary>The BBOB functions as problems, whose instance is the seed of a run, and the suite's score.</summary>
internal static class BbobSuite
{
    /// <summary>There are five targets to a decade, from 1e2 down to 1e-8 above the minimum.</summary>
    private static readonly double[] Targets = [.. Enumerable.Range(0, 51).Select(k => Math.Pow(10, 2 - (k / 5.0)))];

    /// <summary>The evaluations for each variable at which scores are reported.</summary>
    public static IReadOnlyList<int> Checkpoints { get; } = [5, 10, 20, 50];

    public static bool Has(int dimension) => dimension >= 2 && dimension <= Limits.MaxVariables;

    public static IEnumerable<Problem> In(int dimension) => Enumerable.Range(1, BbobFunctions.Count).Select(function => Make(function, dimension, seed: 0));

    /// <summary>The problem with a name such as bbob-f8-d5, or null if there is none.</summary>
    public static Problem? Find(string name)
    {
        if (name.Split("-d") is not [_, string suffix] || !int.TryParse(suffix, CultureInfo.InvariantCulture, out int dimension))
        {
            return null;
        }

        return Has(dimension) ? In(dimension).FirstOrDefault(problem => problem.Name == name) : null;
    }

    /// <summary>The share of the targets that a run has reached, given how far its best value is above the minimum.</summary>
    public static double Score(double regret) => (double)Targets.Count(target => regret <= target) / Targets.Length;

    private static Problem Make(int function, int dimension, long seed)
    {
        var functions = new BbobFunctions(BbobInstance.Draw(function, dimension, seed));

        // As in COCO, the minimum is not zero, so that no method can count on that or on the precision near it.
        double minimum = Math.Round(1000 * Math.Sin(function), 2);
        string name = string.Create(CultureInfo.InvariantCulture, $"bbob-f{function}-d{dimension}");
        return new Problem(name, Problem.Cube(dimension, -5, 5), x => minimum + functions.Evaluate(function, x), minimum)
        {
            Draw = other => Make(function, dimension, other),
        };
    }
}
