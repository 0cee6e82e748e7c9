using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Observations;
using ReGP.Search;
using ReGP.Search.Live;
using ReGP.Search.Noise;
using ReGP.State;
using ReGP.Surrogates;
using ReGP.Surrogates.Local;
using ReGP.Surrogates.Plant;

namespace ReGP.Sequential;

/// <summary>Builds the parts that choose a run's points, and hands each what it uses. A new searcher is one more arm here.</summary>
internal sealed class Lineup
{
    private readonly Setup _setup;
    private readonly Problem _problem;
    private readonly History _history;
    private readonly WorkBudget _budget;
    private readonly Ranking _ranking;
    private readonly Isolation _isolation;
    private readonly WholeSet _whole;
    private readonly SpreadSet _spread;
    private readonly GlobalStepper _globalStepper;
    private readonly LocalStepper _localStepper;
    private readonly TrustRegion _refining;
    private readonly List<ICache> _caches = [];
    private readonly List<TrustRegion> _regions = [];

    public Lineup(Setup setup, Engine engine, History history, WorkBudget budget)
    {
        Problem problem = setup.Problem;
        Sites sites = history.Sites;
        bool isAuto = setup.Models.IsAuto;
        (_setup, _problem, _history, _budget) = (setup, problem, history, budget);

        // What is read off the observations.
        var outliers = new Outliers(problem, sites);
        _ranking = new Ranking(problem.Goal, sites, isAuto ? outliers : null);
        Standings = new Standings(problem, history, _ranking);
        _isolation = new Isolation(problem.Space, sites, Standings);
        _whole = new WholeSet(_ranking, sites.Capacity);
        _spread = new SpreadSet(sites, _ranking, _isolation, problem.Space.Grain, Tuning.MostSpreadRows);
        Usefulness = new Usefulness(problem, history, Standings, _isolation);

        // The models, the acquisition on them, and its maximizer.
        var global = new GlobalSurrogate(setup.Models, engine, problem, history, _ranking, Standings, budget);
        var models = new LocalModels(setup.Models, engine, problem, history, Standings, budget);
        var acquisition = new StepAcquisition(problem, history, Standings, global, models, budget);
        Gate = new Gate(problem, history, budget);
        var polisher = new Polisher(acquisition, problem.Region, Gate, budget, problem.Outputs);
        var maximizer = new Maximizer(acquisition, Gate, polisher, budget, problem.Region);
        ModelMemory = global.Memory;

        // The two kinds of step, and the searchers that take them.
        _globalStepper = new GlobalStepper(problem, sites, Standings, isAuto ? _spread : null, global, models, acquisition, maximizer);
        _localStepper = new LocalStepper(problem, models, acquisition, maximizer, polisher, Gate, budget);
        Filler = new SpaceFiller(problem, history, budget, setup.InitialDesign, allowsRepeats: setup.Repeats != Repeats.None);
        Opening = setup.StartsSmall ? [new Starter(problem, history, Standings, Gate, setup.Seed), Filler] : [Filler];

        // Under noise: the best point by the models, and the search that pools what it measures.
        _refining = new TrustRegion(problem, history, Standings);
        var recommender = new Recommender(problem, history, Standings, models, acquisition, polisher, Gate, budget, _refining.Memories);
        if (SurfaceLineup.Suits(setup))
        {
            var handover = new Handover(problem, history, Standings, _refining, recommender);
            Surface = SurfaceLineup.Build(setup, engine, history, Standings, acquisition, polisher, Gate, handover, budget);
        }

        Live = setup.Options is OptimizerOptions { Live: true, Risk: double risk } ? NewLiveSearcher(engine, acquisition, polisher, risk) : null;
        Main = isAuto
            ? [new OutlierCheck(problem, history, outliers, Gate), new HeldSearcher(problem, history, Standings, _isolation, _globalStepper), .. Surface is null ? [] : (ISearcher[])[Surface], NewScheduler(engine), Filler]
            : [new GlobalSearcher(_globalStepper, _whole, new Treatment(setup.Models.Strategy), setup.Aim), Filler];

        // What the user may ask of it.
        Queries = new Queries(problem, global, _whole, _globalStepper, budget);
        var front = new EstimatedFront(problem, history, Standings, models, acquisition, budget);
        Answers = new Answers(problem, history, Standings, new Estimators(isAuto ? null : Queries, recommender, Surface, Live, front), Gate, budget);
    }

    public Standings Standings { get; }

    public Gate Gate { get; }

    public ModelMemory ModelMemory { get; }

    public Usefulness Usefulness { get; }

    public SpaceFiller Filler { get; }

    public Queries Queries { get; }

    public Answers Answers { get; }

    /// <summary>Null unless the run has noise, and a response surface suits it.</summary>
    public SurfaceSearcher? Surface { get; }

    /// <summary>The one searcher of a live run, which has no use for the others. Otherwise null.</summary>
    public LiveSearcher? Live { get; }

    /// <summary>The searchers that are asked in turn for each of the initial points.</summary>
    public ISearcher[] Opening { get; }

