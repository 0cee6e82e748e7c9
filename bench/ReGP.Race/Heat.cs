using ReGP.Problems;

namespace ReGP.Race;

/// <summary>Whether a run's values are noisy, and whether the optimizer is told.</summary>
internal enum Noise
{
    None,
    Undeclared,
    Declared,
}

/// <summary>One run that every contender makes.</summary>
/// <param name="Problem">The problem, of which the seed picks the instance.</param>
/// <param name="Budget">The evaluations. No contender plans for it.</param>
/// <param name="Seed">The seed of the instance, the noise and the optimizer.</param>
/// <param name="Noise">Unless the problem has its own, its deviation is 1% of the interquartile range of the values over the box.</param>
internal sealed record Heat(Problem Problem, int Budget, int Seed, Noise Noise = Noise.None)
{
    private const double NoiseShare = 0.01;

    public string Name => $"{Problem.Name}.{Budget}.{Noise}.{Seed}".ToLowerInvariant();

    public Problem Instance { get; } = Problem.Instance(Seed);

    /// <summary>The counts of evaluations at which the noisy race asks for a recommended point.</summary>
    public IReadOnlyList<int> Checkpoints { get; init; } = [Budget];

    private bool AddsNoise => Noise != Noise.None && Problem.Noise is null;

    public Func<ReadOnlySpan<double>, double> Objective() =>
        Experiment.Objective(Instance, AddsNoise ? NoiseShare * Experiment.InterquartileRange(Instance) : 0, Seed);

    /// <summary>The true value above the minimum.</summary>
    public double Regret(double[] point) => Instance.Function(point) - Problem.Minimum;

    /// <summary>The C# library's optimizer for this run.</summary>
    public Optimizer Start(OptimizerOptions options) =>
        new(Instance.Variables, options with { Seed = Seed, Capacity = Budget, NoiseVariance = Noise == Noise.Declared ? null : 0 });
}
