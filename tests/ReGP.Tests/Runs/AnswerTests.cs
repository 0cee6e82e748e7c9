using ReGP.Numerics;

namespace ReGP.Tests.Runs;

/// <summary>What a run says of itself: its target, its front, its noise, and whether it can stop.</summary>
public sealed class AnswerTests
{
    [Theory, InlineData(1), InlineData(-1)]
    public void UnderNoiseATargetIsJudgedOnTheEstimate(int sign) => Assert.All(Enumerable.Range(0, 5), seed =>
    {
        OptimizationResult Run(double target) =>
            Optimizer.Minimize(NoisyBowl(seed, 0.1, sign), Loops.Square, 400, new() { Seed = seed, NoiseVariance = 0.01, Maximize = sign < 0 }, sign * target);

        Assert.Equal(StopReason.Budget, Run(-0.1).StopReason);
        OptimizationResult met = Run(0.15);
        Assert.Equal(StopReason.Target, met.StopReason);
        Assert.InRange(sign * met.BestValue, -1, 0.15 - (2 * met.StandardError));
    });

    [Fact]
    public void AnExactRunStopsOnceItHasConverged()
    {
        OptimizationResult result = Optimizer.Minimize(Loops.Bowl, Loops.Square, 500, new() { Tolerance = 1e-6 });
        Assert.Equal((StopReason.Converged, 0), (result.StopReason, result.StandardError));
        Assert.InRange(result.BestValue, 0, 1e-6);
        Assert.InRange(result.Evaluations, 31, 80);
    }

    [Fact]
    public void ANoisyRunStopsLaterForATighterToleranceAndWithinIt()
    {
        OptimizationResult[] Runs(double tolerance) =>
            [.. Enumerable.Range(0, 9).Select(seed => Optimizer.Minimize(NoisyBowl(seed, 0.02), Loops.Square, 3000, new() { Seed = seed, NoiseVariance = null, Tolerance = tolerance }))];

        (OptimizationResult[] loose, OptimizationResult[] tight) = (Runs(0.02), Runs(0.003));
        Assert.All([.. loose, .. tight], result => Assert.Equal(StopReason.Converged, result.StopReason));
        Assert.InRange(loose.Count(result => Loops.Bowl([.. result.BestPoint]) < 0.02), 8, 9);
        Assert.InRange(tight.Count(result => Loops.Bowl([.. result.BestPoint]) < 0.003), 8, 9);
        Assert.True(tight.Sum(result => result.Evaluations) > 2 * loose.Sum(result => result.Evaluations));
    }

    /// <summary>In one variable, the window is 20 results.</summary>
    [Fact]
    public void AGainInAnyObjectiveWithinTheWindowCountsAgainstConvergence()
    {
        var optimizer = new Optimizer([new(0, 100)], new() { Objectives = [Direction.Minimize, Direction.Maximize], Tolerance = 0.5 });
        optimizer.Tell([0], [1, 1]);
        optimizer.Tell([1], [2, 1.3]);
        for (int x = 2; x <= 20; x++)
        {
            Assert.False(optimizer.HasConverged(1e9));
            optimizer.Tell([x], [5, 0]);
        }

        Assert.Equal((true, false), (optimizer.HasConverged(0.31), optimizer.HasConverged(0.29)));
        Assert.Equal(0.5, ((Optimizer)SequentialDesign.FromBytes(optimizer.ToBytes())).Options.Tolerance);
        Expect.Refused("tolerance must be", () => optimizer.HasConverged(double.NaN));
        Expect.Refused("Tolerance must be", () => _ = new Optimizer(Loops.Square, new() { Tolerance = -1 }));
    }

    [Theory, InlineData(0, 0.0, 0, 0), InlineData(0.05, 0.0, 7, 9), InlineData(0.05, null, 0, 0)]
    public void ARunSaysWhenItsValuesLookNoisy(double sd, double? declared, int least, int most)
    {
        bool LooksNoisy(int seed)
        {
            var optimizer = new Optimizer(Loops.Square, new() { Seed = seed, NoiseVariance = declared });
            _ = optimizer.Run(NoisyBowl(seed, sd), 80);
            return optimizer.LooksNoisy;
        }

        Assert.InRange(Enumerable.Range(0, 9).Count(LooksNoisy), least, most);
    }

    /// <summary>The true front is x2 = 0, where the objectives sum to one. The luckiest values sum to far less.</summary>
    [Fact]
    public void ANoisyFrontGoesByTheEstimates()
    {
        var noise = new Rng(1);
        var optimizer = new Optimizer(Loops.Square, new() { NoiseVariance = null, Objectives = [Direction.Minimize, Direction.Maximize] });
        foreach (double[] x in new Random(1).Uniform(300).Chunk(2))
        {
            optimizer.Tell(x, [x[0] + (0.1 * noise.Gaussian()), x[0] - 1 - x[1] + (0.1 * noise.Gaussian())]);
        }

        optimizer.Tell([0.5, 0.3], [0.25, -0.55]);
        double[][] points = [.. optimizer.Front.ToArray().Select(place => optimizer.Points.Slice(2 * place, 2).ToArray())];
        var values = new double[2 * points.Length];
        optimizer.GetFrontValues(values);
        Assert.DoesNotContain([0.5, 0.3], points);
        Assert.All(points.Zip(values.Chunk(2)), pair => Assert.InRange(Loops.Distance(pair.Second, [pair.First[0], pair.First[0] - 1 - pair.First[1]]), 0, 0.1));
        Assert.InRange(optimizer.Hypervolume([1, -1]), 0.4, 0.52);
    }

    private static Func<ReadOnlySpan<double>, double> NoisyBowl(int seed, double sd, int sign = 1)
    {
        var noise = new Rng((ulong)seed, stream: 9);
        return x => sign * (Loops.Bowl(x) + (sd * noise.Gaussian()));
    }
}
