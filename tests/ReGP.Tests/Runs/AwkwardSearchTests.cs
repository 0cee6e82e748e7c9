using ReGP.Problems;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Runs;

/// <summary>What users of other optimizers reported. Each figure is the median of 21 seeds.</summary>
public sealed class AwkwardSearchTests
{
    private const int Seeds = 21;

    public static TheoryData<bool> Shapes => [true, false];

    [Theory, MemberData(nameof(Shapes))]
    public void ABudgetUnderTenForEachVariableIsFarBetterThanRandom(bool quadratic) =>
        Assert.InRange(Median(Seeds, seed => Scenarios.AgainstRandomSearch(Shape(quadratic), 30, 100, seed)), 0, 0.01);

    [Theory, MemberData(nameof(Shapes))]
    public void AGoodPointToldFirstIsImproved(bool quadratic) => Assert.InRange(Median(Seeds, seed => Scenarios.FromAGoodPoint(Shape(quadratic), seed)), 0, 0.01);

    [Fact]
    public void RoundingToADialRepeatsLittle() => Assert.InRange(Median(Seeds, seed => Scenarios.RepeatsOnADial(u => Math.Round(20 * u) / 20, seed)), 0, 0.149);

    [Fact]
    public void ADialThatIsCoarserAtOneEndRepeatsLittle() =>
        Assert.InRange(Median(Seeds, seed => Scenarios.RepeatsOnADial(u => Math.Pow(Math.Round(20 * Math.Sqrt(u)) / 20, 2), seed)), 0, 0.149);

    [Fact]
    public void AReplicateMadeOnPurposeCostsNoPrecision() => Assert.InRange(Median(Seeds, seed =>
    {
        Optimizer optimizer = Scenarios.InCube(3, seed);
        Evaluation first = optimizer.Steps(Scenarios.Cup, 4)[0];
        optimizer.Tell(first.X, first.Value);
        optimizer.Tell(first.X, first.Value);
        return optimizer.Run(Scenarios.Cup, 80).BestValue;
    }), 0, 1e-8);

    [Theory, InlineData(true, 0.1), InlineData(true, 0.25), InlineData(false, 0.25)]
    public void CrashesAtRandomAreDiscounted(bool quadratic, double share) =>
        Assert.InRange(Median(Seeds, seed => Scenarios.WithRandomCrashes(Shape(quadratic), share, seed)), 0, 1e-6);

    [Theory, InlineData(double.NaN), InlineData(1e3), InlineData(1e50)]
    public void AnOptimumOnTheEdgeOfAFailingRegionIsReached(double outside) => Assert.InRange(Median(Seeds, seed => Scenarios.OnTheEdge(outside, seed)), 0, 0.02);

    [Theory, InlineData(true, 5, -999), InlineData(false, 0, -999), InlineData(false, 8, -1), InlineData(false, 14, -0.5), InlineData(false, 5, -1e30)]
    public void AGlitchIsLeft(bool quadratic, int index, double glitch) =>
        Assert.InRange(Median(Seeds, seed => Scenarios.WithAGlitch(Shape(quadratic), index, glitch, seed)), 0, 1e-4);

    [Fact]
    public void ANarrowWellIsNotTakenForAGlitch() => Assert.InRange(Median(Seeds, seed =>
    {
        static double Well(ReadOnlySpan<double> x) => x[0] - (1000 * Math.Exp(-Scenarios.Bowl(x) / 1e-3));

        Optimizer optimizer = Scenarios.InCube(3, seed);
        Array.ForEach([.. new Random(seed).Uniform(30).Chunk(3), [0.32, 0.28, 0.31]], x => optimizer.Tell(x, Well(x)));
        return optimizer.Run(Well, 60).BestValue;
    }), -1000, -999);

    [Theory, InlineData(Strategy.Auto, 0.0), InlineData(Strategy.Auto, 1e-6), InlineData(Strategy.Spatial, 0.0)]
    public void AWithdrawnObservationIsGoneFromEverything(Strategy strategy, double noiseVariance)
    {
        var optimizer = new Optimizer(Square, new() { Strategy = strategy, NoiseVariance = noiseVariance });
        double[] mean = new double[1], sd = new double[1];
        List<Evaluation> history = optimizer.Steps(x => optimizer.Count == 5 ? -999 : Bowl(x), 30);
        optimizer.Predict(history[5].X, mean, sd);
        Expect.Refused("no observation at index 30", () => optimizer.Withdraw(30));
        Expect.Refused("no observation at index -1", () => optimizer.Withdraw(-1));

        optimizer.Withdraw(5);
        history.RemoveAt(5);
        Assert.Equal(history.Select(e => e.Value), optimizer.Values.ToArray());
        Assert.Equal(history.SelectMany(e => e.X), optimizer.Points.ToArray());

        var resumed = SequentialDesign.FromBytes(optimizer.ToBytes());
        Assert.Equal(resumed.Steps(Bowl, 30).SelectMany(e => e.X), optimizer.Steps(Bowl, 30).SelectMany(e => e.X));
        Assert.InRange(optimizer.Best(), -1e-3, 1e-3);
    }

    [Fact]
    public void APredictionFollowsACorrectedValue()
    {
        var optimizer = new Optimizer(Square, new() { Strategy = Strategy.None });
        double[] x = optimizer.Steps(Bowl, 10)[9].X, mean = new double[1], sd = new double[1];
        optimizer.Predict(x, mean, sd);
        optimizer.Withdraw(9);
        optimizer.Tell(x, 5);
        optimizer.Predict(x, mean, sd);
        Assert.Equal(5, mean[0], 1e-6);
    }

    [Theory, InlineData(0, 0.1, VariableKind.Continuous), InlineData(1000.1, 1000.3, VariableKind.Continuous), InlineData(1e-5, 0.1, VariableKind.Log)]
    public void ABoundInSinglePrecisionIsTheBound(double lower, double upper, VariableKind kind)
    {
        var optimizer = new Optimizer([new(lower, upper, kind), new(lower, upper, kind)]);
        for (int step = 0; step < 40; step++)
        {
            double[] x = [.. optimizer.Next().Select(value => (double)(float)value)];
            optimizer.Tell(x, x[0] - x[1]);
        }

        Assert.True(optimizer.Pending.IsEmpty);
        Assert.Equal([Math.Max(lower, (float)lower), Math.Min(upper, (float)upper)], [optimizer.Points.ToArray().Min(), optimizer.Points.ToArray().Max()]);
        Expect.Refused("outside the bounds", () => optimizer.Tell([lower, upper * 1.001], 0));
    }

    [Fact]
    public void WithNoiseALatticeIsRepeatedAndBeatsPlainReplication()
    {
        (bool Optimizer, bool Replication)[] runs = [.. Enumerable.Range(0, 100).Select(Scenarios.OnANoisyLattice)];
        Assert.True(runs.Count(run => run.Optimizer) > runs.Count(run => run.Replication));
    }

    [Fact]
    public void WithNoiseALatticeIsExhaustedOnlyWhileAllOfItIsPending()
    {
        var optimizer = new Optimizer([new(0, 2, VariableKind.Integer)], new() { NoiseVariance = 1 });
        Assert.Equal(20, optimizer.Run(_ => 7, 20).Evaluations);
        Assert.Equal([0.0, 1, 2], Enumerable.Range(0, 3).Select(_ => optimizer.Next()[0]).Order());
        Assert.Equal(StepOutcome.Exhausted, optimizer.Ask(new double[1]).Outcome);
    }

    private static Func<ReadOnlySpan<double>, double> Shape(bool quadratic) => quadratic ? Scenarios.Bowl : Scenarios.Cup;
}
