using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Observations;

/// <summary>
/// The sites that tell most about the box: the most isolated, up to a bound. The cluster that a local search leaves would
/// cost time, and would shorten the lengths until the model saw nothing else. Failures that look like chance are left out too.
/// </summary>
/// <param name="sites">The observations.</param>
/// <param name="ranking">Their order.</param>
/// <param name="isolation">Their distances.</param>
/// <param name="grain">The least isolation that counts.</param>
/// <param name="mostRows">The bound.</param>
internal sealed class SpreadSet(Sites sites, Ranking ranking, Isolation isolation, double grain, int mostRows) : IWorkingSet
{
    private readonly int[] _chosen = new int[sites.Capacity];
    private readonly double[] _sorted = new double[sites.Capacity];
    private readonly double[] _keys = new double[mostRows];
    private int _usable;

    public int Count => Math.Min(mostRows, GatherIsolated());

    public ReadOnlySpan<double> Keys => _keys.AsSpan(0, _usable);

    public double Grain => grain;

    public ReadOnlySpan<int> Choose(int most)
    {
        int candidates = GatherIsolated();
        for (int i = 0; i < candidates; i++)
        {
            _sorted[i] = -isolation[_chosen[i]];
        }

        double leastIsolation = -Sample.AtRank(_sorted.AsSpan(0, candidates), most - 1);
        int count = 0;
        _usable = 0;
        for (int i = 0; i < candidates && count < most; i++)
        {
            int site = _chosen[i];
            if (isolation[site] < leastIsolation || IsChance(site))
            {
                continue;
            }

            _chosen[count++] = site;
            if (!ranking.HasFailed(site))
            {
                _keys[_usable++] = sites.Values()[site];
            }
        }

        return _chosen.AsSpan(0, count);
    }

    /// <summary>A failure whose nearest site is among the better half. Failures come last, so the keys of the chosen sites are known by then.</summary>
    private bool IsChance(int site) => ranking.HasFailed(site) && _usable > 0 && sites.Values()[NearestTo(site)] <= Sample.Quantile(Keys, 0.5);

    private int NearestTo(int site)
    {
        int nearest = site;
        double least = double.PositiveInfinity;
        ReadOnlySpan<double> squares = sites.Points.SquaredDistances(sites.Point(site));
        foreach (int other in sites.Live)
        {
            if (other != site && squares[other] < least)
            {
                least = squares[other];
                nearest = other;
            }
        }

        return nearest;
    }

    private int GatherIsolated()
    {
        int count = 0;
        foreach (int site in ranking.Order)
        {
            if (isolation.IsSpread(site))
            {
                _chosen[count++] = site;
            }
        }

        return count;
    }
}
