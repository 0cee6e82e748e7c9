namespace ReGP;

/// <summary>What a run does when it is at its <see cref="SequentialOptions.Capacity"/>.</summary>
public enum Forgetting
{
    /// <summary>It allocates for more, up to <see cref="Limits.MaxObservations"/>.</summary>
    Nothing = 0,

    /// <summary>It drops the observation that tells least, and never the best. This suits an objective that stays the same.</summary>
    LeastUseful = 1,

    /// <summary>It drops the oldest observation, so even the best point is recent. This follows an objective that drifts.</summary>
    Oldest = 2,
}
