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
    public void RelaxationCutsTheErrorOnG10ToAThird() => Assert.True(MedianError("g10-c6", Strategy.Concentration, 200) <= MedianError("g10-c6", Strategy.None, 200) / 3);

    [Fact]
    public void RelaxationGainsOnLogGoldsteinPriceAsThePaperFinds() =>
        Assert.True(MedianError("log-goldstein-price", Strategy.Concentration, 300) < MedianError("log-goldstein-price", Strategy.None, 300) / 1.5);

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

    private static double MedianError(string name, Strategy strategy, int budget)
    {
        var problem = Problem.Find(name);
        var difference = new SymmetricDifference(problem, problem.Level.Value);
        return Median(3, seed =>
        {
            var estimator = new LevelSetEstimator(problem.Variables, problem.Level.Value, new() { Strategy = strategy, Seed = seed });
            _ = estimator.Steps(problem.Evaluate, budget);
            return difference.Of(estimator);
        });
    }
}
