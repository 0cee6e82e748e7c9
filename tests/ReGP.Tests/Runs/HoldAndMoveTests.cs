namespace ReGP.Tests.Runs;

/// <summary>Held variables and largest moves, in runs that are live and that are not.</summary>
public sealed class HoldAndMoveTests
{
    /// <summary>The best first variable is the second.</summary>
    private static double Ridge(ReadOnlySpan<double> x) => Math.Pow(x[0] - x[1], 2) + x[1];

    [Fact]
    public void OtherLoadsInformANewOne()
    {
        var optimizer = new Optimizer(Loops.Square);
        foreach (double load in (double[])[0.1, 0.9, 0.3, 0.7])
        {
            optimizer.Hold(1, load);
            Assert.All(optimizer.Steps(Ridge, 8), evaluation => Assert.Equal(load, evaluation.X[1]));
        }

        var best = new double[2];
        optimizer.Hold(1, 0.5);
        Assert.True(optimizer.TryGetBest(best, out double value));
        Assert.Equal(0.5, best[1]);
        Assert.Equal(0.5, best[0], tolerance: 0.05);
        Assert.Equal(0.5, value, tolerance: 0.05);

        optimizer.Hold(1, double.NaN);
        _ = optimizer.Steps(Ridge, 30);
        Assert.InRange(optimizer.Best(), 0, 1e-3);
    }

    [Fact]
    public void AnAskSaysIfTheRulesLeaveNoPoint()
    {
        var optimizer = new Optimizer(Loops.Square, new() { LinearConstraints = [new([1, 1], 1.5, 2)] });
        optimizer.Hold(1, 0.2);
        Assert.Contains("held values", Assert.Throws<InvalidOperationException>(optimizer.Next).Message, StringComparison.Ordinal);
        optimizer.Hold(1, 0.8);
        Assert.InRange(optimizer.Next()[0], 0.7 - 1e-12, 1);
    }

    [Fact]
    public void SmallMovesStillReachTheMinimum()
    {
        var optimizer = new Optimizer(Loops.Square, new() { MaxMoves = [0.05, 0.05] });
        optimizer.Tell([0.95, 0.05], Loops.Bowl([0.95, 0.05]));
        _ = optimizer.Steps(Loops.Bowl, 150);
        Assert.InRange(optimizer.Best(), 0, 1e-5);
    }

    [Fact]
    public void BadValuesAreRefused()
    {
        var optimizer = new Optimizer([new(0, 1), new(0, 3, VariableKind.Category)]);
        Expect.Refused("no variable 2", () => optimizer.Hold(2, 0));
        Expect.Refused("cannot be held at 1.5", () => optimizer.Hold(0, 1.5));
        Expect.Refused("cannot be held at 0.5", () => optimizer.Hold(1, 0.5));
        Expect.Refused("must be positive", () => _ = new Optimizer(Loops.Square, new() { MaxMoves = [0, 1] }));
        Expect.Refused("there are 2 variables", () => _ = new Optimizer(Loops.Square, new() { MaxMoves = [1] }));
        Expect.Refused("is a category", () => _ = new Optimizer(optimizer.Variables.ToArray(), new() { MaxMoves = [1, 1] }));
    }

    /// <summary>Holds and moves are exact, nothing is allocated, and neither a snapshot nor a query leaves a trace.</summary>
    [Theory, InlineData(false), InlineData(true)]
    public void TheyCombineWithEveryOtherFeature(bool live) => Assert.All(Enumerable.Range(1000, 60), seed =>
    {
        var mixture = new Combination(seed);
        OptimizerOptions options = mixture.Options with
        {
            Live = live,
            CandidateList = live ? null : mixture.Options.CandidateList,
            Objectives = live ? [mixture.Options.Objectives[0]] : mixture.Options.Objectives,
            MaxMoves = [.. mixture.Variables.Select(variable => variable.Kind == VariableKind.Category ? double.PositiveInfinity : (0.3 * (variable.Upper - variable.Lower)) + 1e-9)],
        };
        List<double[]> resumed = Play(mixture, options, optimizer => (Optimizer)SequentialDesign.FromBytes(optimizer.ToBytes(), clock: null, options.Admits), out _);
        Assert.Equal(resumed, Play(mixture, options, Queried, out long allocated));
        Assert.Equal(0, allocated);
    });

    private static Optimizer Queried(Optimizer optimizer)
    {
        _ = optimizer.Options.Objectives.Count == 1 && optimizer.TryGetBest(new double[optimizer.Variables.Length], out _);
        return optimizer;
    }

    /// <summary>The start meets every rule of a mixture. The last variable is held and released in turn, unless a rule weighs it.</summary>
    private static List<double[]> Play(Combination mixture, OptimizerOptions options, Func<Optimizer, Optimizer> beforeAsk, out long allocated)
    {
        var optimizer = new Optimizer(mixture.Variables, options with { Capacity = options.Forgetting == Forgetting.Nothing && !options.Live ? 64 : 24 });
        List<double[]> points = [[0.55, 0.275, .. mixture.Variables.Skip(2).Select(variable => variable.Lower)]];
        optimizer.Tell(points[0], new double[optimizer.OutputCount]);
        (int last, allocated) = (mixture.Variables.Length - 1, 0);
        for (int step = 1; step < 40; step++)
        {
            double held = last < 2 ? double.NaN : ((double[])[double.NaN, mixture.Variables[last].Lower, double.NaN, points[step / 2][last]])[step / 5 % 4];
            allocated += Expect.AllocatedBy(() => optimizer.Hold(last, held));
            optimizer = beforeAsk(optimizer);
            var point = new double[last + 1];
            StepOutcome outcome = default;
            allocated += Expect.AllocatedBy(() => outcome = optimizer.Ask(point, mixture.Limits).Outcome);
            if (outcome == StepOutcome.Exhausted && options.CandidateList is not null)
            {
                break;
            }

            // A variable that is absent, or was, has no move.
            Assert.All(point.Index().Where(own => !double.IsNaN(own.Item)), own => Assert.True(
                own.Index == last && !double.IsNaN(held) ? own.Item == held : !(Math.Abs(own.Item - points[^1][own.Index]) > options.MaxMoves[own.Index])));
            Assert.DoesNotContain(double.NaN, mixture.Variables[last].Parent is null ? point : point[..last]);
            Assert.True(options.Admits?.Invoke(point) != false);
            double[] outputs = mixture.Evaluate(point, step, mixture.Outputs)[^optimizer.OutputCount..];
            allocated += Expect.AllocatedBy(() => optimizer.Tell(point, outputs));
            points.Add(point);
        }

        return points;
    }
}
