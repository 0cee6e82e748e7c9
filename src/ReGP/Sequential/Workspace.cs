using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Search;
using ReGP.Search.Joint;
using ReGP.State;

namespace ReGP.Sequential;

/// <summary>The owner of all that a run sizes by its capacity.</summary>
internal sealed class Workspace
{
    private readonly SearchTools _tools;
    private readonly SpaceFiller _filler;
    private readonly ISearcher _starter;
    private readonly ISearcher _searcher;

    public Workspace(Setup setup, Engine engine, WorkBudget budget, int capacity)
    {
        History = new History(setup.Space, setup.Goals, setup.IsNoisy, capacity, setup.Region);
        _tools = new SearchTools(setup.Models, engine, History, budget);
        _filler = new SpaceFiller(History, setup.InitialDesign, _tools.Open.AllowsRepeats);
        _starter = setup.StartsSmall ? new Starter(_tools) : _filler;
        JointTools? joint = _tools.Merit is Merit merit ? new JointTools(_tools, merit) : null;
        _searcher = setup.NewSearcher(_tools, joint);
        Queries = new Queries(_tools, joint, budget);
    }

    public History History { get; }

    public Queries Queries { get; }

    /// <summary>Writes the next point. Null if the space is used up.</summary>
    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        _tools.Update();
        ISearcher searcher = History.Size < _tools.Settings.InitialPoints ? _starter : _searcher;
        return searcher.Suggest(rng, unit) ?? _filler.Suggest(rng, unit);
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
        _tools.Model.Memory.Save(writer, History.Told.Count);
        History.Told.SaveSources(writer);
        History.Pending.SaveSources(writer);
        (_searcher as IStateful)?.Save(writer);
    }

    /// <summary>Reads what <see cref="Save"/> wrote. The points and values must be in place.</summary>
    public void Restore(ref StateReader reader)
    {
        RestoreModel(ref reader);
        History.Told.RestoreSources(ref reader);
        History.Pending.RestoreSources(ref reader);
        (_searcher as IStateful)?.Restore(ref reader);
    }

    /// <summary>Reads the first part alone, which is all that a snapshot of version 1 has. The searchers then learn from the rows.</summary>
    public void RestoreModel(ref StateReader reader)
    {
        _filler.Restore(ref reader);
        _tools.Model.Memory.Restore(ref reader, History.Told.Count);
    }
}
