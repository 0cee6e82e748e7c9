using ReGP.Acquisition;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Observations;
using ReGP.Surrogates;

namespace ReGP.Search;

/// <summary>What the searchers of a run share: views of its data, and the one model of the whole box, whose matrices are large.</summary>
internal sealed class SearchTools
{
    /// <summary>The fewest observations that a model is fitted on.</summary>
    private const int FewestSites = 3;

    public SearchTools(ModelSettings settings, Engine engine, History history, WorkBudget budget)
    {
        Settings = settings;
        Engine = engine;
        History = history;
        Budget = budget;
        Doubts = new Doubts(history);
        Merit = settings.IsAuto && (history.Goals.Length > 1 || !history.Region.IsWholeBox || history.Space.TakesOutsiders) ? new Merit(history) : null;
        Ranking = new Ranking(history, settings.IsAuto && Merit is null ? Doubts : null, Merit);
        Isolation = new Isolation(history, Ranking);
        Whole = new WholeSet(Ranking, history.Sites.Capacity);
        Spread = new SpreadSet(history, Ranking, Isolation, Doubts);
        Open = new OpenPoints(history, allowsRepeats: settings.IsAuto && history.IsNoisy);
        Coarse = new CoarsePoints(history, Open);
        Model = new GlobalSurrogate(settings, engine, history, Ranking, budget);
        Maximizer = new Maximizer(Model.Posterior, Model.Batch, budget, settings.Dimension);
    }

    public ModelSettings Settings { get; }

    public Engine Engine { get; }

    public History History { get; }

    public WorkBudget Budget { get; }

    public Doubts Doubts { get; }

    /// <summary>What the ranking goes by, in a run under <see cref="Strategy.Auto"/> with constraints or several objectives.</summary>
    public Merit? Merit { get; }

    public Ranking Ranking { get; }

    /// <summary>Only a run that uses it keeps it up to date.</summary>
    public Isolation Isolation { get; }

    public WholeSet Whole { get; }

    public SpreadSet Spread { get; }

    public OpenPoints Open { get; }

    public CoarsePoints Coarse { get; }

    public GlobalSurrogate Model { get; }

    public Maximizer Maximizer { get; }

    /// <summary>Whether enough evaluations have succeeded, with values that differ.</summary>
    public bool HasSomethingToModel => Ranking.Keys.Length >= FewestSites && Ranking.Keys[^1] > Ranking.Keys[0];

    /// <summary>Whether the step's limits leave room to turn to another model.</summary>
    public bool CanFitAgain => Budget.CanBeginFit;

    /// <summary>Brings what is derived from the history up to date, once in a step.</summary>
    public void Update()
    {
        Ranking.Update();
        Open.Update();
    }

    /// <summary>Forgets all that names a site, once the sites have been renumbered.</summary>
    public void Reset()
    {
        Ranking.Reset();
        Isolation.Reset();
        Model.Reset();
    }

    /// <summary>Follows the history, once a site has left it.</summary>
    public void Forget(int site)
    {
        Ranking.Forget(site);
        Isolation.Forget(site);
        Model.Forget(site);
    }
}
