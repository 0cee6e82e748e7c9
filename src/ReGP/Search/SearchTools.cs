using ReGP.Acquisition;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Observations;
using ReGP.Surrogates;

namespace ReGP.Search;

/// <summary>What the searchers of a run share: its data, and the one model of the whole box, whose matrices are large.</summary>
internal sealed class SearchTools
{
    public SearchTools(ModelSettings settings, Engine engine, History history, WorkBudget budget)
    {
        History = history;
        Ranking = new Ranking(history, output: 0);
        Open = new OpenPoints(history);
        Model = new GlobalSurrogate(settings, engine, history, Ranking, budget);
        Maximizer = new Maximizer(Model.Posterior, Model.Batch, budget, settings.Dimension);
    }

    public History History { get; }

    public Ranking Ranking { get; }

    public OpenPoints Open { get; }

    public GlobalSurrogate Model { get; }

    public Maximizer Maximizer { get; }

    /// <summary>Brings what is derived from the history up to date, once in a step.</summary>
    public void Update()
    {
        Ranking.Update();
        Open.Update();
    }
}
