using ReGP.Numerics;
using ReGP.Problems.Plants;

namespace ReGP.Tests.Runs;

/// <summary>Live runs, judged by what the plant truly did.</summary>
public sealed class LiveTests
{
    private static readonly OptimizerOptions Live = new() { Live = true, Constraints = [Designs.AtMost(0)] };

    /// <summary>The figures of the benchmark's literature.</summary>
    [Fact]
    public void TheReactorHasItsKnownOptimum() => Assert.Equal(-75.8, LeastCosts.Of(Reactor.Steady).At(1.8275), tolerance: 0.05);

    [Fact]
    public void EveryPlantStartsWithinItsLimits() => Assert.All(PlantSuite.All, plant => Assert.False(plant.Breaks(plant.Outputs(plant.Start, plant.Condition(0, 0)))));

    /// <summary>Another vector width draws other runs, so there are enough seeds for each mean to lie well within its bound.</summary>
    [Theory, InlineData("reactor", 80, 0.023, 0.002), InlineData("reactor-load", 10, 0.034, 0.007), InlineData("reactor-drift", 30, 0.016, 0.006)]
    public void TheReactorLosesLittleAndKeepsItsRisk(string name, int seeds, double meanLoss, double lateLoss)
    {
        PlantRun[] runs = Runs(PlantSuite.Find(name), risk: 0.01, seeds);
        Assert.InRange(runs.Average(run => run.MeanLoss), 0, meanLoss);
        Assert.InRange(runs.Average(run => run.LateLoss), 0, lateLoss);
        Assert.InRange(runs.Average(run => run.BreakShare), 0, 0.01);
    }

    [Fact]
    public void LessRiskKeepsFurtherFromTheLimits()
    {
        double Nearness(double risk) => Runs(Reactor.Steady, risk).Average(run => run.Steps.Skip(150).Average(step => step.Measured[1] + step.Measured[2]));
        Assert.True(Nearness(1e-5) < Nearness(0.2));
    }

    [Fact]
    public void ASuddenChangeIsLearnt()
    {
        PlantRun[] runs = Runs(Reactor.Upset, risk: 0.01);
        Assert.All(runs, run => Assert.InRange(run.Steps.Skip(150).TakeWhile(step => step.Breaks).Count(), 1, 10));
        Assert.InRange(runs.Average(run => run.Steps.Skip(200).Take(10).Average(step => step.Loss)), 0, 0.02);
    }

    [Fact]
    public void TripsAreAsRareAsTheRisk()
    {
        static double[] Cliff(double[] x, int step) => x[0] > 0.6 ? [double.NaN, double.NaN] : [Math.Pow(x[0] - 1, 2) + Math.Pow(x[1] - 0.5, 2), -1];
        double[][] points = [.. Play(Live, Loops.Square, [0.2, 0.2], Cliff, 2000).Select(step => step.Point)];
        Assert.InRange(points.Count(x => x[0] > 0.6), 1, 20);
        Assert.InRange(points.Skip(1000).Average(x => x[0]), 0.5, 0.6);
    }

    [Fact]
    public void ALimitThatClosesInIsFollowed()
    {
        static double[] Closing(double[] x, int step) => [double.Hypot(x[0] - 1, x[1] - 1), x[0] + x[1] - 1.5 + (0.0005 * step)];
        double[] excesses = [.. Play(Live with { Capacity = 60 }, Loops.Square, [0.3, 0.3], Closing, 1000).Select((step, t) => Closing(step.Point, t + 1)[1])];
        Assert.InRange(excesses.Count(excess => excess > 0), 0, 19);
        Assert.InRange(excesses.Skip(100).Average(), -0.02, 0);
    }

    [Fact]
    public void AFailureIsFollowedByARetreatThatSaysSo()
    {
        List<(double[] Point, StepSummary Summary)> steps = Play(Live, Loops.Square, [0.8, 0.2], (x, step) => [step == 30 ? double.NaN : Loops.Bowl(x), -1], 32);
        Assert.Equal([30], steps.Index().Where(step => step.Item.Summary.IsRetreat).Select(step => step.Index));
        Expect.Close(steps[28].Point, steps[30].Point, 1e-12);
    }

    [Fact]
    public void ItCrossesTheBoxInSmallStepsAndSettlesOnAWholeNumber()
    {
        static double[] Cost(double[] x, int step) => [Math.Pow(x[0] - 0.9, 2) + Math.Pow((x[1] - 15) / 20, 2), -1];
        double[][] points = [.. Play(Live, [new(0, 1), new(0, 20, VariableKind.Integer)], [0.05, 1], Cost, 150).Select(step => step.Point)];
        Assert.All(points.Zip(points.Skip(1)), pair => Assert.InRange(Math.Abs(pair.First[0] - pair.Second[0]), 0, 0.25));
        Assert.InRange(points.Skip(100).Average(x => Cost(x, 0)[0]), 0, 0.002);
    }

    [Fact]
    public void ResultsMayComeLate()
    {
        var optimizer = new Optimizer(Loops.Square, Live);
        var noise = new Rng(1);
        var waiting = new Queue<double[]>();
        optimizer.Tell([0.8, 0.2], [Loops.Bowl([0.8, 0.2]), -0.3]);
        List<double[]> points = [];
        while (points.Count < 200)
        {
            points.Add(optimizer.Next());
            waiting.Enqueue(points[^1]);
            if (waiting.Count > 3)
            {
                double[] x = waiting.Dequeue();
                optimizer.Tell(x, [Loops.Bowl(x) + (0.001 * noise.Gaussian()), x[1] - 0.5 + (0.001 * noise.Gaussian())]);
            }
        }

        // The least within the limit is 0.02, at (0.3, 0.5).
        Assert.InRange(points.Skip(100).Average(x => Loops.Bowl(x)), 0.02, 0.023);
        Assert.InRange(points.Count(x => x[1] > 0.501), 0, 4);
    }

    [Fact]
    public void ItRefusesToStartWithoutAWholeResult()
    {
        var optimizer = new Optimizer(Loops.Square, Live);
        optimizer.Tell([0.5, 0.5], [1, double.NaN]);
        Assert.Contains("starts from a point that you know to be safe", Assert.Throws<InvalidOperationException>(optimizer.Next).Message, StringComparison.Ordinal);
        Assert.True(optimizer.Pending.IsEmpty);
    }

    [Fact]
    public void BadSettingsAreRefused()
    {
        Expect.Refused("Risk must be above 0", () => _ = new Optimizer(Loops.Square, Live with { Risk = 0 }));
        Expect.Refused("one objective", () => _ = new Optimizer(Loops.Square, Live with { Objectives = [Direction.Minimize, Direction.Minimize] }));
    }

    private static PlantRun[] Runs(Plant plant, double risk, int seeds = 10) => [.. Enumerable.Range(0, seeds).Select(seed => PlantRun.Live(plant, new() { Seed = seed, Risk = risk }))];

    /// <summary>The steps after the start, which is step 0.</summary>
    private static List<(double[] Point, StepSummary Summary)> Play(OptimizerOptions options, Variable[] variables, double[] start, Func<double[], int, double[]> plant, int count)
    {
        var optimizer = new Optimizer(variables, options);
        optimizer.Tell(start, plant(start, 0));
        return [.. Enumerable.Range(1, count).Select(step =>
        {
            var point = new double[variables.Length];
            StepSummary summary = optimizer.Ask(point);
            optimizer.Tell(point, plant(point, step));
            return (point, summary);
        })];
    }
}
