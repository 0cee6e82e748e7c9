using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Search;

/// <summary>Local searches in other basins than the best point's, one after another. Each is given up as soon as it cannot catch up.</summary>
internal sealed class Restarter(TrustRegion region, LocalStepper stepper, History history, Standings standings, Isolation isolation, SpentSites spent, WorkBudget budget) : ISearcher
{
    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        FollowResults();
        while ((UnderWay() ?? StartAnother()) is int centre)
        {
            (Suggestion? suggestion, spent[centre]) = stepper.Step(region, rng, unit);
            if (suggestion is not null || !spent[centre] || !budget.CanBeginFit)
            {
                return suggestion;
            }
        }

        return null;
    }

    /// <summary>A search that has reached the best point is the <see cref="Refiner"/>'s from then on.</summary>
    private bool IsOpen(int site) => site != standings.Best && standings[site].IsUsable && !spent[site];

    private bool HasOwnBasin(int site) => isolation[site] >= Tuning.BasinWidth * Math.Sqrt(history.Sites.Point(site).Length);

    private int? UnderWay() => region.Centre is int centre && IsOpen(centre) ? centre : null;

    private void FollowResults()
    {
        for (int index = region.FirstUnseen; index < history.Told.Count && region.Centre is int centre; index++)
        {
            int site = history.SiteOf(index);
            if (history.Told.Sources[index] == Source.Restarter && site != History.Retired && standings[site].IsBetterThan(standings[centre]))
            {
                spent[centre] = true;
                region.MoveTo(site);
            }
        }
    }

    /// <summary>From the best site that has a basin of its own.</summary>
    private int? StartAnother()
    {
        int? start = null;
        foreach (int site in history.Sites.Live)
        {
            if (IsOpen(site) && HasOwnBasin(site) && (start is null || standings[site].IsBetterThan(standings[start.Value])))
            {
                start = site;
            }
        }

        if (start is int centre)
        {
            region.MoveTo(centre);
            region.Memories.Reset();
        }

        return start;
    }
}
