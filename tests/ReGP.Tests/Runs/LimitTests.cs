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

    [Theory, InlineData(25), InlineData(60)]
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
}
