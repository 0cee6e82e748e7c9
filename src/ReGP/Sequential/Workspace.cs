using ReGP.Defaults;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Search;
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

    public Workspace(Setup setup, WorkBudget budget, int capacity)
    {
        _setup = setup;
        Engine = new Engine(setup.Options.Backend, setup.Options.VectorBits);
        History = new History(setup.Problem, setup.Models.IsAuto ? Math.Min(capacity, AutoSlots) : capacity);
        History.Grow(capacity);
        _lineup = new Lineup(setup, Engine, History, budget);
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
        [("design", Filler), ("model", ModelMemory), ("search", this), .. _lineup.Surface is ICache surface ? [("surface", surface)] : ((string, ICache)[])[]];

    /// <summary>Whether its models are as large as they ever get, so that only the history need grow.</summary>
    public bool IsFullSize => _setup.Models.IsAuto && History.Sites.Capacity == AutoSlots;

    /// <summary>Writes the first offer that passes the gate. Null if the space is used up.</summary>
    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        Answers.Forget();
        _lineup.Standings.Update();
        _lineup.Gate.Update(_setup.Repeats);
        foreach (ISearcher searcher in History.Age < _setup.Models.InitialPoints ? _lineup.Opening : _lineup.Main)
        {
            if (searcher.Suggest(rng, unit) is Suggestion suggestion && _lineup.Gate.Passes(unit))
            {
                return suggestion;
            }
        }

        return null;
    }

    /// <summary>Adds an observation, for which the history must have room, and retires a site if there are then too many.</summary>
    public void Add(ReadOnlySpan<double> point, ReadOnlySpan<double> outputs, ReadOnlySpan<double> variances, Source source, double breach, int slot = 0)
    {
        History.Add(point, outputs, variances, source, breach, slot);
        if (_setup.Models.IsAuto && History.Sites.Count > Tuning.MostActive)
        {
            History.Retire(_lineup.Usefulness.LeastUseful());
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
