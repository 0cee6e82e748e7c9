using ReGP.Defaults;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Search;
using ReGP.Search.Live;
using ReGP.State;
using ReGP.Surrogates;
using ReGP.Surrogates.Local;

namespace ReGP.Sequential;

/// <summary>The owner of all that a run sizes by the number of its sites. As a cache it is what the searchers have learnt.</summary>
internal sealed class Workspace : ICache
{
    /// <summary>The room that <see cref="Strategy.Auto"/> needs for its sites, and for some pending points.</summary>
    private const int AutoSlots = Tuning.MostActive + LocalProcess.MostPending;

    private readonly Setup _setup;
    private readonly Lineup _lineup;
    private readonly Journey _journey;
    private readonly double[] _last;

    public Workspace(Setup setup, WorkBudget budget, int capacity)
    {
        _setup = setup;
        Engine = new Engine(setup.Options.Backend, setup.Options.VectorBits);
        History = new History(setup.Problem, setup.Models.IsAuto ? Math.Min(capacity, AutoSlots) : capacity);
        History.Grow(capacity);
        _lineup = new Lineup(setup, Engine, History, budget);
        _journey = new Journey(setup.Space);
        _last = new double[setup.Space.FreeDimension];
    }

    public Engine Engine { get; }

    public History History { get; }

    public Queries Queries => _lineup.Queries;

    public Answers Answers => _lineup.Answers;

    public SpaceFiller Filler => _lineup.Filler;

    public ModelMemory ModelMemory => _lineup.ModelMemory;

    /// <summary>The best estimate of the noise's deviation, if any is better than a local model's: that of the model with the most observations.</summary>
    public double? NoiseSd => _lineup.Surface?.NoiseSd ?? (ModelMemory.NoiseSd > 0 ? ModelMemory.NoiseSd : null);

    /// <summary>All that was learnt from the observations, under the tags of a snapshot. A part whose fields change their meaning needs a new tag.</summary>
    public (string Tag, ICache Cache)[] Caches =>
    [
        ("design", Filler), ("model", ModelMemory), ("search", this),
        .. IfAny("surface", _lineup.Surface), .. IfAny("plant", _lineup.Live?.Watch), .. IfAny("journey", _setup.MaxMoves.Length > 0 ? _journey : null),
    ];

    /// <summary>Whether its models are as large as they ever get, so that only the history need grow.</summary>
    public bool IsFullSize => _setup.Models.IsAuto && History.Sites.Capacity == AutoSlots;

    /// <summary>Writes the next point, within the largest moves of the last if there is one. It may leave the window narrowed. Null if the space is used up.</summary>
    public Suggestion? Suggest(ReadOnlySpan<double> last, Rng rng, Span<double> unit)
    {
        Answers.Forget();
        _lineup.Gate.Update(_setup.Repeats);
        if (!last.IsEmpty)
        {
            _setup.Space.ToUnit(last, _last);
        }

        if (_lineup.Live is LiveSearcher live)
        {
            _setup.Space.Window.Narrow(last, _setup.MaxMoves);
            _last.CopyTo(live.From);
            return Passed(live.Suggest(rng, unit), unit)
                ?? Passed(live.Stay(unit), unit)
                ?? throw new InvalidOperationException("The known constraints admit no point near the last one.");
        }

        _lineup.Standings.Update();
        Suggestion? suggestion = last.IsEmpty || _setup.MaxMoves.Length == 0 ? Search(rng, unit) : Travel(last, rng, unit);
        return suggestion ?? Filler.LastResort(rng, unit);
    }

    /// <summary>Throws, before anything has changed, if there can be no suggestion.</summary>
    public void CheckReady()
    {
        bool isEmpty = _setup.Space.Window.HoldsAny && _setup.Region.Polytope.Count > 0 && _setup.Region.Polytope.IsEmpty();
        Check.State(!isEmpty, $"No point with the held values meets all the linear constraints.");
        Check.State(_lineup.Live?.CatchUp() != false, $"A live run starts from a point that you know to be safe: tell that first, with all its outputs.");
    }

    /// <summary>A journey's goal had the values that were held before.</summary>
    public void Hold(int variable, double value)
    {
        ReadOnlySpan<double> held = _setup.Space.Window.Held;
        double before = (uint)variable < (uint)held.Length ? held[variable] : double.NaN;
        History.Hold(variable, value);
        if (!held[variable].Equals(before))
        {
            _journey.End();
        }
    }

