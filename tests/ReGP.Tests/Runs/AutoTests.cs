using ReGP.Problems;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Runs;

/// <summary>What the default is for. No problem here has its minimum at the centre of its box.</summary>
public sealed class AutoTests
{
    [Theory]
    [InlineData("bbob-f1-d5", 25, 1e-8)]
    [InlineData("bbob-f5-d5", 25, 1e-8)]
    [InlineData("bbob-f10-d5", 250, 1e-8)]
    [InlineData("bbob-f9-d2", 100, 1e-8)]
    [InlineData("bbob-f10-d10", 750, 1e-6)]
    [InlineData("bbob-f1-d30", 150, 1e-6)]
    public void ABowlASlopeAndATurnedValleyAreSolved(string name, int budget, double target) =>
        Assert.InRange(Median(5, seed => Scenarios.InBatches(name, budget, batch: 1, seed)), -1e-9, target);

    // The second best basin lies 118 above the best in Schwefel's function, and 0.995 in Rastrigin's.
    [Theory, InlineData("styblinski-tang-3-shifted", 1e-4), InlineData("schwefel-3", 10), InlineData("rastrigin-3-shifted", 1), InlineData("shekel-7-shifted", 1e-4)]
    public void TheBestOfManyBasinsIsFound(string name, double target) =>
        Assert.InRange(Median(21, seed => Scenarios.InBatches(name, 50 * Problem.Find(name).Variables.Length, batch: 1, seed)), -1e-4, target);

    [Theory, InlineData(1, 100), InlineData(3, 120)]
    public void RowsAloneAreEnoughToFollowATurnedValley(int batch, int budget) =>
        Assert.InRange(Median(5, seed => Scenarios.FromRowsAlone("bbob-f10-d3", budget, batch, seed)), -1e-9, 1e-4);

    [Fact]
    public void PendingPointsDoNotStopALocalSearch() => Assert.InRange(Median(5, seed => Scenarios.InBatches("bbob-f10-d3", 140, batch: 4, seed)), -1e-9, 1e-8);

    [Theory, InlineData(2, 1), InlineData(2, 10), InlineData(2, 200), InlineData(5, 10), InlineData(5, 200)]
    public void IntegersThatAreCoupledToTheRestAreSolved(int integers, int greatest) =>
        Assert.InRange(Median(5, seed => Scenarios.WithIntegers(integers, greatest, seed)), 0, 1e-5);

    [Fact]
    public void ItStartsAtTheCentreAndThenMovesOneVariableAtATime()
    {
        List<Evaluation> history = new Optimizer([new(0, 4), new(1, 100, VariableKind.Log), new(-1, 1)]).Steps(x => x[0], 5);
        Expect.Close([2, 10, 0], history[0].X, 1e-12);
        Assert.All(Enumerable.Range(1, 3), i => Assert.Single(history[i].X.Zip(history[..i].MinBy(e => e.Value).X), pair => Math.Abs(pair.First - pair.Second) > 1e-9));
        Assert.Equal(StepOutcome.Model, history[4].Step.Outcome);
    }

    [Theory, InlineData(Strategy.Concentration, null, 20), InlineData(Strategy.Auto, 12, 12)]
    public void ThePapersStrategiesAndAGivenSizeStartWithALatinHypercube(Strategy strategy, int? initialPoints, int size)
    {
        List<Evaluation> design = new Optimizer(Square, new() { Strategy = strategy, InitialPoints = initialPoints }).Steps(Bowl, size);
        Assert.All([0, 1], j => Assert.Equal(Enumerable.Range(0, size), design.Select(e => (int)(size * e.X[j])).Order()));
    }

    [Fact]
    public void ABudgetIsPassedOnAndIsNoLimit()
    {
        var problem = Problem.Find("shekel-5-shifted");
        Optimizer planned = new(problem.Variables, new() { Budget = 120 }), open = new(problem.Variables);
        List<double> minimized = [];
        _ = Optimizer.Minimize(problem.Evaluate, problem.Variables, 120, progress: step => minimized.Add(step.Value));
        Assert.Equal(planned.Steps(problem.Evaluate, 120).Select(e => e.Value), minimized);
        Assert.NotEqual(open.Steps(problem.Evaluate, 120).Select(e => e.Value), minimized);
        Assert.Equal(10, planned.Run(problem.Evaluate, 10).Evaluations);
        Expect.Refused("Budget must be at least 1", () => _ = new Optimizer(Square, new() { Budget = 0 }));
    }

    [Fact]
    public void ABudgetBelowTheNumberOfVariablesStillGetsAModel()
    {
        var optimizer = new Optimizer(Problem.Cube(40, 0, 1), new() { Budget = 30 });
        Assert.Equal(14, optimizer.Steps(Scenarios.Bowl, 30).Count(e => e.Step.Outcome == StepOutcome.Model));
    }

    [Fact]
    public void StepsGoToWhatPays()
    {
        // The share of steps that change one variable of the best point, which only the additive model takes after the start.
        static double AlongAxes(string name) => Median(15, seed =>
        {
            Problem problem = Problem.Find(name).Instance(seed);
            List<Evaluation> history = new Optimizer(problem.Variables, new() { Seed = seed }).Steps(problem.Evaluate, 150);
            return Enumerable.Range(10, 140).Average(i => history[i].X.Zip(history[..i].MinBy(e => e.Value).X).Count(pair => Math.Abs(pair.First - pair.Second) > 1e-12) == 1 ? 1.0 : 0);
        });

        double rotated = AlongAxes("bbob-f9-d5");
        Assert.InRange(rotated, 0, 0.1);
        Assert.InRange(AlongAxes("schwefel-5"), rotated + 0.1, 1);
    }

    [Fact]
    public void UndeclaredNoiseIsAveragedOut()
    {
        const double noiseSd = 0.01;
        Assert.InRange(Median(9, seed =>
        {
            OptimizationResult result = Scenarios.InCube(3, seed).Run(Experiment.Objective(new("bowl", [], x => Scenarios.Bowl(x), 0), noiseSd, seed), 150);
            return Scenarios.Bowl([.. result.BestPoint]);
        }), 0, noiseSd / 4);
    }

    [Fact]
    public void AfterConvergingItStillPredictsTheBox()
    {
        var optimizer = new Optimizer(Square);
        _ = optimizer.Steps(Bowl, 150);
        double[] points = [0.4, 0.5, 0.2, 0.7, 0.3, 0.45], mean = new double[3], sd = new double[3];
        optimizer.Predict(points, mean, sd);
        Expect.Close(points.Chunk(2).Select(x => Bowl(x)), mean, 0.05);
    }
}
