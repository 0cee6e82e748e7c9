using ReGP.Numerics;

namespace ReGP.Observations;

/// <summary>
/// Tells which site the models would miss least. A site's use is its <see cref="Isolation"/> over its distance from the best, so those
/// that stay are spread at every scale around the best point, and each other basin keeps its bottom.
/// </summary>
internal sealed class Usefulness(History history, Ranking ranking, Isolation isolation)
{
    /// <summary>The latest of every so many sites stay, since a search that is under way needs them wherever they are.</summary>
    private const int RecentOneIn = 5;

    /// <summary>What a point of the front gains. No other site's use comes near it.</summary>
    private const double FrontBonus = 1e3;

    private readonly bool[] _isOnFront = new bool[history.Sites.Capacity];

    /// <summary>There must be a site. The best is chosen only if it is alone.</summary>
    public int LeastUseful()
    {
        ranking.Update();
        if (ranking.Keys.IsEmpty)
        {
            return 0;
        }

        isolation.Update();
        MarkFront();
        int count = history.Sites.Count;
        int chosen = count - 1;
        double least = double.PositiveInfinity;
        for (int site = 0; site < count - (count / RecentOneIn); site++)
        {
            double use = UseOf(site);
            if (use < least)
            {
                least = use;
                chosen = site;
            }
        }

        return chosen;
    }

    private double UseOf(int site)
    {
        double bonus = _isOnFront[site] ? FrontBonus : 0;
        if (history.Objectives > 1 || ranking.Goal.Level is not null)
        {
            // No one point is the best.
            return bonus + isolation[site];
        }

        double distance = Math.Sqrt(Geometry.SquaredDistance(history.Sites.Point(site), history.Sites.Point(ranking.Order[0])));
        return bonus + (isolation[site] / (distance + Geometry.SamePoint));
    }

    private void MarkFront()
    {
        Array.Clear(_isOnFront);
        foreach (int member in history.Front.Members)
        {
            if (history.SiteOf(member) != History.Retired)
            {
                _isOnFront[history.SiteOf(member)] = true;
            }
        }
    }
}
