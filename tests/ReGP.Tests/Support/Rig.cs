using ReGP.Acquisition;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Search;
using ReGP.Sequential;
using ReGP.Surrogates;
using ReGP.Surrogates.Local;

namespace ReGP.Tests.Support;

/// <summary>The parts of a search on the unit box, laid open so that each can be tested by itself.</summary>
internal sealed class Rig
{
    public Rig(int dimension, OptimizerOptions options = null)
    {
        var setup = new Setup(Problems.Problem.Cube(dimension, 0, 1), options ?? new(), level: null);
        Engine = new Engine(Backend.Managed, Engine.WidestVectorBits);
        Problem = setup.Problem;
        Budget = new WorkBudget(setup.Options.Clock, dimension);
        History = new History(Problem, capacity: 200);
        Outliers = new Outliers(Problem, Sites);
        Ranking = new Ranking(Problem.Goal, Sites, Outliers);
        Standings = new Standings(Problem, History, Ranking);
        Isolation = new Isolation(Problem.Space, Sites, Standings);
        Spread = new SpreadSet(Sites, Ranking, Isolation, Problem.Space.Grain, mostRows: 128);
        Global = new GlobalSurrogate(setup.Models, Engine, Problem, History, Ranking, Standings, Budget);
        Models = new LocalModels(setup.Models, Engine, Problem, History, Standings, Budget);
        Acquisition = new StepAcquisition(Problem, History, Standings, Global, Models, Budget);
        Gate = new Gate(Problem, History, Budget);
        Polisher = new Polisher(Acquisition, Problem.Region, Gate, Budget, Problem.Outputs);
        Maximizer = new Maximizer(Acquisition, Gate, Polisher, Budget, Problem.Region);
        LocalStepper = new LocalStepper(Problem, Models, Acquisition, Maximizer, Polisher, Gate, Budget);
        GlobalStepper = new GlobalStepper(Problem, Sites, Standings, Spread, Global, Models, Acquisition, Maximizer);
    }

    public Engine Engine { get; }

    public Problem Problem { get; }

    public WorkBudget Budget { get; }

    public History History { get; }

    public Sites Sites => History.Sites;

    public Outliers Outliers { get; }

    public Ranking Ranking { get; }

    public Standings Standings { get; }

    public Isolation Isolation { get; }

    public SpreadSet Spread { get; }

    public GlobalSurrogate Global { get; }

    public LocalModels Models { get; }

    public StepAcquisition Acquisition { get; }

    public Gate Gate { get; }

    public Polisher Polisher { get; }

    public Maximizer Maximizer { get; }

    public LocalStepper LocalStepper { get; }

    public GlobalStepper GlobalStepper { get; }

    public Rng Rng { get; } = new(0);

    /// <summary>Adds an observation, brings every view up to date, and returns its site.</summary>
    public int Tell(double[] point, double[] outputs, Source source = Source.User)
    {
        History.Add(point, outputs, variances: [], source, Problem.Region.Breach(point));
        Update();
        return History.SiteOf(History.Told.Count - 1);
    }

    /// <summary>Tells a function at random points.</summary>
    public Rig Sample(int count, Func<double[], double[]> function)
    {
        foreach (double[] point in new Random(1).Uniform(count * Problem.Dimension).Chunk(Problem.Dimension))
        {
            _ = Tell(point, function(point));
        }

        return this;
    }

    public void Update()
    {
        Standings.Update();
        Isolation.Update();
        Gate.Update(Repeats.None);
    }

    /// <summary>Fits the local models on every site, and poses the acquisition on them.</summary>
    public Rig Pose(Aim aim = default, int fits = 1)
    {
        var memories = new LocalMemories(Problem);
        for (int fit = 0; fit < fits; fit++)
        {
            Assert.True(Models.Fit(Sites.Live, Standings.Best.Value, memories));
        }

        Models.FitFailure(Sites.Live, Triangle.Identity(Problem.Dimension));
        Acquisition.PoseLocal(aim);
        return this;
    }

    public TrustRegion NewRegion(bool isOnFront = false) => new(Problem, History, Standings, isOnFront);

    /// <summary>A searcher's point, which it must have.</summary>
    public double[] Ask(ISearcher searcher)
    {
        var point = new double[Problem.Dimension];
        Assert.NotNull(searcher.Suggest(Rng, point));
        return point;
    }
}
