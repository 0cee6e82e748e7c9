using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Search;
using static ReGP.Tests.Support.Designs;

namespace ReGP.Tests.Parts;

public sealed class SchedulerTests
{
    [Theory, InlineData(false, 0.5, 0.3, 0), InlineData(true, 0.5, 0, 0.5)]
    public void WhileNothingPaysEachGetsTheShareOfItsFloor(bool isLimited, double refiner, double free, double limited)
    {
        Source[] turns = Turns(isLimited, budget: null, [
            new(Source.Refiner, new(Free: 5, Limited: 5), new Offering()),
            new(Source.Axes, new(Free: 3), new Offering()),
            new(Source.Spread, new(Free: 2), new Offering()),
            new(Source.Relaxed, new(Free: 7, Limited: 7), new Offering(passes: true)),
            new(Source.AllOutputs, new(Limited: 5), new Offering())])[40..];
        double ShareOf(Source source) => turns.Average(turn => turn == source ? 1.0 : 0);

        Expect.Close([refiner, free, limited], [ShareOf(Source.Refiner), ShareOf(Source.Axes), ShareOf(Source.AllOutputs)], 0.06);
    }

    [Fact]
    public void TheLastStepsOfABudgetGoToTheRefiner()
    {
        Source[] turns = Turns(isLimited: false, budget: 100, [new(Source.Refiner, new(Free: 1e-9), new Offering()), new(Source.Axes, new(Free: 1), new Offering())]);

        // Three results come before the first turn.
        Assert.Equal(Enumerable.Range(100 - 3 - Tuning.Endgame, Tuning.Endgame), Enumerable.Range(0, turns.Length).Where(i => turns[i] == Source.Refiner));
    }

    [Fact]
    public void AStepEarnsTheRootOfItsShareOfTheRecentGain()
    {
        var rig = new Rig(1, new() { Constraints = [AtMost(0)] });
        (Source Source, double[] Outputs)[] steps = [(Source.User, [0, 5]), (Source.Restarter, [10, 0]), (Source.User, [7, 0]), (Source.Axes, [6, 0]), (Source.Spread, [-5, 1])];
        Assert.All(steps.Index(), step => Assert.Equal(step.Index, rig.Tell([step.Index / 10.0], step.Item.Outputs, step.Item.Source)));
        var payoffs = new Payoffs(rig.Problem, rig.History, rig.Standings);
        payoffs.Update();

        // The first feasible point earns in full, and the gain from 7 to 6 is a quarter of that from 10.
        Expect.Close([Tuning.PayoffRate, Tuning.PayoffRate / 2, 0], [payoffs[Source.Restarter], payoffs[Source.Axes], payoffs[Source.Spread]], 1e-12);
    }

    /// <summary>Who chooses each point of a run in one variable, in which no step gains anything.</summary>
    private static Source[] Turns(bool isLimited, int? budget, Arm[] arms)
    {
        var rig = new Rig(1, new() { Constraints = [AtMost(0)] });
        var scheduler = new Scheduler(arms, rig.Problem, rig.History, rig.Standings, rig.Isolation, rig.Budget, budget);
        List<Source> turns = [];
        for (int step = 0; step < 180; step++)
        {
            Source source = step < 3 ? Source.User : scheduler.Suggest(rig.Rng, new double[1]).Value.Source;
            _ = rig.Tell([step / 180.0], [step, isLimited && step > 0 ? 1 : 0], source);
            turns.Add(source);
        }

        return [.. turns[3..]];
    }

    private sealed class Offering(bool passes = false) : ISearcher
    {
        public Suggestion? Suggest(Rng rng, Span<double> unit) => passes ? null : Suggestion.Unmodelled;
    }
}
