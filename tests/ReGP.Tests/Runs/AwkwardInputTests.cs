using ReGP.Acquisition;
using ReGP.Problems;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Runs;

public sealed class AwkwardInputTests
{
    private static readonly Problem Goldstein = Problem.Find("goldstein-price");

    public static TheoryData<Strategy> Strategies => [.. Enum.GetValues<Strategy>()];

    [Theory, InlineData(0), InlineData(1e-12), InlineData(1e-9)]
    public void CoincidentPointsWithOneValueFit(double gap)
    {
        FitSummary summary = Model.Fit([0, 0.3, 0.3 + gap, 0.6, 1], [4, 1, 1, 2, 9], new FitOptions { RelaxationRange = [] }).Summary;
        Assert.Equal([4, 1, 1, 2, 9], summary.RelaxedValues);
        Assert.Equal(0, summary.ConflictingReplicates);
        Assert.True(double.IsFinite(summary.Nll));
    }

    [Fact]
    public void ConflictingReplicatesAreAveragedAndReported()
    {
        FitSummary summary = Model.Fit([0, 0.3, 0.3, 0.6, 1], [4, 1, 2, 2, 9], new FitOptions { RelaxationRange = [] }).Summary;
        Assert.Equal([4, 1.5, 1.5, 2, 9], summary.RelaxedValues);
        Assert.Equal(1, summary.ConflictingReplicates);

        var optimizer = new Optimizer(Square);
        optimizer.Tell(optimizer.Steps(Bowl, 25)[0].X, 7);
        StepSummary step = optimizer.Ask(new double[2]);
        Assert.Equal((StepOutcome.Model, 1), (step.Outcome, step.ConflictingReplicates));
    }

    [Theory, MemberData(nameof(Strategies))]
    public void AConvergedRunWithItsOptimumOnABoundNeverRepeats(Strategy strategy)
    {
        var optimizer = new Optimizer(Square, new() { Strategy = strategy });
        AssertDistinct(optimizer.Steps(x => x[0] + Math.Pow(x[1] - 0.5, 2), 200));
        Assert.InRange(optimizer.Best(), 0, 1e-5);
    }

    [Theory, MemberData(nameof(Strategies))]
    public void WithoutAModelSuggestionsFillTheSpace(Strategy strategy)
    {
        Assert.All([3, double.NaN, double.PositiveInfinity, double.NegativeInfinity], constant =>
        {
            var optimizer = new Optimizer(Square, new() { Strategy = strategy, InitialPoints = 0 });
            List<Evaluation> history = optimizer.Steps(_ => constant, 30);
            Assert.All(history, evaluation => Assert.Equal(StepOutcome.SpaceFilling, evaluation.Step.Outcome));
            Assert.True(history.SelectMany((a, i) => history[..i].Select(b => Distance(a.X, b.X))).Min() > 0.05);
            Assert.Equal(constant == 3, optimizer.TryGetBest(new double[2], out _));
            Assert.Contains(StepOutcome.Model, optimizer.Steps(Bowl, 10)[^3..].Select(evaluation => evaluation.Step.Outcome));
        });
    }

    [Theory, MemberData(nameof(Strategies))]
    public void APlateauThatHoldsTheMinimumIsHarmless(Strategy strategy)
    {
        var optimizer = new Optimizer(Square, new() { Strategy = strategy, InitialPoints = 2 });
        AssertDistinct(optimizer.Steps(x => Math.Max(0.2, Bowl(x)), 70));
        Assert.Equal(0.2, optimizer.Best());
    }

    [Theory, InlineData(Strategy.Auto), InlineData(Strategy.Concentration), InlineData(Strategy.None)]
    public void FailuresSteerTheSearchAway(Strategy strategy) => Assert.All(["goldstein-price", "branin", "hartmann-3"], name =>
    {
        var problem = Problem.Find(name);
        var axis = Space.Scale.Of(problem.Variables[name == "hartmann-3" ? 0 : 1]);
        bool Fails(ReadOnlySpan<double> x) => axis.ToUnit(x[name == "hartmann-3" ? 0 : 1]) > 0.6;
        Assert.All(Enumerable.Range(0, 3), seed =>
        {
            List<Evaluation> history = new Optimizer(problem.Variables, new() { Strategy = strategy, Seed = seed }).Steps(x => Fails(x) ? double.NaN : problem.Evaluate(x), 100);
            Assert.InRange(history[(10 * problem.Variables.Length)..].Average(evaluation => double.IsNaN(evaluation.Value) ? 1 : 0), 0, 0.249);
        });
    });

