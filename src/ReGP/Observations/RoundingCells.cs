using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Observations;

/// <summary>
/// A guess at how finely the user can set each variable. One who rounds each suggestion to a dial soon tells a point twice.
/// From then on each site has a cell, half as wide each way as the gaps between the nearest values that were told, and no
/// suggestion falls in one. Where nothing is rounded those gaps shrink as a search closes in, so a replicate does no harm.
/// </summary>
internal sealed class RoundingCells(Problem problem, Sites sites)
{
    /// <summary>The gaps on each side of a value among which the least is taken. More would miss a dial that is coarser at one end.</summary>
    private const int GapsEachSide = 2;

    private readonly int _dimension = problem.Dimension;
    private readonly double[] _halfWidths = new double[sites.Capacity * problem.Dimension];
    private readonly double[] _levels = new double[sites.Capacity];
    private readonly int[] _order = new int[sites.Capacity];
    private readonly int[] _levelOf = new int[sites.Capacity];

    private bool HasRepeats => !problem.IsNoisy && !problem.IsListed && sites.Observations > sites.Count;

    public void Update()
    {
        for (int axis = 0; axis < _dimension && HasRepeats; axis++)
        {
            ReadOnlySpan<double> levels = FindLevels(axis);
            foreach (int site in sites.Live)
            {
                // A site that has come back has a wider cell than its neighbours suggest.
                _halfWidths[(site * _dimension) + axis] = sites.Replicates(site) * LeastGap(levels, _levelOf[site]) / 2;
            }
        }
    }

    /// <summary>Whether the user would round a point to a site.</summary>
    public bool WouldRepeat(ReadOnlySpan<double> point)
    {
        foreach (int site in HasRepeats ? sites.Live : [])
        {
            if (Covers(site, point))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Zero if there is only one level.</summary>
    private static double LeastGap(ReadOnlySpan<double> levels, int around)
    {
        double least = levels[^1] - levels[0];
        for (int i = Math.Max(1, around - GapsEachSide + 1); i <= Math.Min(levels.Length - 1, around + GapsEachSide); i++)
        {
            least = Math.Min(least, levels[i] - levels[i - 1]);
        }

        return least;
    }

    private bool Covers(int site, ReadOnlySpan<double> point)
    {
        ReadOnlySpan<double> centre = sites.Point(site);
        for (int j = 0; j < _dimension; j++)
        {
            if (Math.Abs(point[j] - centre[j]) > _halfWidths[(site * _dimension) + j])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The distinct values of a coordinate, sorted. It notes which is each site's.</summary>
    private ReadOnlySpan<double> FindLevels(int axis)
    {
        for (int i = 0; i < sites.Count; i++)
        {
            _order[i] = sites.Live[i];
            _levels[i] = sites.Point(_order[i])[axis];
        }

        Sample.Sort(_levels.AsSpan(0, sites.Count), _order);
        int count = 0;
        for (int i = 0; i < sites.Count; i++)
        {
            if (count == 0 || _levels[i] - _levels[count - 1] > Geometry.SamePoint)
            {
                _levels[count++] = _levels[i];
            }

            _levelOf[_order[i]] = count - 1;
        }

        return _levels.AsSpan(0, count);
    }
}
