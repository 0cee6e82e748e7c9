namespace ReGP.Observations;

/// <summary>Who chose a point. Snapshots hold these numbers.</summary>
internal enum Source : byte
{
    /// <summary>It was told without being asked for, or its source is no longer known.</summary>
    User = 0,

    /// <summary>A searcher that competes with no other: the start, a check, or one of the paper's strategies.</summary>
    Unscheduled = 1,
    Refiner = 2,
    Restarter = 3,
    Axes = 4,
    Relaxed = 5,
    Transformed = 6,
    Smoothed = 7,
    Spread = 8,
    Plain = 9,
    Joint = 10,
    GlobalFiller = 11,
    LocalFiller = 12,
    LocalExtender = 13,
    Mutator = 14,
}
