using ReGP.Numerics;
using ReGP.Problems;
using static ReGP.Tests.Support.Designs;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Runs;

/// <summary>Constraints that an evaluation measures.</summary>
public sealed class ConstraintTests
{
    /// <summary>The ball holds 0.05% of the box, and not its centre.</summary>
    private const double Radius = 0.1, LeastInBall = (0.8 * 4) - (2 * Radius);

    [Fact]
    public void AnEqualityAndAnInequalityAreMetToSixDigits() =>
        Assert.InRange(Median(7, seed => ForHock71(new() { Seed = seed }).Run(Hock71, 100).BestValue), Hock71Minimum - 1e-6, Hock71Minimum + 1e-5);

    [Theory, InlineData(1, 1), InlineData(1e9, 1), InlineData(1, 1e9), InlineData(1e-200, 1e200)]
    public void ItStartsWhereNothingIsFeasibleAtAnyScale(double objectiveScale, double limitScale) => Assert.InRange(
        Median(5, seed => InBall(new() { Seed = seed }, limitScale).Run(
            (x, outputs) =>
            {
                SumInBall(x, outputs);
                outputs[0] *= objectiveScale;
                outputs[1] *= limitScale;
            },
            80).BestValue / objectiveScale),
        LeastInBall,
        LeastInBall + 1e-5);

    [Fact]
    public void UntilAPointIsFeasibleThereIsNoBestButALeastViolating()
    {
        var optimizer = new Optimizer(Square, new() { Maximize = true, Constraints = [new(1, 2), AtMost(0)] });
        Assert.Equal(-1, optimizer.LeastViolating);
        optimizer.Tell([0.1, 0.1], [9, 5, 3e9]);
        optimizer.Tell([0.2, 0.2], [8, 0.5, 1e8]);
        optimizer.Tell([0.3, 0.3], [7, 9, 0]);
        optimizer.Tell([0.4, 0.4], [6, 1.5, double.NaN]);
        Assert.False(optimizer.TryGetBest(new double[2], out double none));
        Assert.Equal((double.NaN, 1, 0), (none, optimizer.LeastViolating, optimizer.Front.Length));

        optimizer.Tell([0.5, 0.5], [1, 1, 0]);
        optimizer.Tell([0.6, 0.6], [2, 2, -1]);
        Assert.Equal((2, 5), (optimizer.Best(), optimizer.LeastViolating));
        optimizer.Withdraw(5);
        Assert.Equal((1, 4), (optimizer.Best(), optimizer.Front[0]));
    }

    [Theory, InlineData(0), InlineData(1)]
    public void AnOutputMayBeMissingFarFromTheFeasibleRegion(int missing) => Assert.InRange(
        Median(5, seed => InBall(new() { Seed = seed }).Run(
            (x, outputs) =>
            {
                SumInBall(x, outputs);
                outputs[missing] = outputs[1] > (missing == 0 ? 1.2 * Radius : 0.65) ? double.NaN : outputs[missing];
            },
            120).BestValue),
        LeastInBall,
        LeastInBall + 1e-4);

    /// <summary>The sum of x (c + log x) over a simplex is NaN on its faces, and least where x is in proportion to exp(-c).</summary>
    [Fact]
    public void ABoundOnWhichEvaluationsFailIsApproachedAndNotTouched()
    {
        double[] costs = [0, 1, 3, 5, 6];
        double least = -Math.Log(costs.Sum(cost => Math.Exp(-cost)));
        void Mixture(ReadOnlySpan<double> x, Span<double> outputs)
        {
            outputs[0] = x.ToArray().Zip(costs, (share, cost) => share * (cost + Math.Log(share))).Sum();
            outputs[1] = x.ToArray().Sum();
        }

        double best = Median(5, seed => new Optimizer(Problem.Cube(5, 0, 1), new() { Seed = seed, Constraints = [new(1, 1.001)] }).Run(Mixture, 120).BestValue);
        Assert.InRange(best, least, least + 1e-2);
    }