    [Theory, InlineData(1e50), InlineData(1e300), InlineData(double.MaxValue)]
    public void APenaltyDoesAsWellAsAFailure(double penalty)
    {
        static double Best(double outside) => Median(5, seed => Optimizer.Minimize(x => x[0] > 0.6 ? outside : Bowl(x), Square, 60, new() { Seed = seed }).BestValue);

        Assert.InRange(Best(double.NaN), 0, 1e-7);
        Assert.InRange(Best(penalty), 0, 1e-7);
    }

    [Theory, MemberData(nameof(Strategies))]
    public void ValuesOfAnySizeOverflowNothing(Strategy strategy) => Assert.All([1e-320, 1e-300, 1e300, double.MaxValue], size =>
        AssertDistinct(new Optimizer(Square, new() { Strategy = strategy }).Steps(x => size * Math.Sin(9 * x[0] * x[1]), 45)));

    [Fact]
    public void AFixedVariableChangesNothingElse()
    {
        Optimizer plain = new(Square), padded = new([new(0, 1), new(5, 5), new(0, 1)]);
        Assert.Equal(plain.Steps(Bowl, 40).Select(e => (e.X[0], 5.0, e.X[1])), padded.Steps(x => Bowl([x[0], x[2]]), 40).Select(e => (e.X[0], e.X[1], e.X[2])));
    }

    [Fact]
    public void ExtremeBoundsBehaveAsTheUnitBoxDoes()
    {
        static double[] ToUnit(ReadOnlySpan<double> x) => [x[0] / 2e6, (Math.Log10(x[1]) + 19) / 5];

        Optimizer unit = new(Square), wide = new([new(0, 2e6), new(1e-19, 1e-14, VariableKind.Log)]);
        Expect.Close([.. unit.Steps(Bowl, 8).SelectMany(e => e.X)], [.. wide.Steps(x => Bowl(ToUnit(x)), 8).SelectMany(e => ToUnit(e.X))], 1e-4);
        Assert.InRange(wide.Run(x => Bowl(ToUnit(x)), 30).BestValue, 0, 1e-7);
    }

    [Theory, InlineData(-3.07596, 0.32121, VariableKind.Continuous), InlineData(1e-19, 1e-14, VariableKind.Log), InlineData(1e9, 1e9 + 1e-4, VariableKind.Continuous)]
    public void SuggestionsStayInsideToTheLastBit(double lower, double upper, VariableKind kind)
    {
        List<Evaluation> history = new Optimizer([new(lower, upper, kind), new(lower, upper, kind)]).Steps(x => x[0] - x[1], 60);
        AssertDistinct(history);
        Assert.Equal((lower, upper), (history.Min(e => e.X.Min()), history.Max(e => e.X.Max())));
    }

    [Theory, MemberData(nameof(Strategies))]
    public void ScalingByAPowerOfTwoGivesTheSamePoints(Strategy strategy)
    {
        Optimizer plain = new(Goldstein.Variables, new() { Strategy = strategy }), scaled = new(Goldstein.Variables, new() { Strategy = strategy });
        _ = plain.Steps(Goldstein.Evaluate, 70);
        _ = scaled.Steps(x => 1024 * Goldstein.Evaluate(x), 70);
        Assert.Equal(plain.Points, scaled.Points);
    }

    [Fact]
    public void AnOffsetGivesTheSameQuality() =>
        Assert.Equal(1003, Median(9, seed => Optimizer.Minimize(x => Goldstein.Evaluate(x) + 1000, Goldstein.Variables, 100, new() { Seed = seed }).BestValue), 1e-6);

    [Theory, InlineData(0), InlineData(1e-9)]
    public void AtAnObservationEveryCriterionIsDefined(double offset)
    {
        (double[] points, double[] values) = Repository.OracleData("goldstein-price-30");
        var model = Model.Fit(points, values);
        double[] mean = new double[30], sd = new double[30];
        model.Predict([.. points.Select(x => x + offset)], mean, sd);
        Expect.Close(model.Summary.RelaxedValues, mean, 1e-6);
        Assert.All(sd, s => Assert.InRange(s, 0, 1e-5 * Math.Sqrt(model.Summary.Variance)));
        Assert.All(
            from criterion in new[] { SamplingCriterion.LogImprovement(values.Min()), SamplingCriterion.LowerBound(1), SamplingCriterion.Straddle(1) } from i in Enumerable.Range(0, 30) from s in new[] { 0, sd[i] } select (criterion, i, s),
            point => Assert.True(double.IsFinite(point.criterion.Evaluate(mean[point.i], point.s, out double byMean, out double bySd) + byMean + bySd)));
    }

