using ReGP.Problems;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Runs;

public sealed class OptimizerTests
{
    [SkippableTheory]
    [InlineData(Strategy.Auto, Backend.Managed, 0.0)]
    [InlineData(Strategy.Auto, Backend.Mkl, 0.0)]
    [InlineData(Strategy.Auto, Backend.Managed, null)]
    [InlineData(Strategy.Constant, Backend.Managed, 0.01)]
    [InlineData(Strategy.Clipped, Backend.Managed, 0.0)]
    public void FromConstructionOnNothingIsAllocated(Strategy strategy, Backend backend, double? noise)
    {
        Expect.Installed(backend);
        double[] point = new double[2], other = new double[2], mean = new double[1], sd = new double[1];
        void Loop(Optimizer optimizer)
        {
            for (int step = 0; step < 70; step++)
            {
                _ = optimizer.Ask(point, step % 7 == 0 ? new AskLimits { Time = TimeSpan.FromMilliseconds(1) } : default);
                _ = optimizer.Ask(other);
                optimizer.Abandon(other);
                optimizer.Tell(point, step == 5 ? double.NaN : Bowl(point));
                if (step == 20)
                {
                    optimizer.Withdraw(7);
                }

                if (step > 30 && step % 10 == 0)
                {
                    optimizer.Predict(point, mean, sd);
                    _ = optimizer.TryGetBest(point, out _);
                }
            }
        }

        var options = new OptimizerOptions { Strategy = strategy, Backend = backend, NoiseVariance = noise, Capacity = 72, Clock = new TickingClock() };
        var fresh = new Optimizer(Square, options);

        // The JIT may allocate when it first compiles a method, so another instance goes first.
        Loop(new Optimizer(Square, options));
        Expect.NoAllocation(() => Loop(fresh));
    }

    [Fact]
    public void NeitherCapacityNorQueriesChangeARun()
    {
        Optimizer roomy = new(Square), cramped = new(Square, new() { Capacity = 1 });
        _ = roomy.Steps(Bowl, 60);
        _ = cramped.Steps(Bowl, 30);
        cramped.Predict([0.5, 0.5], new double[1], new double[1]);
        _ = cramped.Steps(Bowl, 30);
        Assert.Equal(roomy.Points, cramped.Points);
    }

    [Fact]
    public void MaximizingIsMinimizingTheNegative()
    {
        Optimizer low = new(Square), high = new(Square, new() { Maximize = true });
        _ = low.Steps(Bowl, 40);
        _ = high.Steps(x => -Bowl(x), 40);
        Assert.Equal(low.Points, high.Points);
        Assert.Equal(-low.Best(), high.Best());
        double[] mean = new double[1], sd = new double[1];
        high.Predict([0.35, 0.6], mean, sd);
        Assert.Equal(-0.0025, mean[0], 5e-4);
    }

    [Fact]
    public void AMixedSpaceIsSolved()
    {
        Variable[] space = [new(1e-6, 1, VariableKind.Log), new(-10, 40, VariableKind.Integer), new(7, 7), new(-1, 1)];
        OptimizationResult result = Optimizer.Minimize(x => Math.Pow(Math.Log10(x[0]) + 4, 2) + Math.Pow((x[1] - 13) / 5, 2) + (x[3] * x[3]), space, 90);
        Assert.Equal([13, 7], result.BestPoint.Skip(1).Take(2));
        Assert.InRange(result.BestValue, 0, 1e-4);
    }

    [Fact]
    public void ExistingDataReplaceTheInitialDesign()
    {
        var optimizer = new Optimizer(Square);
        Array.ForEach([.. new Random(0).Uniform(60).Chunk(2)], x => optimizer.Tell(x, Bowl(x)));
        Assert.All(optimizer.Steps(Bowl, 8), evaluation => Assert.Equal(StepOutcome.Model, evaluation.Step.Outcome));
        Assert.InRange(optimizer.Best(), 0, 1e-4);
    }

