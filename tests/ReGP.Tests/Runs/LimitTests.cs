using ReGP.Problems;

namespace ReGP.Tests.Runs;

public sealed class LimitTests
{
    private static readonly Problem Rosenbrock = Problem.Find("rosenbrock-4");

    [Theory, InlineData(2, 0.0), InlineData(5, 0.0), InlineData(30, 0.0), InlineData(2, null), InlineData(30, null)]
    public void AnEffortLimitHoldsAndRepeats(int evaluations, double? noise)
    {
        List<Evaluation> Run() => new Optimizer(Rosenbrock.Variables, new() { NoiseVariance = noise }).Steps(Rosenbrock.Evaluate, 80, new AskLimits { Evaluations = evaluations });

        List<Evaluation> history = Run();
        Assert.All(history[40..], evaluation => Assert.InRange(evaluation.Step.LikelihoodEvaluations, evaluation.Step.Outcome == StepOutcome.Model ? 1 : 0, evaluations));
        Assert.InRange(history[40..].Count(evaluation => evaluation.Step.Outcome == StepOutcome.Model), 30, 40);
        Assert.Equal(history.SelectMany(evaluation => evaluation.X), Run().SelectMany(evaluation => evaluation.X));
        Assert.True(evaluations > 5 || history.Any(evaluation => evaluation.Step.Cuts.HasFlag(StepCuts.Fit)));
    }

    [Fact]
    public void TheTightestEffortLimitStillLearns() => Assert.InRange(RegretTests.Regret("goldstein-price", 100, new(), new AskLimits { Evaluations = 2 }), -1e-9, 1e-3);

    [Theory, InlineData(20), InlineData(30)]
    public void ADeadlineHoldsOnAnInjectedClockAndSaysWhatItCut(int milliseconds)
    {
        var clock = new TickingClock();
        var optimizer = new Optimizer(Rosenbrock.Variables, new() { Clock = clock });
        var limits = new AskLimits { Time = TimeSpan.FromMilliseconds(milliseconds) };
        _ = optimizer.Steps(Rosenbrock.Evaluate, 60);
        List<StepSummary> steps = [];
        for (int step = 0; step < 30; step++)
        {
            long start = clock.GetTimestamp();
            steps.Add(optimizer.Steps(Rosenbrock.Evaluate, 1, limits)[0].Step);
            Assert.InRange(clock.GetTimestamp() - start, 0, 1.25 * milliseconds);
        }

        // The searcher that needs no model has about one turn in fifteen.
        Assert.InRange(steps.Count(step => step.Outcome == StepOutcome.Model), 26, 30);
        Assert.Contains(steps, step => step.Cuts.HasFlag(StepCuts.Maximization));
    }

    [Fact]
    public void ADeadlineHoldsWhereEachCandidateIsCostly()
    {
        const int limit = 1000;
        var clock = new ManualClock();
        Optimizer optimizer = WithSlowRule(clock);
        long[] times = [.. Enumerable.Range(0, 200).Select(_ => TimeOfStep(optimizer, clock, TimeSpan.FromMicroseconds(limit)))];
        Assert.InRange(times.Count(time => time > 1.05 * limit), 0, 2);
        Assert.InRange(optimizer.Best(), 0, 1e-6);

        Optimizer free = WithSlowRule(clock);
        Assert.InRange(Enumerable.Range(0, 200).Count(_ => TimeOfStep(free, clock, null) > 1.05 * limit), 50, 200);
    }

    [Fact]
    public void TheLeastStepIsThatOfARunWithNoTimeAndLeavesTheRunAlone()
    {
        var clock = new ManualClock();
        Optimizer optimizer = WithSlowRule(clock);
        byte[] before = optimizer.ToBytes();
        double least = optimizer.MeasureLeastStep().TotalMicroseconds;
        Assert.Equal(before, optimizer.ToBytes());

        long[] times = [.. Enumerable.Range(0, 200).Select(_ => TimeOfStep(optimizer, clock, TimeSpan.Zero)).Order()];
        Assert.InRange(least, times[100], 2 * times[^1]);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(4), InlineData(5), InlineData(6)]
    public void AnyCombinationCanBeRehearsed(int seed)
    {
        var combination = new Combination(seed);
        var optimizer = new Optimizer(combination.Variables, combination.Options with { Clock = new TickingClock() });
        Assert.InRange(optimizer.MeasureLeastStep(), TimeSpan.FromMilliseconds(3), TimeSpan.FromSeconds(1));
        Assert.Equal(0, optimizer.Count);
    }

    [Fact]
    public void AGenerousDeadlineChangesNothing()
    {
        Optimizer free = new(Loops.Square), timed = new(Loops.Square, new() { Clock = new TickingClock() });
        _ = free.Steps(Loops.Bowl, 50);
        Assert.All(timed.Steps(Loops.Bowl, 50, new AskLimits { Time = TimeSpan.FromDays(1) }), evaluation => Assert.Equal(StepCuts.None, evaluation.Step.Cuts));
        Assert.Equal(free.Points, timed.Points);
    }

    [Fact]
    public void WithNoTimeAtAllASmallModelStillImproves()
    {
        var optimizer = new Optimizer(Loops.Square, new() { Clock = new TickingClock() });
        StepSummary last = optimizer.Steps(Loops.Bowl, 80, new AskLimits { Time = TimeSpan.Zero })[^1].Step;
        Assert.True(last.Cuts.HasFlag(StepCuts.Observations | StepCuts.Maximization));
        Assert.InRange(optimizer.Best(), 0, 1e-4);
    }

    /// <summary>All of its time passes in the callback.</summary>
    private static Optimizer WithSlowRule(ManualClock clock) => new(Loops.Square, new()
    {
        Clock = clock,
        Admits = x =>
        {
            clock.Now += 20;
            return x[0] + x[1] < 1.6;
        },
    });

    private static long TimeOfStep(Optimizer optimizer, ManualClock clock, TimeSpan? limit)
    {
        long start = clock.Now;
        _ = optimizer.Steps(Loops.Bowl, 1, new AskLimits { Time = limit });
        return clock.Now - start;
    }
}
