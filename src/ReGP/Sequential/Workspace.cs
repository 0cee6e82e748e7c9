using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Search;
using ReGP.State;

namespace ReGP.Sequential;

/// <summary>The owner of all that a run sizes by its capacity.</summary>
internal sealed class Workspace
{
    private readonly SearchTools _tools;
    private readonly SpaceFiller _filler;
    private readonly ISearcher _searcher;

    public Workspace(Setup setup, Engine engine, WorkBudget budget, int capacity)
    {
        History = new History(setup.Space, [setup.Goal], setup.IsNoisy, capacity);
        _tools = new SearchTools(setup.Models, engine, History, budget);
        _filler = new SpaceFiller(History, setup.InitialDesign);
        _searcher = setup.NewSearcher(_tools);
        Queries = new Queries(_tools, budget);
    }

    public History History { get; }

    public Queries Queries { get; }

    /// <summary>Writes the next point. Null if the space is used up.</summary>
    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        if (History.Size < _filler.DesignSize)
        {
            return _filler.Suggest(rng, unit);
        }

        _tools.Update();
        return _searcher.Suggest(rng, unit) ?? _filler.Suggest(rng, unit);
    }

    /// <summary>Saves all that was learnt from the history, but not the history itself.</summary>
    public void Save(StateWriter writer)
    {
        _filler.Save(writer);
        _tools.Model.Memory.Save(writer, History.Told.Count);
    }

    /// <summary>The history must be in place.</summary>
    public void Restore(ref StateReader reader)
    {
        _filler.Restore(ref reader);
        _tools.Model.Memory.Restore(ref reader, History.Told.Count);
    }
}
