using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Search.Noise;

namespace ReGP.Search;

/// <summary>The local search around the best point, whoever found it. It goes on to the last digits, or until a response surface takes over.</summary>
internal sealed class Refiner(
    TrustRegion region, LocalStepper stepper, History history, Standings standings, SpentSites spent, TrustRegion restarts, SurfaceRegion? surface = null) : ISearcher
{
    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        int best = standings.Best.GetValueOrDefault();
        if (region.Centre is int previous && previous != best)
        {
            Follow(previous, best);
        }

        region.MoveTo(best);
        if (spent[best] || surface?.Covers(history.Sites.Point(best)) == true)
        {
            return null;
        }

        (Suggestion? suggestion, spent[best]) = stepper.Step(region, rng, unit);
        return suggestion;
    }

    /// <summary>The metric comes from the search that found the point.</summary>
    private void Follow(int previous, int best)
    {
        Source source = history.SourceOf(best);
        if (!standings[previous].IsUsable)
        {
            // An outlier has bent the metric, and beside it this point may have seemed to be worth no search.
            region.Memories.Reset();
            spent[best] = false;
        }
        else if (source == Source.Refiner)
        {
            spent[previous] = true;
        }
        else if (source == Source.Restarter)
        {
            region.Memories.CopyFrom(restarts.Memories);
        }
    }
}
