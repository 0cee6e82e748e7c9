using ReGP.Numerics;
using ReGP.Observations;
using ReGP.State;
using ReGP.Surrogates.Local;

namespace ReGP.Search.Local;

/// <summary>Local searches in other basins than the best point's, one after another. Each is given up as soon as it cannot catch up.</summary>
internal sealed class Restarter(SearchTools tools, IStepper stepper, SpentSites spent) : ISearcher, IStateful
{
    /// <summary>A site is in a basin of its own if no better one is within this share of the box's diagonal.</summary>
    private const double BasinWidth = 0.15;

    /// <summary>A search ends when it expects to gain less than this share of its distance from the best value.</summary>
    private const double Hope = 0.1;

    private readonly LocalSearch _search = new(tools.Settings.Dimension);

    public LocalMemory Memory => _search.Memory;

    public bool HasOwnBasin(int site) => tools.Isolation[site] >= BasinWidth * Math.Sqrt(tools.Settings.Dimension);

    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        FollowResults();
        while (IsUnderWay() || StartAnother())
        {
            double behind = tools.Ranking.Values[_search.Centre] - tools.Ranking.Keys[0];
            Suggestion? suggestion = stepper.Step(_search, Hope * behind, rng, unit);
            if (suggestion is not null || IsUnderWay() || !tools.CanFitAgain)
            {
                return suggestion;
            }
        }

        return null;
    }

    public void Reset() => _search.Reset();

    public void Forget(int site) => _search.Forget(site);

    public void Save(StateWriter writer) => _search.Save(writer);

    public void Restore(ref StateReader reader) => _search.Restore(ref reader, tools.History.Sites.Count);

    /// <summary>A search that has reached the best point is the <see cref="Refiner"/>'s from then on.</summary>
    private bool IsUnderWay() =>
        _search.Centre != LocalSearch.Nowhere
        && _search.Centre != tools.Ranking.Order[0]
        && tools.Ranking.IsUsable(_search.Centre)
        && !spent[_search.Centre];

    private void FollowResults()
    {
        ReadOnlySpan<double> values = tools.Ranking.Values;
        for (int site = _search.SitesSeen; site < values.Length && _search.Centre != LocalSearch.Nowhere; site++)
        {
            if (tools.History.SourceOf(site) == Source.Restarter && values[site] < values[_search.Centre])
            {
                spent[_search.Centre] = true;
                _search.Centre = site;
            }
        }
    }

    private bool StartAnother()
    {
        foreach (int site in tools.Ranking.Order[1..tools.Ranking.Keys.Length])
        {
            if (!spent[site] && HasOwnBasin(site))
            {
                _search.Centre = site;
                _search.Memory.Reset();
                return true;
            }
        }

        return false;
    }
}
