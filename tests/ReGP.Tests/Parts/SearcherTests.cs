using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Observations;
using ReGP.Search;
using ReGP.Search.Noise;
using ReGP.Surrogates;
using static ReGP.Tests.Support.Designs;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Parts;

/// <summary>The trust region, and each searcher with no other beside it.</summary>
public sealed class SearcherTests
{
    /// <summary>The median row stays 0.1 from the centre, which a step of 0.4 from the best earlier point found.</summary>
    [Fact]
    public void ATrustRegionGrowsWithAGoodStepAndEachMissHalvesThat()
    {
        var rig = new Rig(1);
        Array.ForEach<double[]>([[0.1, 1], [0.4, 2], [0.6, 2], [0.5, 0]], row => rig.Tell([row[0]], [row[1]]));
        TrustRegion region = rig.NewRegion();
        region.MoveTo(3);
        double Reach()
        {
            var shape = new Ellipsoid(rig.Problem.Space);
            Assert.True(region.Gather(rows: 9));
            region.Shape(shape);
            return shape.Radius * shape.InverseMap[0, 0];
        }

        Assert.Equal(Tuning.Growth * 0.4, Reach(), 1e-12);
        _ = rig.Tell([0.45], [1]);
        Assert.Equal(Tuning.Growth * 0.2, Reach(), 1e-12);
        _ = rig.Tell([0.9], [1]);
        Assert.Equal(Tuning.Growth * 0.1, Reach(), 1e-12);
        Assert.Equal((true, false), (region.HasConverged(gain: 0, [0.55]), region.HasConverged(gain: 0.1, [0.55])));

        _ = rig.Tell([0.52], [-1]);
        Assert.False(region.Gather(rows: 9));
        rig.History.Retire(3);
        Assert.Null(region.Centre);
    }

    [Fact]
    public void TheRefinerFindsTheLastDigitsAndThenPasses()
    {
        Rig rig = new Rig(2).Sample(4, x => [1 + Bowl(x)]);
        Follow(rig, NewLocalSearches(rig).Refiner, Source.Refiner, x => [1 + Bowl(x)], most: 80);
        Assert.InRange(rig.History.Told.Count, 5, 83);
        Assert.InRange(rig.History.Front.Values[0], 1, 1 + 1e-13);
    }

    [Fact]
    public void TheRestarterSearchesAnotherBasinUntilItLeads()
    {
        static double[] Wells(double[] x) => [Math.Min(Math.Pow(x[0] - 0.1, 2), (20 * Math.Pow(x[0] - 0.8, 2)) - 0.1)];

        var rig = new Rig(1);
        Array.ForEach([0.1, 0.05, 0.15, 0.6, 0.7, 1], x => rig.Tell([x], Wells([x])));
        Follow(rig, NewLocalSearches(rig).Restarter, Source.Restarter, Wells, most: 3);
        Assert.Equal(0.8, rig.Sites.Point(rig.Standings.Best.Value)[0], Math.Sqrt(0.1 / 20));
    }

    [Fact]
    public void TheAxisSearcherMovesOneVariableToItsBestValley()
    {
        static double[] Sum(double[] x) => [x.Sum(v => Math.Sin(14 * v) + v)];

        Rig rig = new Rig(3).Sample(60, Sum);
        var searcher = new AxisSearcher(rig.Problem.Space, rig.History, rig.Standings, rig.Spread, new AdditiveSurrogate(rig.Engine, rig.Sites, 3, rig.Budget), rig.Gate, rig.Budget);
        Assert.Single(rig.Ask(searcher).Zip(rig.Sites.Point(rig.Standings.Best.Value).ToArray()), pair => pair.First != pair.Second);
        Follow(rig, searcher, Source.Axes, Sum, most: 8);
        Expect.Close(Enumerable.Repeat((Math.Tau - Math.Acos(-1 / 14.0)) / 14, 3), rig.Sites.Point(rig.Standings.Best.Value).ToArray(), 0.1);
    }

    /// <summary>The bowl is least at (0.3, 0.6), and at (0.5, 0.6) under the limit.</summary>
    [Theory, InlineData(true), InlineData(false)]
    public void AGlobalStepGainsAndKeepsToALimit(bool onAllOutputs)
    {
        Rig rig = new Rig(2, new() { Constraints = [AtLeast(0.5)] }).Sample(25, x => [Bowl(x), x[0]]);
        ISearcher searcher = onAllOutputs ? new AllOutputsSearcher(rig.GlobalStepper, default) : new GlobalSearcher(rig.GlobalStepper, rig.Spread, new Treatment(Strategy.None), default);
        double[] point = rig.Ask(searcher);
        Assert.InRange(point[0], 0.5, 1);
        Assert.InRange(Bowl(point), Bowl([0.5, 0.6]), rig.History.Front.Values[0]);
    }

