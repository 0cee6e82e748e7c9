using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates;

namespace ReGP.Search;

/// <summary>How a point was found.</summary>
/// <param name="Fit">The model behind it, if there was one.</param>
/// <param name="CutMaximization">Whether the deadline shortened the search of the criterion.</param>
internal readonly record struct Suggestion(FitReport? Fit, bool CutMaximization = false)
{
    /// <summary>A point that no model chose.</summary>
    public static Suggestion Unmodelled => new(Fit: null);

    /// <summary>Who gets the credit for its result.</summary>
    public Source Source { get; init; } = Source.Unscheduled;
}

/// <summary>One way to choose a point.</summary>
internal interface ISearcher
{
    /// <summary>Writes a point of the unit box that may be suggested. Null if it has none to offer.</summary>
    Suggestion? Suggest(Rng rng, Span<double> unit);
}
