using ReGP.Problems;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Runs;

public sealed class LevelSetTests
{
    [Theory, InlineData(Strategy.Auto), InlineData(Strategy.None), InlineData(Strategy.Constant), InlineData(Strategy.Concentration)]
    public void TheAreaOfAnEllipseIsLearnt(Strategy strategy)
    {
        var estimator = new LevelSetEstimator(Square, 0.05, new() { Strategy = strategy });
        _ = estimator.Steps(Bowl, 60);
        double[] points = [.. Sobol.Points(1 << 14, 2).SelectMany(x => x)], probability = new double[1 << 14];
        estimator.Probability(points, probability);
        Expect.Close(Math.PI * 0.05 / Math.Sqrt(2), probability.Average(), 0.02);
        Expect.NoAllocation(() => estimator.Probability(points, probability));
    }

    [Fact]
    public void RelaxationCutsTheErrorOnG10ToAThird()
    {
        var problem = Problem.Find("g10-c6");
        var difference = new SymmetricDifference(problem, 0);
        double Error(Strategy strategy) => Median(3, seed =>
        {
            var estimator = new LevelSetEstimator(problem.Variables, 0, new() { Strategy = strategy, Seed = seed });
            _ = estimator.Steps(problem.Evaluate, 200);
            return difference.Of(estimator);
        });

        Assert.True(Error(Strategy.Concentration) <= Error(Strategy.None) / 3);
    }

    [Fact]
    public void ARangeOfInterestMayBeOffCentre()
    {
        var estimator = new LevelSetEstimator(Square, 0.2, new() { RangeOfInterest = new(0.19, 0.4) });
        Assert.All(estimator.Steps(Bowl, 60)[20..], evaluation => Assert.Equal(StepOutcome.Model, evaluation.Step.Outcome));
        var probability = new double[2];
        estimator.Probability([0.73, 0.6, 0.77, 0.6], probability);
        Expect.Close([1, 0], probability, 0.05);
    }

    [Fact]
    public void FailuresCountAsOutsideTheSet()
    {
        var estimator = new LevelSetEstimator(Square, 0.05);
        _ = estimator.Steps(x => x[0] > 0.7 ? double.NaN : Bowl(x), 60);
        var probability = new double[2];
        estimator.Probability([0.3, 0.6, 0.9, 0.6], probability);
        Expect.Close([1, 0], probability, 0.05);
    }

    [Fact]
    public void MisuseIsRefused()
    {
        Expect.Refused("level must be finite", () => _ = new LevelSetEstimator(Square, double.NaN));
        Expect.Refused("does not hold the level", () => _ = new LevelSetEstimator(Square, 5, new() { RangeOfInterest = new(0, 1) }));
        Expect.Refused("not for level sets", () => _ = new LevelSetEstimator(Square, 0, new() { Strategy = Strategy.Power }));
        _ = Assert.Throws<InvalidOperationException>(() => new LevelSetEstimator(Square, 0).Probability([0, 0], new double[1]));
    }
}
