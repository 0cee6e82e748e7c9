using System.Globalization;
using ReGP.Space;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Runs;

/// <summary>Steps, lists, categories, whole numbers on a log scale, and data beyond the bounds.</summary>
public sealed class VariableTests
{
    private static readonly Variable[] Mixed =
        [new(0, 5, VariableKind.Category), Variable.InSteps(0, 1, 0.05), Variable.OneOf(32, 8, 16, 1000), new(1, 1e6, VariableKind.LogInteger), new(0, 1)];

    private static readonly double[] Offsets = [0.9, 0.2, 1.4, 0.7, 0, 1.1];

    [Theory, InlineData("0", "1", "0.05"), InlineData("-0.3", "0.75", "0.1"), InlineData("20", "90", "5"), InlineData("0.00001", "0.0001", "0.00001")]
    public void StepsAreTheDecimalsThatAPersonWrites(string lower, string upper, string step)
    {
        static decimal Exact(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);
        static double Near(decimal value) => double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

        var optimizer = new Optimizer([Variable.InSteps(Near(Exact(lower)), Near(Exact(upper)), Near(Exact(step)))]);
        Assert.Equal(StopReason.Exhausted, optimizer.Run(x => x[0] * x[0], 100).StopReason);
        IEnumerable<decimal> expected = Enumerable.Range(0, 100).Select(k => Exact(lower) + (k * Exact(step))).Where(value => value <= Exact(upper));
        Assert.Equal(expected.Select(Near), optimizer.Points.ToArray().Order());
    }

    [Theory, InlineData(Strategy.Auto, 90, 1e-3), InlineData(Strategy.Concentration, 150, 0.05)]
    public void EveryKindIsSearchedAtOnce(Strategy strategy, int budget, double regret) =>
        Assert.InRange(Median(5, seed => new Optimizer(Mixed, new() { Seed = seed, Strategy = strategy }).Run(OnMixed, budget).BestValue), 0, regret);

    [Fact]
    public void APointSoFarOutsideThatItsDistanceWouldOverflowIsRefused()
    {
        var optimizer = new Optimizer([new(0, 1)], new() { DataBounds = [new(-1e200, 1e200)] });
        optimizer.Tell([1e99], 1);
        Assert.Contains("1e100 times its range", Assert.Throws<ArgumentException>(() => optimizer.Tell([1e101], 2)).Message);
        Assert.Equal(1, optimizer.Count);
    }

    [Fact]
    public void AllChoicesAreEquallyFarApart()
    {
        var space = new SearchSpace([new Variable(3, 7, VariableKind.Category)]);
        double[] Unit(int choice)
        {
            var unit = new double[space.FreeDimension];
            space.ToUnit([choice], unit);
            return unit;
        }

        Assert.Single((from a in Enumerable.Range(3, 5) from b in Enumerable.Range(3, 5) where a != b select Distance(Unit(a), Unit(b))).Distinct());
    }

    [Fact]
    public void TheStartTriesEveryChoiceEquallyOften()
    {
        var optimizer = new Optimizer(Mixed);
        Assert.All(Enumerable.Range(0, 12).Select(_ => optimizer.Next()[0]).CountBy(choice => choice), count => Assert.Equal(2, count.Value));
    }

    [Fact]
    public void ALocalSearchChangesACategory()
    {
        // Every other variable is right from the start, so only another choice can gain.
        int ByLocalStep(int seed)
        {
            var optimizer = new Optimizer(Mixed, new() { Seed = seed, InitialPoints = 0 });
            optimizer.Tell([2, 0.35, 16, 30, 0.6], OnMixed([2, 0.35, 16, 30, 0.6]));
            return optimizer.Steps(OnMixed, 40).Count(step => step.Step.IsLocal && step.X[0] == 4);
        }

        Assert.True(Median(5, seed => ByLocalStep(seed)) > 0);
    }

    [Fact]
    public void AWholeNumberOnALogScaleIsFoundExactly() => Assert.Equal(0, Median(5, seed =>
        Optimizer.Minimize(x => Math.Pow(Math.Log(x[0] / 30), 2), [new(1, 1e6, VariableKind.LogInteger)], 20, new() { Seed = seed }).BestValue));

    [Fact]
    public void MixedStepsAllocateNothingAndResumeToTheLastBit()
    {
        var options = new OptimizerOptions { Capacity = 70, DataBounds = [new(0, 6), new(0, 1), new(8, 1000), new(1, 1e6), new(-1, 1)] };
        var straight = new Optimizer(Mixed, options);
        straight.Tell([6, 0.5, 8, 10, -1], 3);
        _ = straight.Steps(OnMixed, 30);
        var resumed = (Optimizer)SequentialDesign.FromBytes(straight.ToBytes());
        _ = resumed.Steps(OnMixed, 30);
        var point = new double[Mixed.Length];
        Expect.NoAllocation(() =>
        {
            for (int step = 0; step < 30; step++)
            {
                _ = straight.Ask(point);
                straight.Tell(point, OnMixed(point));
            }
        });
        Assert.Equal(Mixed, resumed.Variables.ToArray());
        Assert.Equal(straight.ToBytes(), resumed.ToBytes());
    }

    [Fact]
    public void DataBeyondTheBoundsInformTheModelAndAreNeverBest()
    {
        var optimizer = new Optimizer([new(0.5, 1), new(0.6, 0.6)], new() { DataBounds = [new(0, 1), new(0, 1)] });
        foreach (double[] x in new Random(1).Uniform(60).Chunk(2))
        {
            optimizer.Tell(x, Bowl(x));
        }

        double[] mean = new double[1], sd = new double[1];
        optimizer.Predict([0.52, 0.6], mean, sd);
        Assert.Equal(0.22 * 0.22, mean[0], 0.01);
        Assert.False(optimizer.TryGetBest(new double[2], out _));
        Assert.Equal([0.5, 0.6], optimizer.Run(Bowl, 4).BestPoint);
        Expect.Refused("outside the bounds", () => optimizer.Tell([1.5, 0.6], 1));
    }

    [Fact]
    public void ImpossibleVariablesAreRefused()
    {
        Expect.Refused("step", () => Variable.InSteps(0, 1, 0));
        Expect.Refused("too fine", () => Variable.InSteps(0, 1, 1e-300));
        Expect.Refused("repeats", () => Variable.OneOf(1, 2, 1));
        Expect.Refused("finite", () => Variable.OneOf(1, double.NaN));
        Expect.Refused("positive", () => _ = new Variable(0, 9, VariableKind.LogInteger));
        Expect.Refused("each choice", () => _ = new Optimizer([new(0, 1e9, VariableKind.Category)]));
        Expect.Refused("category", () => _ = new Optimizer(Mixed, new() { LinearConstraints = [new([1, 1, 0, 0, 0], 0, 1)] }));
    }

    /// <summary>Least, at zero, at (4, 0.35, 16, 30, 0.6).</summary>
    private static double OnMixed(ReadOnlySpan<double> x) =>
        Offsets[(int)x[0]] + Math.Pow(x[1] - 0.35, 2) + (0.02 * Math.Pow(Math.Log(x[2] / 16), 2)) + (0.01 * Math.Pow(Math.Log(x[3] / 30), 2)) + Math.Pow(x[4] - 0.6, 2);
}