    [Fact]
    public void BatchesOfPendingPointsConverge() => Assert.InRange(
        Median(5, seed =>
        {
            Optimizer optimizer = InBall(new() { Seed = seed });
            optimizer.RunInBatches(SumInBall, 160, batch: 4);
            return optimizer.Best();
        }),
        LeastInBall,
        LeastInBall + 1e-3);

    /// <summary>The luckiest observation would mostly be outside the ball.</summary>
    [Fact]
    public void UnderNoiseTheRecommendationIsTrulyFeasibleAndGood()
    {
        const double noiseSd = 0.01, radius = 0.3, least = (0.8 * 4) - (2 * radius);
        double[][] truths = [.. Enumerable.Range(0, 9).Select(seed =>
        {
            var rng = new Rng((ulong)seed);
            var optimizer = new Optimizer(Problem.Cube(4, 0, 1), new() { Seed = seed, NoiseVariance = null, Constraints = [AtMost(radius)] });
            OptimizationResult result = optimizer.Run(
                (x, outputs) =>
                {
                    SumInBall(x, outputs);
                    outputs[0] += noiseSd * rng.Gaussian();
                    outputs[1] += noiseSd * rng.Gaussian();
                },
                120);
            var truth = new double[2];
            SumInBall([.. result.BestPoint], truth);
            return truth;
        })];
        Assert.InRange(truths.Count(truth => truth[1] <= radius), 7, 9);
        Assert.InRange(Median(9, seed => truths[seed][0]), least, least + (3 * noiseSd));
    }

    /// <summary>Of the whole numbers within 0.25 of 8 on each side, (7, 6) and (6, 7) have the least sum.</summary>
    [Fact]
    public void IntegersAreKeptWhole() => Assert.Equal(1.3, Median(5, seed =>
        new Optimizer([new(0, 10, VariableKind.Integer), new(0, 10, VariableKind.Integer)], new() { Seed = seed, Constraints = [AtMost(0.25)] })
            .Run((x, outputs) => SumInBall([x[0] / 10, x[1] / 10], outputs), 30).BestValue), 1e-12);

    [Fact]
    public void ALimitThatIsNeverNearCostsNoPrecision() => Assert.InRange(
        Median(5, seed => new Optimizer(Problem.Cube(4, 0, 1), new() { Seed = seed, Constraints = [AtMost(100)] }).Run(
            (x, outputs) =>
            {
                outputs[0] = Scenarios.Cup(x);
                outputs[1] = x[0];
            },
            120).BestValue),
        -1e-15,
        1e-10);

    [Fact]
    public void ATimeLimitHoldsOnAnInjectedClock()
    {
        const int milliseconds = 60;
        var clock = new TickingClock();
        Optimizer optimizer = ForHock71(new() { Clock = clock });
        double[] point = new double[4], outputs = new double[3];
        for (int step = 0; step < 100; step++)
        {
            long start = clock.GetTimestamp();
            _ = optimizer.Ask(point, new AskLimits { Time = TimeSpan.FromMilliseconds(milliseconds) });
            Assert.InRange(clock.GetTimestamp() - start, 0, 1.25 * milliseconds);
            Hock71(point, outputs);
            optimizer.Tell(point, outputs);
        }

        Assert.InRange(optimizer.Best(), Hock71Minimum - 1e-6, 1.01 * Hock71Minimum);
    }

