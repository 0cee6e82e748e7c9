namespace ReGP.Observations;

/// <summary>Who chose a point. The "search" section of a snapshot holds these numbers, so a new one goes last.</summary>
internal enum Source : byte
{
    /// <summary>It was told without being asked for, or its source is no longer known.</summary>
    User,

    /// <summary>A searcher that competes with no other: the start, a check, or one of the paper's strategies.</summary>
    Unscheduled,
    Refiner,
    Restarter,
    Axes,
    Relaxed,
    Transformed,
    Smoothed,
    Spread,
    AllOutputs,
    FrontRefiner,
    FrontMutator,
    Surface,
    Rival,
}
