using System.Globalization;
using ReGP.Problems.Bbob;
using ReGP.Problems.Noisy;

namespace ReGP.Problems;

/// <summary>The families of problems that a study can name.</summary>
internal static class Suites
{
    public static string NoisyNames => string.Join(", ", NoisySuite.All.Select(suite => $"{suite.Name}-D"));

    public static IReadOnlyList<Problem> Find(string name) => name.Split('-') switch
    {
        ["paper"] => Problem.All,
        ["shifted"] => ShiftedSuite.Paper,
        ["basins"] => ShiftedSuite.Basins,
        ["bbob", string size] when int.TryParse(size, CultureInfo.InvariantCulture, out int dimension) && BbobSuite.Has(dimension) => [.. BbobSuite.In(dimension)],
        _ => NoisySuite.FindSuite(name)
            ?? throw new ArgumentException($"'{name}' is not paper, shifted, basins, or bbob-D with D from 2 to {Limits.MaxVariables}, or with noise {NoisyNames}."),
    };
}
