namespace ReGP;

/// <summary>How the candidate relaxation ranges are searched for the best leave-one-out score.</summary>
public enum RangeSearch
{
    /// <summary>Both ends and the middle, then halving steps around the best. A run mostly walks on from its last choice.</summary>
    Dichotomy = 0,

    /// <summary>Every candidate, every time, as in the paper.</summary>
    Exhaustive = 1,
}
