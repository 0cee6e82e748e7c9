using System.Globalization;
using ReGP.Problems.Bbob;

namespace ReGP.Problems.Noisy;

/// <summary>BBOB functions under one kind of noise. A run is scored by the true regret of the point that it recommends.</summary>
/// <param name="Name">The suite in 5 variables is NAME-5, and its problems are NAME-fK-d5.</param>
/// <param name="Functions">The numbers K.</param>
/// <param name="Build">Makes a problem from its name, its function, its dimension and the seed of its instance.</param>
internal sealed record NoisySuite(string Name, IReadOnlyList<int> Functions, Func<string, int, int, long, Problem> Build)
{
    /// <summary>Smooth, ill-conditioned, pointed and many-basined ones.</summary>
    private static readonly int[] Selection = [1, 2, 6, 8, 10, 13, 14, 17, 21];

    /// <summary>There are five targets to a decade, from 1e2 down to 1e-4 above the minimum.</summary>
    private static readonly double[] Targets = BbobSuite.TargetsDownTo(-4);

    public static NoisySuite Additive { get; } = OfSelection("additive", Noises.Additive(sd: 1));

    public static NoisySuite Lognormal { get; } = OfSelection("lognormal", Noises.Lognormal(sd: 0.1));

    public static NoisySuite Timing { get; } = OfSelection("timing", Noises.Timing(jitter: 0.01, stallChance: 0.1, meanStall: 0.5), minimum: 10);

    public static NoisySuite Cauchy { get; } = OfSelection("cauchy", Noises.Cauchy(scale: 0.3));

    public static NoisySuite Coco { get; } = new("bbob-noisy", [.. Enumerable.Range(BbobNoisy.First, BbobNoisy.Count)], BbobNoisy.Make);

    public static IReadOnlyList<NoisySuite> All { get; } = [Additive, Lognormal, Timing, Cauchy, Coco];

    /// <summary>The evaluations for each variable at which scores are reported.</summary>
    public static IReadOnlyList<int> Checkpoints { get; } = [30, 100, 200, 600];

    /// <summary>The share of the targets that a true regret meets.</summary>
    public static double Score(double regret) => (double)Targets.Count(target => regret <= target) / Targets.Length;

    /// <summary>The problems of a suite with a name such as timing-5, or null if there is none.</summary>
    public static IReadOnlyList<Problem>? FindSuite(string name) =>
        BbobSuite.DimensionAfter("-", name) is int dimension
            ? All.FirstOrDefault(suite => name == string.Create(CultureInfo.InvariantCulture, $"{suite.Name}-{dimension}"))?.In(dimension)
            : null;

    /// <summary>The problem with a name such as timing-f8-d5, or null if there is none.</summary>
    public static Problem? Find(string name) =>
        BbobSuite.DimensionAfter("-d", name) is int dimension
            ? (from suite in All from function in suite.Functions where suite.NameOf(function, dimension) == name select suite.Make(function, dimension, seed: 0)).FirstOrDefault()
            : null;

    /// <summary>The instances of a seed. <see cref="Problem.Function"/> is true, and <see cref="Experiment.Objective"/> is noisy.</summary>
    public IReadOnlyList<Problem> In(int dimension, long seed = 0) => [.. Functions.Select(function => Make(function, dimension, seed))];

    public Problem Make(int function, int dimension, long seed) =>
        Build(NameOf(function, dimension), function, dimension, seed) with { Draw = other => Make(function, dimension, other) };

    private static NoisySuite OfSelection(string suite, Noise noise, double minimum = 0) => new(suite, Selection, (name, function, dimension, seed) =>
    {
        var functions = new BbobFunctions(BbobInstance.Draw(function, dimension, seed));
        return new Problem(name, BbobSuite.Box(dimension), x => minimum + functions.Evaluate(function, x), minimum) { Noise = noise };
    });

    private string NameOf(int function, int dimension) => string.Create(CultureInfo.InvariantCulture, $"{Name}-f{function}-d{dimension}");
}