    /// <summary>The front is where the second variable is 0.5, and the largest box of a gap in a straight front is at its middle.</summary>
    [Fact]
    public void TheFrontRefinerFillsAGapAndTheMutatorMovesOneVariable()
    {
        static double[] Outputs(double[] x) => [x[0] + Math.Pow(x[1] - 0.5, 2), 1 - x[0] + Math.Pow(x[1] - 0.5, 2)];

        var rig = new Rig(2, new() { Objectives = new Direction[2] });
        Array.ForEach([.. from a in (double[])[0, 0.2, 0.4, 0.6, 0.8, 1] from b in (double[])[0.1, 0.5, 0.9] select new[] { a, b }], x => rig.Tell(x, Outputs(x)));
        double[] filled = rig.Ask(new FrontRefiner(rig.NewRegion(isOnFront: true), rig.LocalStepper, rig.Standings.Front, objectives: 2));
        Expect.Close([0.1, 0.5], [filled[0] % 0.2, filled[1]], 0.04);

        double[] mutant = rig.Ask(new FrontMutator(rig.History, rig.Standings.Front, rig.Gate, dimension: 2));
        Assert.Contains(rig.Standings.Front.Members.ToArray(), site => rig.Sites.Point(site).ToArray().Zip(mutant).Count(pair => pair.First != pair.Second) == 1);
    }

    [Fact]
    public void TheStarterBeginsAtTheCentreAndTheFillerKeepsAway()
    {
        var rig = new Rig(2);
        var starter = new Starter(rig.Problem, rig.History, rig.Standings, rig.Gate, seed: 0);
        Assert.Equal([0.5, 0.5], rig.Ask(starter));
        _ = rig.Tell([1, 0.2], [0]);
        Assert.InRange(rig.Ask(starter)[0], 1 - Tuning.LongestFirstMove, 1 - Tuning.ShortestFirstMove);

        var filler = new SpaceFiller(rig.Problem, rig.History, rig.Budget, design: [0.9, 0.9, 0.1, 0.3]);
        Assert.Equal([0.1, 0.3], rig.Ask(filler));
        Assert.InRange(Distance(rig.Ask(filler), [1, 0.2]), 0.8, 2);
    }

    /// <summary>Lower is better and the limit is at 0.5, but the luckiest observation is one at 0.45 that was measured inside.</summary>
    [Fact]
    public void TheRecommenderPassesOverALuckyPoint()
    {
        var noise = new Numerics.Rng(2);
        Rig rig = new Rig(1, new() { NoiseVariance = null, Constraints = [AtLeast(0.5)] }).Sample(80, x => [x[0] + (0.02 * noise.Gaussian()), x[0] + (0.02 * noise.Gaussian())]);
        Assert.Equal(rig.Tell([0.45], [0.42, 0.51]), rig.Standings.Best);
        var recommender = new Recommender(rig.Problem, rig.History, rig.Standings, rig.Models, rig.Acquisition, rig.Polisher, rig.Gate, rig.Budget, new(rig.Problem));
        var point = new double[1];
        Optimum optimum = recommender.Recommend(point);
        Assert.InRange(point[0], 0.5, 0.55);
        Assert.Equal(point[0], optimum.Value, 3 * optimum.StandardError);
        Assert.InRange(optimum.StandardError, 0.001, 0.02);
    }

    private static (Refiner Refiner, Restarter Restarter) NewLocalSearches(Rig rig)
    {
        var spent = new SpentSites(rig.Sites);
        TrustRegion restarts = rig.NewRegion();
        var restarter = new Restarter(restarts, rig.LocalStepper, rig.History, rig.Standings, rig.Isolation, spent, rig.Budget);
        return (new Refiner(rig.NewRegion(), rig.LocalStepper, rig.History, rig.Standings, spent, restarts), restarter);
    }

    /// <summary>Evaluates a searcher's points until it passes, or there are so many.</summary>
    private static void Follow(Rig rig, ISearcher searcher, Source source, Func<double[], double[]> function, int most)
    {
        var point = new double[rig.Problem.Dimension];
        for (int step = 0; step < most && searcher.Suggest(rig.Rng, point) is not null; step++)
        {
            _ = rig.Tell(point, function(point), source);
        }
    }
}
