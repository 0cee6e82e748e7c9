using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Search;
using ReGP.Search.Joint;
using ReGP.State;
using ReGP.Surrogates.Local;

namespace ReGP.Sequential;

/// <summary>The owner of all that a run sizes by the number of its sites. It tells each part when one of those goes.</summary>
internal sealed class Workspace
{
    /// <summary>The sites that <see cref="Strategy.Auto"/> keeps: the rows of its largest local and global models, and the latest steps.</summary>
    private const int MostActive = 352;

    /// <summary>The room that it needs for those, and for some pending points.</summary>
    private const int AutoSites = MostActive + LocalProcess.MostPending;

    private readonly SearchTools _tools;
    private readonly Usefulness _usefulness;
    private readonly SpaceFiller _filler;
    private readonly ISearcher _starter;
    private readonly ISearcher _searcher;

    public Workspace(Setup setup, WorkBudget budget, int capacity)
    {
        int sites = setup.Models.IsAuto ? Math.Min(capacity, AutoSites) : capacity;
        Engine = new Engine(setup.Options.Backend, setup.Options.VectorBits);
        History = new History(setup.Space, setup.Goals, setup.IsNoisy, sites, setup.Region);
        History.Grow(capacity);
        _tools = new SearchTools(setup.Models, Engine, History, budget);
        _usefulness = new Usefulness(History, _tools.Ranking, _tools.Isolation);
        _filler = new SpaceFiller(History, setup.InitialDesign, _tools.Open.AllowsRepeats);
        _starter = setup.StartsSmall ? new Starter(_tools) : _filler;
        JointTools? joint = _tools.Merit is Merit merit ? new JointTools(_tools, merit) : null;
        _searcher = setup.NewSearcher(_tools, joint);
        Queries = new Queries(_tools, joint, budget);
    }

    public Engine Engine { get; }

    public History History { get; }

    public Queries Queries { get; }

    /// <summary>Whether its models are as large as they ever get, so that only the history need grow.</summary>
    public bool IsFullSize => _tools.Settings.IsAuto && History.Sites.Capacity == AutoSites;

    /// <summary>Writes the next point. Null if the space is used up.</summary>
    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        _tools.Update();
        ISearcher searcher = History.Age < _tools.Settings.InitialPoints ? _starter : _searcher;
        return searcher.Suggest(rng, unit) ?? _filler.Suggest(rng, unit);
    }

    /// <summary>Adds an observation, for which the history must have room, and retires a site if there would be too many.</summary>
    public void Add(ReadOnlySpan<double> point, ReadOnlySpan<double> outputs, Source source, double breach)
    {
        if (_tools.Settings.IsAuto && History.Sites.Count >= MostActive)
        {
            Retire(_usefulness.LeastUseful());
        }

        History.Add(point, outputs, source, breach);
    }

    /// <summary>Adds an observation as it stood in another workspace, or in a snapshot.</summary>
    public void Reinstate(ReadOnlySpan<double> point, ReadOnlySpan<double> outputs, bool isRetired)
    {
        History.Add(point, outputs, Source.User, History.Region.Breach(point), isRetired);
        Check.That(!_tools.Settings.IsAuto || History.Sites.Count <= MostActive, null, $"It has too few observations retired.");
    }

    /// <summary>Removes one observation, of which there must be at least two. Any replicates that shared its site are retired.</summary>
    public void Forget(Forgetting rule)
    {
        int index = rule == Forgetting.Oldest ? 0 : FindRetired() ?? History.FirstTold(_usefulness.LeastUseful());
        if (History.SiteOf(index) != History.Retired)
        {
            Retire(History.SiteOf(index));
        }

        History.Forget(index);
    }

    public void Withdraw(int index)
    {
        History.Withdraw(index);
        _tools.Reset();
        (_searcher as IStateful)?.Reset();
    }

    /// <summary>Saves all that was learnt from the points and their values, but not those themselves.</summary>
    public void Save(StateWriter writer)
    {
        _filler.Save(writer);
        _tools.Model.Memory.Save(writer, History.Sites.Count);
        writer.Write(History.Forgotten);
        History.Told.SaveSources(writer);
        History.Pending.SaveSources(writer);
        (_searcher as IStateful)?.Save(writer);
    }

    /// <summary>Reads what <see cref="Save"/> wrote. The points and values must be in place.</summary>
    public void Restore(ref StateReader reader)
    {
        RestoreModel(ref reader, History.Sites.Count);
        History.Forgotten = reader.Int64();
        Check.That(History.Forgotten is >= 0 and < long.MaxValue / 2, null, $"It cannot have forgotten {History.Forgotten} observations.");
        History.Told.RestoreSources(ref reader);
        History.Pending.RestoreSources(ref reader);
        (_searcher as IStateful)?.Restore(ref reader);
    }

    /// <summary>Reads the first part alone, which is all that a snapshot of version 1 has. The searchers then learn from the rows.</summary>
    public void RestoreModel(ref StateReader reader, int entries)
    {
        _filler.Restore(ref reader);
        _tools.Model.Memory.Restore(ref reader, entries, History.Sites.Count);
        if (entries > History.Sites.Count && (History.IsNoisy || History.Sites.Observations < History.Told.Count))
        {
            // Its entries name sites that have since been pooled or retired.
            _tools.Reset();
        }
    }

    private void Retire(int site)
    {
        History.Retire(site);
        _tools.Forget(site);
        (_searcher as IStateful)?.Forget(site);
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
