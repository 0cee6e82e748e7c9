using ReGP.Numerics;
using ReGP.Problems;
using static ReGP.Tests.Support.Designs;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Runs;

/// <summary>Pairs of features that users bring together, each with its right outcome.</summary>
public sealed class CombinedFeatureTests : Scratch
{
    private static readonly string[] Variables = ["--var", "a=0:1", "--var", "b=0:1"];

    [Fact]
    public void AGlitchIsLeftUnderARuleThatExcludesNothing() => Assert.InRange(
        Median(9, seed =>
        {
            var optimizer = new Optimizer(Problem.Cube(3, 0, 1), new() { Seed = seed, LinearConstraints = [new([1, 1, 1], double.NegativeInfinity, 5)] });
            _ = optimizer.Run(x => optimizer.Count == 5 ? -999 : Scenarios.Bowl(x), 90);
            return optimizer.Values.ToArray().Where(value => value >= 0).Min();
        }),
        0,
        1e-15);

    /// <summary>On the plane where the sum is 1.2, the bowl is least at 0.4 in each variable.</summary>
    [Fact]
    public void AGlitchIsLeftUnderALimitThatBinds() => Assert.InRange(
        Median(9, seed =>
        {
            var optimizer = new Optimizer(Problem.Cube(3, 0, 1), new() { Seed = seed, Constraints = [AtLeast(1.2)] });
            _ = optimizer.Run(
                (x, outputs) =>
                {
                    outputs[0] = optimizer.Count == 5 ? -999 : Scenarios.Bowl(x);
                    outputs[1] = x[0] + x[1] + x[2];
                },
                90);
            return optimizer.Values.ToArray().Chunk(2).Where(row => row[0] >= 0 && row[1] >= 1.2).Min(row => row[0]);
        }),
        0.03 - 1e-15,
        0.03 + 1e-8);

    [Fact]
    public void AGlitchDoesNotHideAFront() => Assert.InRange(
        Median(5, seed =>
        {
            Optimizer optimizer = new(Problem.Cube(3, 0, 1), new() { Seed = seed, Objectives = new Direction[2] });
            _ = optimizer.Run(
                (x, outputs) =>
                {
                    Zdt1(x, outputs);
                    outputs[1] = optimizer.Count == 8 ? -999 : outputs[1];
                },
                80);
            optimizer.Withdraw(8);
            return optimizer.Hypervolume([1, 1]);
        }),
        0.64,
        2 / 3.0);

    [Fact]
    public void UnderNoiseARuleThatExcludesNothingChangesNeitherTheBestNorTheSuggestion()
    {
        string[] command = ["suggest", Repository.Data("inputs/noisy-bowl.csv"), .. Variables, "--noise-variance", "estimate", "--json"];
        Assert.Equal(Regp(command).Succeeded().Output, Regp([.. command, "--linear", "a+b<=5"]).Succeeded().Output);
    }

    /// <summary>The file's bowl is least at (0.3, 0.6), at every temperature.</summary>
    [Fact]
    public void RowsThatAreAllOutsideTheBoundsStillChooseThePoint()
    {
        Outcome outcome = Regp(["suggest", Repository.Data("inputs/other-temperature.csv"), .. Variables, "--var", "temp=50", "--json"]);
        double[] point = outcome.Json.Numbers("points");
        Assert.InRange(Distance(point, [0.3, 0.6, 50]), 0, 0.05);
        Assert.DoesNotContain("No model", outcome.Error, StringComparison.Ordinal);
    }

    /// <summary>The sum of (x - 0.1)^2 is least at 0.4 where the sum of x must be 1.6.</summary>
    [Fact]
    public void AFlagIsNoWorseThanAFailure()
    {
        static double Regret(int seed, bool flags) => new Optimizer(Problem.Cube(4, 0, 1), new() { Seed = seed, Constraints = flags ? [AtMost(0.5)] : [] }).Run(
            (x, outputs) =>
            {
                bool isOut = x.ToArray().Sum() < 1.6;
                outputs[^1] = isOut ? 1 : 0;
                outputs[0] = isOut && !flags ? double.NaN : x.ToArray().Sum(v => (v - 0.1) * (v - 0.1));
            },
            150).BestValue - 0.36;

        Assert.InRange(Median(21, seed => Regret(seed, flags: true)), 0, Median(21, seed => Regret(seed, flags: false)));
    }

    [Theory, InlineData(1), InlineData(2)]
    public void TheCriterionIsFollowedWithSeveralOutputs(int objectives)
    {
        Optimizer Run(Criterion criterion, double quantile)
        {
            var options = new OptimizerOptions { Objectives = new Direction[objectives], Constraints = objectives == 1 ? [AtMost(0.5)] : [], Criterion = criterion, UcbQuantile = quantile };
            var optimizer = new Optimizer(Problem.Cube(3, 0, 1), options);
            _ = optimizer.Run(Zdt1, 80);
            return optimizer;
        }

        Optimizer[] runs = [Run(Criterion.ExpectedImprovement, 0.1), Run(Criterion.Ucb, 0.1), Run(Criterion.Ucb, 0.4)];
        Assert.Equal(3, runs.Select(run => string.Join(" ", run.Points.ToArray())).Distinct().Count());

        // Alone, the first objective is least at 0.25 where the second is at most 0.5.
        Assert.All(runs, run => Assert.InRange(objectives == 1 ? run.Hypervolume([1]) / 0.75 : run.Hypervolume([1, 1]) * 1.5, 0.96, 1 + 1e-9));
    }

    [Theory, InlineData(1), InlineData(2)]
    public void EveryModelStepReportsTheNoiseThatIsEstimated(int objectives)
    {
        const double noiseSd = 0.02;
        var rng = new Rng(1);
        var optimizer = new Optimizer(Problem.Cube(3, 0, 1), new() { NoiseVariance = null, Objectives = new Direction[objectives], Constraints = [AtLeast(1.2)] });
        List<double> reported = [];
        _ = optimizer.Run(
            (x, outputs) =>
            {
                outputs[0] = Scenarios.Bowl(x) + (noiseSd * rng.Gaussian());
                outputs[1] = x[0];
                outputs[^1] = x[0] + x[1] + x[2];
            },
            150,
            progress: step => reported.AddRange(step.Count > 100 && step.Step.Outcome == StepOutcome.Model ? [Math.Sqrt(step.Step.NoiseVariance)] : []));
        Assert.NotEmpty(reported);
        Assert.DoesNotContain(0, reported);
        Assert.InRange(reported.Order().ElementAt(reported.Count / 2), noiseSd / 1.5, 1.5 * noiseSd);
    }
}
