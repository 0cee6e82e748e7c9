using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Observations;

/// <summary>
/// Tells which site the models would miss least. A site's use is its <see cref="Isolation"/> over its distance from the best, so those
/// that stay are spread at every scale around the best point, and each other basin keeps its bottom.
/// </summary>
internal sealed class Usefulness(Problem problem, History history, Standings standings, Isolation isolation)
{
    /// <summary>What a point of the front gains. No other site's use comes near it.</summary>
    private const double FrontBonus = 1e3;

    private readonly Sites _sites = history.Sites;

    /// <summary>There must be a site. The best is chosen only if it is alone.</summary>
    public int LeastUseful()
    {
        standings.Update();
        ReadOnlySpan<int> live = _sites.Live;
        if (standings.Best is not int best)
        {
            return live[0];
        }

        isolation.Update();
        int chosen = live[^1];
        double least = double.PositiveInfinity;
        ReadOnlySpan<double> squares = _sites.Points.SquaredDistances(_sites.Point(best));
        int recent = live.Length / Tuning.RecentOneIn;
        foreach (int site in live[Math.Min(standings.ScaleSites, recent)..^recent])
        {
            double use = UseOf(site, squares[site]);
            if (use < least)
            {
                least = use;
                chosen = site;
            }
        }

        return chosen;
    }

    private double UseOf(int site, double squareFromBest)
    {
        // No one point is the best of a front, or of a level set.
        bool hasOneBest = problem.Objectives == 1 && problem.Goal.Level is null;
        double distance = hasOneBest ? Math.Sqrt(squareFromBest) + Geometry.SamePoint : 1;
        return (isolation[site] / distance) + (history.Front.Holds(history.FirstTold(site)) ? FrontBonus : 0);
    }
}
