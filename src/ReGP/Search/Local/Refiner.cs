using ReGP.Numerics;
using ReGP.Observations;
using ReGP.State;

namespace ReGP.Search.Local;

/// <summary>The local search around the best point, whoever found it. It goes on to the last digits.</summary>
internal sealed class Refiner(SearchTools tools, IStepper stepper, SpentSites spent, Restarter restarter) : ISearcher, IStateful
{
    /// <summary>A gain of this share of the best value is a few units in its last place.</summary>
    private const double Rounding = 1e-15;

    private readonly LocalSearch _search = new(tools.Settings.Dimension);

    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        int best = tools.Ranking.Order[0];
        if (best != _search.Centre)
        {
            MoveTo(best);
        }

        return spent[best] ? null : stepper.Step(_search, Rounding * Math.Abs(tools.Ranking.Values[best]), rng, unit);
    }

    public void Reset() => _search.Reset();

    public void Forget(int site) => _search.Forget(site);

    public void Save(StateWriter writer) => _search.Save(writer);

    public void Restore(ref StateReader reader) => _search.Restore(ref reader, tools.History.Sites.Count);

    /// <summary>The metric comes from the search that found the point, and starts afresh in a new basin.</summary>
    private void MoveTo(int best)
    {
        int previous = _search.Centre;
        _search.Centre = best;
        if (previous == LocalSearch.Nowhere)
        {
            return;
        }

        Source source = tools.History.SourceOf(best);
        if (tools.Ranking.IsGlitch(previous))
        {
            // The glitch has bent the metric, and beside it this point may have seemed to be worth no search.
            _search.Memory.Reset();
            spent[best] = false;
        }
        else if (source == Source.Refiner)
        {
            spent[previous] = true;
        }
        else if (source == Source.Restarter)
        {
            _search.Memory.CopyFrom(restarter.Memory);
        }
        else if (spent[previous] && restarter.HasOwnBasin(previous))
        {
            _search.Memory.Reset();
        }
    }
}