    [Fact]
    public void PendingPointsAreNotCrowdedAndComeBackInAnyOrder()
    {
        var optimizer = new Optimizer(Square);
        double[][] told = [.. optimizer.Steps(Bowl, 8).Select(evaluation => evaluation.X)], batch = [.. Enumerable.Range(0, 8).Select(_ => optimizer.Next())];
        Assert.All(Enumerable.Range(1, 7), i => Assert.All(batch[..i], earlier => Assert.True(Distance(batch[i], earlier) >= 0.499 * told.Min(x => Distance(x, earlier)))));

        optimizer.Abandon(batch[3]);
        Expect.Refused("not pending", () => optimizer.Abandon(batch[3]));
        optimizer.Tell([.. batch[6].Select(x => (double)(float)x)], Bowl(batch[6]));
        optimizer.Tell(optimizer.Pending[..2], Bowl(batch[0]));
        Assert.Equal(batch[0], optimizer.Points[^2..].ToArray());
        Assert.Equal([.. batch[1], .. batch[2], .. batch[4], .. batch[5], .. batch[7]], optimizer.Pending.ToArray());
    }

    [Fact]
    public void BatchesOfFourStillConverge() => Assert.InRange(Median(5, seed =>
    {
        var problem = Problem.Find("goldstein-price");
        var optimizer = new Optimizer(problem.Variables, new() { Seed = seed });
        for (int round = 0; round < 30; round++)
        {
            Array.ForEach([.. Enumerable.Range(0, 4).Select(_ => optimizer.Next()).Reverse()], x => optimizer.Tell(x, problem.Function(x)));
        }

        return optimizer.Best();
    }), 2.999, 3.001);

    [Fact]
    public void ARunSaysWhyItStopped()
    {
        Assert.Equal((StopReason.Budget, 25), Summary(Optimizer.Minimize(Bowl, Square, 25)));

        OptimizationResult reached = Optimizer.Minimize(Bowl, Square, 500, target: 1e-4);
        Assert.Equal(StopReason.Target, reached.StopReason);
        Assert.InRange(Bowl([.. reached.BestPoint]), 0, 1e-4);

        using var cancellation = new CancellationTokenSource();
        void CancelAtSeven(OptimizationProgress progress)
        {
            Assert.Equal(Bowl(progress.Point), progress.Value);
            if (progress.Count == 7)
            {
                cancellation.Cancel();
            }
        }

        Assert.Equal((StopReason.Cancelled, 7), Summary(Optimizer.Minimize(Bowl, Square, 50, progress: CancelAtSeven, cancellation: cancellation.Token)));
        Assert.Equal((StopReason.Exhausted, 1), Summary(Optimizer.Minimize(x => x[0], [new(2, 2)], 50)));

        static (StopReason, int) Summary(OptimizationResult result) => (result.StopReason, result.Evaluations);
    }

    [Fact]
    public void AnExceptionInTheObjectiveLosesNothing()
    {
        var optimizer = new Optimizer(Square);
        _ = Assert.Throws<TimeoutException>(() => optimizer.Run(x => optimizer.Count == 23 ? throw new TimeoutException() : Bowl(x), 40));
        Assert.Equal((23, 0), (optimizer.Count, optimizer.Pending.Length));
    }

    [Fact]
    public void TheUsersRangeOfInterestIsNeverRelaxed()
    {
        var problem = Problem.Find("goldstein-price");
        var optimizer = new Optimizer(problem.Variables, new() { RangeOfInterest = new(double.NegativeInfinity, 5000) });
        double[] thresholds = [.. optimizer.Steps(problem.Evaluate, 50).Select(evaluation => evaluation.Step.Unrelaxed.Upper)];
        Assert.InRange(thresholds.Min(), 5000, 1e5);
    }

    [Theory, InlineData(0.01), InlineData(null)]
    public void WithNoiseTheRecommendationBeatsTheLuckiestValue(double? variance)
    {
        (double Recommended, double Luckiest, double Bias)[] runs = [.. Enumerable.Range(0, 7).Select(seed =>
        {
            var optimizer = new Optimizer(Square, new() { Seed = seed, NoiseVariance = variance });
            Evaluation luckiest = optimizer.Steps(Experiment.Objective(new("bowl", Square, x => Bowl(x), 0), 0.1, seed), 90).MinBy(evaluation => evaluation.Value);
            var point = new double[2];
            Assert.True(optimizer.TryGetBest(point, out double believed));
            return (Bowl(point), Bowl(luckiest.X), Math.Abs(believed - Bowl(point)));
        })];
        Assert.True(runs.Average(run => run.Recommended) < runs.Average(run => run.Luckiest));
        Assert.InRange(runs.Average(run => run.Bias), 0, 0.05);
    }
}
