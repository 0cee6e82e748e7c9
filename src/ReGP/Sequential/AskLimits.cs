using ReGP.Numerics;

namespace ReGP;

/// <summary>Limits on one call to <see cref="SequentialDesign.Ask"/>, and on each prediction or recommendation until the next. What they cut short is resumed at the next step.</summary>
public readonly record struct AskLimits
{
    /// <summary>The time for the refit, the range search and the maximization together. Suggestions then depend on the machine's speed.</summary>
    public TimeSpan? Time { get; init; }

    /// <summary>The most likelihood evaluations, at least 2. Unlike a time, it keeps a run repeatable.</summary>
    public int? Evaluations { get; init; }

    internal void Validate()
    {
        Check.That(!(Time < TimeSpan.Zero), null, $"The time limit cannot be negative: {Time}.");
        Check.That(!(Evaluations < 2), null, $"The limit on likelihood evaluations must be at least 2, not {Evaluations}.");
    }
}