    /// <summary>Adds an observation, for which the history must have room, and retires a site if there are then too many.</summary>
    public void Add(ReadOnlySpan<double> point, ReadOnlySpan<double> outputs, ReadOnlySpan<double> variances, Source source, double breach, int slot = 0)
    {
        History.Add(point, outputs, variances, source, breach, slot);
        if (_setup.Models.IsAuto && History.Sites.Count > Tuning.MostActive)
        {
            History.Retire(_setup.IsLive ? History.Sites.Live[0] : _lineup.Usefulness.LeastUseful());
        }
    }

    /// <summary>Adds an observation as it stood in another workspace or in a snapshot: in a slot if there is such a one, or retired.</summary>
    public void Reinstate(ReadOnlySpan<double> point, ReadOnlySpan<double> outputs, ReadOnlySpan<double> variances, int slot) =>
        Add(point, outputs, variances, Source.User, _setup.Region.Breach(point), slot < History.Sites.Capacity ? slot : 0);

    /// <summary>Removes one observation, of which there must be at least two. Any replicates that shared its site are retired.</summary>
    public void Forget(Forgetting rule)
    {
        int index = rule == Forgetting.Oldest ? 0 : FindRetired() ?? History.FirstTold(_lineup.Usefulness.LeastUseful());
        if (History.SiteOf(index) != History.Retired)
        {
            History.Retire(History.SiteOf(index));
        }

        History.Forget(index);
    }

    public void Withdraw(int index)
    {
        History.Withdraw(index);
        _lineup.ResetSearches();
    }

    public void Save(StateWriter writer)
    {
        History.Told.SaveSources(writer);
        History.Pending.SaveSources(writer);
        foreach (ICache cache in _lineup.Caches)
        {
            cache.Save(writer);
        }
    }

    public void Restore(ref StateReader reader)
    {
        History.Told.RestoreSources(ref reader);
        History.Pending.RestoreSources(ref reader);
        foreach (ICache cache in _lineup.Caches)
        {
            cache.Restore(ref reader);
        }
    }

    private static (string, ICache)[] IfAny(string tag, ICache? cache) => cache is null ? [] : [(tag, cache)];

    private Suggestion? Passed(Suggestion? offer, ReadOnlySpan<double> unit) => offer is not null && _lineup.Gate.Passes(unit) ? offer : null;

    /// <summary>The first offer that passes the gate.</summary>
    private Suggestion? Search(Rng rng, Span<double> unit)
    {
        foreach (ISearcher searcher in History.Age < _setup.Models.InitialPoints ? _lineup.Opening : _lineup.Main)
        {
            if (Passed(searcher.Suggest(rng, unit), unit) is Suggestion suggestion)
            {
                return suggestion;
            }
        }

        return null;
    }

    /// <summary>That offer if it is near enough, and otherwise the next point on the way there. Where that is taken or ruled out, any point within the moves.</summary>
    private Suggestion? Travel(ReadOnlySpan<double> last, Rng rng, Span<double> unit)
    {
        if (_setup.Problem.IsListed)
        {
            // No straight line runs through a list, so the searchers choose among the candidates within reach.
            _setup.Space.Window.Narrow(last, _setup.MaxMoves);
            return Search(rng, unit);
        }

        Suggestion? offer = _journey.IsUnderWay ? null : Search(rng, unit);
        _setup.Space.Window.Narrow(last, _setup.MaxMoves);
        if (offer is not null && _lineup.Gate.Passes(unit))
        {
            return offer;
        }

        if (offer is not null)
        {
            _journey.Begin(unit);
        }

        if (_journey.IsUnderWay)
        {
            offer = _journey.Next(_last, unit);
            _setup.Region.Snap(unit);
            if (Passed(offer, unit) is not null && Geometry.SquaredDistance(unit, _last) > 0)
            {
                return offer;
            }
        }

        _journey.End();
        return Passed(Filler.Suggest(rng, unit), unit);
    }

    /// <summary>The oldest observation that is retired, and is not on the front.</summary>
    private int? FindRetired()
    {
        for (int index = 0; index < History.Told.Count && History.Sites.Observations < History.Told.Count; index++)
        {
            if (History.SiteOf(index) == History.Retired && !History.Front.Holds(index))
            {
                return index;
            }
        }

        return null;
    }
}