    /// <summary>Those for each later point.</summary>
    public ISearcher[] Main { get; }

    /// <summary>What the searchers of <see cref="Strategy.Auto"/> learn, in the order of a snapshot.</summary>
    public IReadOnlyList<ICache> Caches => _caches;

    /// <summary>Lets each local search start again, once an observation that may have misled it is withdrawn.</summary>
    public void ResetSearches()
    {
        _regions.ForEach(region => region.Reset());
        Surface?.Reset();
        Live?.Watch.Reset();
    }

    private LiveSearcher NewLiveSearcher(Engine engine, StepAcquisition acquisition, Polisher polisher, double risk)
    {
        var models = new PlantModels(engine, _problem, _budget);
        var hazards = new Hazards(_problem.Dimension, risk);
        var prober = new Prober(_problem.Space, _history, models.Rows, Gate);
        var watch = new PlantWatch(_problem, _history, models, hazards, prober, _budget);
        var step = new SafeStep(_problem, models, hazards, acquisition, polisher, Gate, _budget);
        return new LiveSearcher(_problem, _history, new LiveParts(models, hazards, watch, prober, step), Gate, risk);
    }

    private Scheduler NewScheduler(Engine engine) => new(Arms(engine), _problem, _history, Standings, _isolation, _budget, _setup.Budget);

    private Arm[] Arms(Engine engine)
    {
        _caches.Add(_globalStepper.Memories);
        SpentSites spent = Keep(new SpentSites(_history.Sites));
        TrustRegion restarts = KeepRegion(new TrustRegion(_problem, _history, Standings));
        return
        [
            new(Source.Refiner, Floors.Refiner, new Refiner(KeepRegion(_refining), _localStepper, _history, Standings, spent, restarts, Surface?.Region)),
            new(Source.Restarter, Floors.Restarter, new Restarter(restarts, _localStepper, _history, Standings, _isolation, spent, _budget)),
            new(Source.AllOutputs, Floors.AllOutputs, new AllOutputsSearcher(_globalStepper, _setup.Aim)),
            .. _problem.Objectives > 1 ? FrontArms() : [.. _problem.IsListed ? [] : (Arm[])[AxesArm(engine)], .. _problem.IsNoisy && Surface is null ? LatticeArms() : ExploringArms()],
        ];
    }

    private Arm[] FrontArms()
    {
        TrustRegion region = KeepRegion(new TrustRegion(_problem, _history, Standings, isOnFront: true));
        return
        [
            new(Source.FrontRefiner, Floors.FrontRefiner, new FrontRefiner(region, _localStepper, Standings.Front, _problem.Objectives)),
            new(Source.FrontMutator, Floors.FrontMutator, new FrontMutator(_history, Standings.Front, Gate, _problem.Dimension)),
        ];
    }

    private Arm AxesArm(Engine engine)
    {
        AdditiveSurrogate model = Keep(new AdditiveSurrogate(engine, _history.Sites, _problem.Dimension, _budget));
        int mostRows = Math.Min(Tuning.AdditiveRowsPerVariable * _problem.Dimension, Tuning.MostSpreadRows);
        var rows = new SpreadSet(_history.Sites, _ranking, _isolation, _problem.Space.Grain, mostRows);
        return new(Source.Axes, Floors.Axes, new AxisSearcher(_problem.Space, _history, Standings, rows, model, Gate, _budget));
    }

    /// <summary>Whatever the models believe, the spread points come to cover the box, so no basin is overlooked for ever.</summary>
    private Arm[] ExploringArms()
    {
        Aim scout = _setup.Aim with { Margin = Tuning.ScoutMargin };
        return
        [
            new(Source.Relaxed, Floors.Explorer, new GlobalSearcher(_globalStepper, _spread, Relaxed(Strategy.Concentration), _setup.Aim)),
            new(Source.Transformed, Floors.Explorer, new GlobalSearcher(_globalStepper, _spread, new(Strategy.Power), scout)),
            new(Source.Smoothed, Floors.Explorer, new GlobalSearcher(_globalStepper, _spread, new(Strategy.None, Smooths: true), scout)),
            new(Source.Spread, Floors.Explorer, new SpaceFiller(_problem, _history, _budget, design: [])),
        ];
    }

    /// <summary>Noise on variables with few values, where no response surface can pool it.</summary>
    private Arm[] LatticeArms() =>
    [
        new(Source.Relaxed, Floors.NoisyModel, new GlobalSearcher(_globalStepper, _whole, Relaxed(Strategy.Spatial), _setup.Aim)),
        new(Source.Spread, Floors.NoisySpread, new SpaceFiller(_problem, _history, _budget, design: [])),
    ];

    private Treatment Relaxed(Strategy strategy) => new(_setup.Models.Relaxes ? strategy : Strategy.None);

    private TrustRegion KeepRegion(TrustRegion region)
    {
        _regions.Add(region);
        return Keep(region);
    }

    private T Keep<T>(T cache)
        where T : ICache
    {
        _caches.Add(cache);
        return cache;
    }
}