    [Theory, InlineData(1, 0.0), InlineData(1, null), InlineData(2, 0.0)]
    public void AStepAllocatesNothingAndARunResumesToTheLastBit(int objectives, double? noise)
    {
        static bool Admits(ReadOnlySpan<double> x) => x[1] + x[2] < 9.5;
        var options = new OptimizerOptions
        {
            Objectives = [.. Enumerable.Repeat(Direction.Minimize, objectives)],
            Constraints = [.. new[] { AtLeast(25), AtMost(45) }.Skip(objectives - 1)],
            LinearConstraints = [new([1, 1, 1, 1], 8, 14)],
            Admits = Admits,
            NoiseVariance = noise,
            Capacity = 90,
        };
        SequentialDesign straight = new Optimizer(Problem.Cube(4, 1, 5), options), resumed = new Optimizer(Problem.Cube(4, 1, 5), options);
        double[] point = new double[4], outputs = new double[3];
        long Step(SequentialDesign design)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            _ = design.Ask(point);
            Hock71(point, outputs);
            outputs[2] = design.Count % 9 == 4 ? double.NaN : outputs[2];
            design.Tell(point, outputs);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        for (int step = 0; step < 80; step++)
        {
            resumed = SequentialDesign.FromBytes(resumed.ToBytes(), clock: null, Admits);
            _ = Step(resumed);
            Assert.Equal(0, Step(straight));
        }

        Assert.Equal(straight.ToBytes(), resumed.ToBytes());
    }

    [Fact]
    public void OutputsShareTheLargeMatrices()
    {
        static long BytesFor(int constraints)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            _ = new Optimizer(Problem.Cube(8, 0, 1), new() { Capacity = 1000, Constraints = [.. Enumerable.Repeat(AtMost(0), constraints)] });
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // Less than two triangles of that order would take.
        Assert.InRange(BytesFor(20) - BytesFor(0), 0, 1000 * 1000 * sizeof(double));
    }

    /// <summary>The tangents to a circle, as many as an evaluation may have.</summary>
    [Fact]
    public void TheMostOutputsWork()
    {
        int sides = Limits.MaxOutputs - 1;
        var optimizer = new Optimizer(Square, new() { Constraints = [.. Enumerable.Repeat(AtMost(0.1), sides)] });
        OptimizationResult result = optimizer.Run(
            (x, outputs) =>
            {
                outputs[0] = -x[0];
                for (int k = 0; k < sides; k++)
                {
                    outputs[k + 1] = ((x[0] - 0.2) * Math.Cos(Math.Tau * k / sides)) + ((x[1] - 0.7) * Math.Sin(Math.Tau * k / sides));
                }
            },
            30);
        Assert.Equal(-0.3, result.BestValue, 1e-6);
    }

    [Fact]
    public void BadSettingsAndOutputsAreRefusedByName()
    {
        static void Refused(string cause, OptimizerOptions options) =>
            Assert.Contains(cause, Assert.Throws<ArgumentException>(() => new Optimizer(Square, options)).Message, StringComparison.Ordinal);

        Refused("limit is 128", new() { Constraints = [.. Enumerable.Repeat(AtMost(0), Limits.MaxOutputs)] });
        Refused("limit is 4", new() { Objectives = new Direction[5] });
        Refused("narrow range", new() { Constraints = [new(1, 1)] });
        Refused("constraint 2", new() { Constraints = [AtMost(0), new(double.NaN, 1)] });
        Refused("use Auto", new() { Constraints = [AtMost(0)], Strategy = Strategy.Concentration });
        Refused("Objectives alone", new() { Maximize = true, Objectives = [Direction.Minimize] });

        Optimizer optimizer = InBall(new());
        double[] point = optimizer.Next();
        _ = Assert.Throws<ArgumentException>(() => optimizer.Tell(point, 1));
        _ = Assert.Throws<ArgumentException>(() => optimizer.Tell(point, [1, 2, 3]));
        _ = Assert.Throws<ArgumentException>(() => optimizer.Run(Scenarios.Cup, 5));
        Assert.Equal(point, optimizer.Pending);
    }

    private static Optimizer InBall(OptimizerOptions options, double scale = 1) => new(Problem.Cube(4, 0, 1), options with { Constraints = [AtMost(scale * Radius)] });
}