    [Theory, InlineData(null), InlineData(3)]
    public void ALatticeIsVisitedOnceAndThenExhausted(int? initialPoints)
    {
        var optimizer = new Optimizer([new(0, 3, VariableKind.Integer), new(-2, 1, VariableKind.Integer)], new() { InitialPoints = initialPoints });
        AssertDistinct(optimizer.Steps(Bowl, 16));
        double[] point = [9, 9];
        Assert.Equal(StepOutcome.Exhausted, optimizer.Ask(point).Outcome);
        Assert.Equal([9, 9], point);
    }

    [Fact]
    public void OptimizersSteppedInTurnDoNotDisturbEachOther()
    {
        Optimizer alone = new(Square, new() { Seed = 4 }), first = new(Square, new() { Seed = 4 }), second = new(Square, new() { Seed = 5 });
        _ = alone.Steps(Bowl, 45);
        Assert.Equal(first.Steps(Bowl, 1)[0].X, second.Steps(Bowl, 1)[0].X);
        double[] gaps = [.. Enumerable.Range(1, 44).Select(_ => Distance(first.Steps(Bowl, 1)[0].X, second.Steps(Bowl, 1)[0].X))];

        // Both may try a corner of the box in the same step.
        Assert.All(second.Points[2..].ToArray().Chunk(2).Zip(gaps), step => Assert.True(step.Second > 0 || step.First.All(double.IsInteger)));
        Assert.Equal(alone.Points, first.Points);
    }

    [Fact]
    public void AThousandStepsNeedOnlyTheFirstAllocation()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        var optimizer = new Optimizer(Square, new() { Capacity = 1000 });
        _ = optimizer.Run(Bowl, 1000, limits: new AskLimits { Evaluations = 2 });
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2.5 * 1000 * 1000 * sizeof(double));
        Assert.Equal(1000, optimizer.Points.ToArray().Chunk(2).Select(x => (x[0], x[1])).Distinct().Count());
    }

    [Fact]
    public void BadInputNamesItsCauseAndChangesNothing()
    {
        var optimizer = new Optimizer([new(0, 1), new(0, 5, VariableKind.Integer)]);
        _ = optimizer.Steps(Bowl, 25);
        byte[] before = optimizer.ToBytes();
        Expect.Refused("NaN of variable 1", () => optimizer.Tell([double.NaN, 1], 0));
        Expect.Refused("outside the bounds [0, 1]", () => optimizer.Tell([1.5, 1], 0));
        Expect.Refused("variable 2 is not a whole number", () => optimizer.Tell([0, 1.5], 0));
        Expect.Refused("point has length 1", () => optimizer.Tell([0], 0));
        Expect.Refused("point has length 3", () => optimizer.Ask(new double[3]));
        Expect.Refused("at least 2", () => optimizer.Ask(new double[2], new AskLimits { Evaluations = 0 }));
        Expect.Refused("budget must be from 1 to 9975", () => optimizer.Run(Bowl, 10_000));
        Expect.Refused("10000", () => optimizer.EnsureCapacity(10_001));
        Assert.Equal(before, optimizer.ToBytes());

        Expect.Refused("lower bound 2 is above", () => _ = new Variable(2, 1));
        Expect.Refused("positive lower bound", () => _ = new Variable(0, 1, VariableKind.Log));
        Expect.Refused("must be finite", () => _ = new Variable(0, double.NaN));
        Expect.Refused("limit is 100", () => _ = new Optimizer(new Variable[101]));
        Expect.Refused("Capacity must be from 1 to 10000", () => _ = new Optimizer(Square, new() { Capacity = int.MaxValue }));
    }

    [Fact]
    public void TheLargestDimensionWorks()
    {
        var optimizer = new Optimizer([.. Enumerable.Repeat(new Variable(0, 1), Limits.MaxVariables)], new() { InitialPoints = 30 });
        Assert.Equal(StepOutcome.Model, optimizer.Steps(Bowl, 33)[^1].Step.Outcome);
    }

    private static void AssertDistinct(List<Evaluation> history) => Assert.Equal(history.Count, history.Select(e => (e.X[0], e.X[1])).Distinct().Count());
}
