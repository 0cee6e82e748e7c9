using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates;

namespace ReGP.Search;

/// <summary>How a point was found.</summary>
/// <param name="Fit">The model behind it, if there was one.</param>
/// <param name="IsLocal">Whether that was of one point's neighbourhood.</param>
internal readonly record struct Suggestion(FitReport? Fit, bool IsLocal = false)
{
    /// <summary>A point that no model chose.</summary>
    public static Suggestion Unmodelled => new(Fit: null);

    /// <summary>Whether a live run chose it for its safety alone.</summary>
    public bool IsRetreat { get; init; }

    /// <summary>Who gets the credit for its result.</summary>
    public Source Source { get; init; } = Source.Unscheduled;
}

/// <summary>One way to choose a point.</summary>
internal interface ISearcher
{
    /// <summary>Writes a point of the unit box, with valid coordinates. Null if it has none to offer.</summary>
    Suggestion? Suggest(Rng rng, Span<double> unit);
}
