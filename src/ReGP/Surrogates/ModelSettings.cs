using ReGP.Modeling;

namespace ReGP.Surrogates;

/// <summary>The settings of a run's models. Most are those of <see cref="ModelOptions"/>.</summary>
/// <param name="Parameters">The dimension, the regularity and the noise.</param>
/// <param name="Strategy">The model that answers queries, and that every step uses unless the run schedules several.</param>
/// <param name="Quantile">The share of the values in the range of interest.</param>
/// <param name="Candidates">The number of relaxation ranges.</param>
/// <param name="Search">How they are searched.</param>
/// <param name="QpSolver">The solver for the relaxed values.</param>
/// <param name="InitialPoints">The size of the initial design.</param>
/// <param name="Seed">The seed of the run.</param>
internal sealed record ModelSettings(
    Parameters Parameters, Strategy Strategy, double Quantile, int Candidates, RangeSearch Search, QpSolver QpSolver, int InitialPoints, ulong Seed)
{
    /// <summary>Whether the run is an optimizer under <see cref="Strategy.Auto"/>, which departs from the paper.</summary>
    public bool IsAuto { get; init; }

    /// <summary>See <see cref="SequentialOptions.Relaxes"/>.</summary>
    public bool Relaxes { get; init; } = true;

    /// <summary>See <see cref="SequentialOptions.WarpsConstraints"/>.</summary>
    public bool WarpsConstraints { get; init; } = true;

    public int Dimension => Parameters.Dimension;

    /// <summary>Of a process that estimates its noise, which has the most parameters.</summary>
    public Parameters SmoothingParameters => Parameters with { NoiseSd = null };
}

/// <summary>One way to model the values.</summary>
/// <param name="Strategy">Whether they are relaxed, transformed or left as they are.</param>
/// <param name="Smooths">Whether a noise is estimated, declared or not, so as to see the trend under ripples.</param>
internal readonly record struct Treatment(Strategy Strategy, bool Smooths = false)
{
    public bool Relaxes => Strategy is Strategy.Constant or Strategy.Concentration or Strategy.Spatial;
}
