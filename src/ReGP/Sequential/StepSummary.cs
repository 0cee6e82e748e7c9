namespace ReGP;

/// <summary>Where a suggestion came from.</summary>
public enum StepOutcome
{
    /// <summary>Every point of the space is told or pending, so nothing was written.</summary>
    Exhausted = 0,

    /// <summary>A point that no model chose: an initial one, one far from all others, to explore or because no model could offer one, or a check on a value that looks too good.</summary>
    SpaceFilling = 1,

    /// <summary>The maximum of the criterion.</summary>
    Model = 2,
}

/// <summary>The work that <see cref="AskLimits"/> cut short.</summary>
[Flags]
public enum StepCuts
{
    /// <summary>Nothing.</summary>
    None = 0,

    /// <summary>A parameter search stopped before it converged.</summary>
    Fit = 1,

    /// <summary>Fewer relaxation ranges were compared.</summary>
    RangeSearch = 2,

    /// <summary>The criterion was searched less.</summary>
    Maximization = 4,

    /// <summary>There was no time to fit all the observations, so the model used the best and a sample of the rest.</summary>
    Observations = 8,
}

/// <summary>What one call to <see cref="SequentialDesign.Ask"/> did.</summary>
public readonly record struct StepSummary
{
    /// <summary>Where the point came from, if there is one.</summary>
    public StepOutcome Outcome { get; internal init; }

    /// <summary>What the limits cut short.</summary>
    public StepCuts Cuts { get; internal init; }

    /// <summary>The strategy that treats values as the step's model did; <see cref="Strategy.Auto"/> only if there was no model.</summary>
    public Strategy Strategy { get; internal init; }

    /// <summary>Whether that model was a small one around one point, and not one of the whole box.</summary>
    public bool IsLocal { get; internal init; }

    /// <summary>Whether a <see cref="OptimizerOptions.Live"/> run chose the point for its safety: after a breach, a failure or a surprise, or because it knows no safe one.</summary>
    public bool IsRetreat { get; internal init; }

    /// <summary>The likelihood evaluations made.</summary>
    public int LikelihoodEvaluations { get; internal init; }

    /// <summary>The values that the model did not relax: those strictly between these ends. The whole line if it relaxed none.</summary>
    public Interval Unrelaxed { get; internal init; }

    /// <summary>The model's noise variance, given or estimated.</summary>
    public double NoiseVariance { get; internal init; }

    /// <inheritdoc cref="FitSummary.Nugget"/>
    public double Nugget { get; internal init; }

    /// <inheritdoc cref="FitSummary.ConflictingReplicates"/>
    public int ConflictingReplicates { get; internal init; }

    /// <summary>The back end in use: never <see cref="Backend.Auto"/>.</summary>
    public Backend Backend { get; internal init; }

    /// <summary>The width of the vectors in use: 128, 256 or 512.</summary>
    public int VectorBits { get; internal init; }
}
