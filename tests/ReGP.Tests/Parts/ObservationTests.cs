using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates;
using static ReGP.Tests.Support.Designs;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Parts;

/// <summary>What is read off the observations, without a model.</summary>
public sealed class ObservationTests
{
    [Fact]
    public void ASiteKeepsItsSlotAndTheNextTakesOneThatIsVacant()
    {
        var sites = new Sites(capacity: 4, dimension: 1, noiseVariance: 0);
        List<int> vacated = [];
        sites.Vacated += vacated.Add;
        Assert.Equal([0, 1, 2, 1], ((double[])[0.1, 0.2, 0.3, 0.2]).Select(x => sites.Add([x], x)));

        sites.Remove(1);
        _ = sites.Points.Nearest([0.21], out int nearest);
        Assert.Equal((2, 0.3, 2), (nearest, sites.Point(2)[0], sites.Observations));
        Assert.Equal(1, sites.Add([0.4], 7));
        Assert.Equal([0, 2, 1], sites.Live.ToArray());
        Assert.Equal((1, 7, 1), (Assert.Single(vacated), sites.Values()[1], sites.Replicates(1)));
    }

    [Fact]
    public void TheRankingHasEqualsInTheirOrderAndPenaltiesAndFailuresLast()
    {
        var rig = new Rig(1);
        double[] values = [double.NaN, 3, 1e50, 1, 3, 2];
        int[] sites = [.. values.Select((value, i) => rig.Tell([i / 10.0], [value]))];
        Assert.Equal([3, 5, 1, 4, 2, 0], rig.Ranking.Order.ToArray());
        Assert.Equal([1, 2, 3, 3], rig.Ranking.Keys.ToArray());
        Assert.Equal([0, 2], sites.Where(rig.Ranking.HasFailed));
    }

    [Fact]
    public void MeritGoesByViolationAndThenByValue()
    {
        var rig = new Rig(1, new() { Constraints = [AtMost(0)] });
        double[][] worstFirst = [[double.NaN, double.NaN], [-9, double.NaN], [-8, 5], [7, 1], [6, 1], [9, -1], [8, 0]];
        foreach ((int i, double[] outputs) in worstFirst.Index())
        {
            int site = rig.Tell([i / 10.0], outputs);
            Assert.Equal(i == 0 ? null : site, rig.Standings.Best);
            Assert.Equal((i >= 5, i is >= 2 and < 5), (rig.Standings[site].IsFeasible, rig.Standings.BreaksLimit(site)));
        }
    }

    [Theory, InlineData(0.1, true), InlineData(-998.0, false)]
    public void ASuspectIsAnOutlierOnlyIfTheSiteBesideItDisagrees(double beside, bool isOutlier)
    {
        Rig rig = new Rig(2).Sample(10, x => [Bowl(x)]);
        Assert.Null(rig.Outliers.Suspect);
        int site = rig.Tell([0.5, 0.5], [-999]);
        Assert.Equal((site, site), (rig.Outliers.Suspect, rig.Standings.Best));

        double[] check = rig.Ask(new Search.OutlierCheck(rig.Problem, rig.History, rig.Outliers, rig.Gate));
        Assert.Equal(Outliers.Beside, Distance(check, [0.5, 0.5]), 1e-12);
        _ = rig.Tell(check, [beside]);
        Assert.Equal((null, isOutlier, !isOutlier), (rig.Outliers.Suspect, rig.Outliers.Holds(site), rig.Standings.Best == site));
    }

    [Fact]
    public void IsolationAndVoronoiWeightsFollowSitesAsTheyComeAndGo()
    {
        var random = new Random(3);
        var rig = new Rig(2, new() { NoiseVariance = 1 });
        VoronoiWeights NewWeights() => new(rig.Sites, rig.Budget, 2, new Rng(0));
        VoronoiWeights weights = NewWeights();
        for (int step = 0; step < 150; step++)
        {
            // On a coarse lattice, so that replicates change the values of their sites.
            _ = rig.Tell([random.Next(6) / 5.0, random.Next(6) / 5.0], [random.NextDouble()]);
            if (step % 3 == 2)
            {
                rig.History.Retire(rig.Sites.Live[random.Next(rig.Sites.Count)]);
                rig.Update();
            }

            int[] live = rig.Sites.Live.ToArray();
            double ToBetter(int site) => live.Where(other => rig.Sites.Values()[other] < rig.Sites.Values()[site])
                .Select(other => Distance(rig.Sites.Point(site).ToArray(), rig.Sites.Point(other).ToArray())).DefaultIfEmpty(double.PositiveInfinity).Min();
            Assert.Equal(live.Select(ToBetter), live.Select(site => rig.Isolation[site]));
            Assert.Equal(NewWeights().Count(), weights.Count());
        }
    }

    [Fact]
    public void TheSpreadSetSeesOnlyTheBestOfAClusterAndTheClusterIsRetiredFirst()
    {
        var rig = new Rig(1);
        double[] places = [0.9, 0.1, 0.5001, 0.5003, 0.500301, 0.5, 0.7, 0.3, 1, 0];
        Array.ForEach(places, x => rig.Tell([x], [Math.Abs(x - 0.5)]));
        Assert.Equal([0, 0.1, 0.3, 0.5, 0.7, 0.9, 1], rig.Spread.Choose(rig.Spread.Count).ToArray().Select(site => places[site]).Order());
        Assert.Equal(0.500301, places[new Usefulness(rig.Problem, rig.History, rig.Standings, rig.Isolation).LeastUseful()]);
    }

    [Fact]
    public void RoundingCellsExistOnlyOnceAPointHasComeTwice()
    {
        var rig = new Rig(1);
        var cells = new RoundingCells(rig.Problem, rig.Sites);
        Array.ForEach([0.1, 0.2, 0.6], x => rig.Tell([x], [x]));
        cells.Update();
        Assert.False(cells.WouldRepeat([0.63]));

        _ = rig.Tell([0.1], [0.1]);
        cells.Update();
        Assert.Equal((true, false), (cells.WouldRepeat([0.63]), cells.WouldRepeat([0.67])));
    }
}
