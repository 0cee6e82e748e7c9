using ReGP.Numerics;
using ReGP.Problems;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Runs;

/// <summary>Runs that are longer than their models, or than their capacity.</summary>
public sealed class EndlessTests
{
    [Theory]
    [InlineData(Forgetting.LeastUseful, Strategy.Auto, 0.0, 30)]
    [InlineData(Forgetting.Oldest, Strategy.Auto, 0.0, 30)]
    [InlineData(Forgetting.LeastUseful, Strategy.Auto, null, 30)]
    [InlineData(Forgetting.Oldest, Strategy.Spatial, 1e-4, 30)]
    [InlineData(Forgetting.LeastUseful, Strategy.Concentration, 0.0, 30)]
    [InlineData(Forgetting.LeastUseful, Strategy.Auto, 0.0, 390)]
    [InlineData(Forgetting.Oldest, Strategy.Auto, 0.0, 390)]
    [InlineData(Forgetting.Oldest, Strategy.Auto, 0.0, 4)]
    public void ARunKeepsToItsCapacityAllocatesNothingAndResumesToTheLastBit(Forgetting forgetting, Strategy strategy, double? noise, int capacity)
    {
        var options = new OptimizerOptions { Forgetting = forgetting, Strategy = strategy, NoiseVariance = noise, Capacity = capacity };
        SequentialDesign straight = new Optimizer(Square, options), resumed = new Optimizer(Square, options);
        double[] point = new double[2], replicate = [0.5, 0.25];
        long Step(SequentialDesign design, int step)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            _ = design.Ask(point);
            design.Tell(point, step % 9 == 4 ? double.NaN : Bowl(point));
            if (step % 7 == 0)
            {
                design.Tell(replicate, Bowl(replicate));
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        for (int step = 0; step < capacity + 100; step++)
        {
            resumed = step > capacity - 80 ? SequentialDesign.FromBytes(resumed.ToBytes()) : resumed;
            _ = Step(resumed, step);
            Assert.Equal(0, Step(straight, step));
            Assert.InRange(straight.Count, Math.Min(step, capacity), capacity);
        }

        Assert.Equal(straight.ToBytes(), resumed.ToBytes());
    }

    [Fact]
    public void TheLeastUsefulIsNeverTheBest()
    {
        Problem problem = Problem.Find("michalewicz-4-shifted").Instance(1);
        var optimizer = new Optimizer(problem.Variables, new() { Forgetting = Forgetting.LeastUseful, Capacity = 60 });
        double best = double.PositiveInfinity;
        OptimizationResult result = optimizer.Run(problem.Evaluate, 1000, progress: step => Assert.Equal(best = Math.Min(best, step.Value), step.BestValue));
        Assert.Equal((1000, 60), (result.Evaluations, optimizer.Count));
        Assert.InRange(result.BestValue - problem.Minimum, -1e-6, 0.05);
    }

    /// <summary>The minimum moves by 0.02 in a window, and its value rises, so an old point always looks best.</summary>
    [Fact]
    public void TheOldestGoesSoThatADriftIsFollowed()
    {
        const int window = 50;
        const double speed = 0.02 / window;
        var optimizer = new Optimizer(Square, new() { Forgetting = Forgetting.Oldest, Capacity = window });
        List<double> told = [];
        var best = new double[2];
        for (int step = 0; step < 1500; step++)
        {
            double[] optimum = [0.2 + (speed * step), 0.8 - (speed * step)], point = optimizer.Next();
            optimizer.Tell(point, Math.Pow(Distance(point, optimum), 2) + (1e-5 * step));
            told.AddRange(point);
            Assert.Equal(told.TakeLast(2 * window), optimizer.Points.ToArray());
            Assert.True(optimizer.TryGetBest(best, out _));
            Assert.InRange(Distance(best, optimum), 0, step < 2 * window ? 1 : 4 * speed * window);
        }
    }

    [Theory, InlineData(1), InlineData(2)]
    public void SeveralOutputsOutliveTheirCapacity(int objectives)
    {
        var options = new OptimizerOptions { Objectives = new Direction[objectives], Constraints = [Designs.AtLeast(1)], Forgetting = Forgetting.LeastUseful, Capacity = 40 };
        var optimizer = new Optimizer(Square, options);
        _ = optimizer.Run(
            (x, outputs) =>
            {
                outputs[0] = objectives == 1 ? x[0] + (2 * x[1]) : x[0];
                outputs[1] = x[1];
                outputs[^1] = double.Hypot(x[0], x[1]);
            },
            500);
        double volume = optimizer.Hypervolume(objectives == 1 ? [2] : [1, 1]);
        double whole = objectives == 1 ? 1 : 1 - (Math.PI / 4);
        Assert.InRange(volume, (objectives == 1 ? 0.999999 : 0.88) * whole, whole);
    }

    [Fact]
    public void ALongRunKeepsEveryObservationAndRepeatsNone()
    {
        Variable whole = new(0, 24, VariableKind.Integer);
        var optimizer = new Optimizer([whole, whole], new() { Capacity = 16 });
        OptimizationResult result = optimizer.Run(x => Math.Sin(x[0] * x[1]), 1000);
        Assert.Equal((StopReason.Exhausted, 625), (result.StopReason, optimizer.Points.ToArray().Chunk(2).Select(x => (x[0], x[1])).Distinct().Count()));

        double[] first = optimizer.Points[..2].ToArray();
        optimizer.Withdraw(0);
        Assert.Equal(first, optimizer.Next());
    }

    [Fact]
    public void PendingPointsThatFillTheCapacityAreRefusedAndNothingIsLost()
    {
        var optimizer = new Optimizer(Square, new() { Forgetting = Forgetting.LeastUseful, Capacity = 5 });
        double best = optimizer.Run(Bowl, 20).BestValue;
        Assert.All(Enumerable.Range(0, 4), _ => optimizer.Next());
        Assert.Contains("pending", Assert.Throws<InvalidOperationException>(() => optimizer.Next()).Message, StringComparison.Ordinal);
        Assert.Equal((best, 8), (optimizer.Best(), optimizer.Pending.Length));
        Expect.Refused("at least 4", () => _ = new Optimizer(Square, new() { Forgetting = Forgetting.Oldest, Capacity = 3 }));
    }

    /// <summary>About one fit in forty relaxes the lone point inside the set, and rounding decides which. So one run proves nothing.</summary>
    [Fact]
    public void ALevelSetForgetsAndStillKnowsItsSet()
    {
        var points = new double[400];
        new Rng(1).Fill(points);
        bool KnowsEveryPoint(int seed)
        {
            var estimator = new LevelSetEstimator(Square, 0.05, new() { Forgetting = Forgetting.LeastUseful, Capacity = 40, Seed = seed });
            var chances = new double[200];
            _ = estimator.Steps(Bowl, 200);
            estimator.Probability(points, chances);
            return points.Chunk(2).Select(x => Bowl(x) <= 0.05).SequenceEqual(chances.Select(chance => chance > 0.5));
        }

        Assert.InRange(Enumerable.Range(0, 8).Count(KnowsEveryPoint), 6, 8);
    }
}
