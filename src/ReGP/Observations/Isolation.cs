using ReGP.Numerics;

namespace ReGP.Observations;

/// <summary>
/// Each site's distance to the nearest better one. It is large at the bottom of a basin and where the box is little known,
/// and tiny for all the steps of a converged search but its last. Of equal sites the earlier is the better.
/// </summary>
internal sealed class Isolation(History history, Ranking ranking)
{
    private readonly double[] _distances = new double[history.Sites.Capacity];
    private readonly int[] _nearest = new int[history.Sites.Capacity];

    // The keys from which the distances were found.
    private readonly double[] _keys = new double[history.Sites.Capacity];
    private int _count;

    public double this[int site] => _distances[site];

    /// <summary>Takes in the new sites. It starts again if an old one has changed its value.</summary>
    public void Update()
    {
        for (int site = 0; site < _count; site++)
        {
            if (_keys[site] != KeyOf(site))
            {
                Reset();
            }
        }

        while (_count < history.Sites.Count)
        {
            _keys[_count] = KeyOf(_count);
            Compare(_count++);
        }
    }

    public void Reset() => _count = 0;

    /// <summary>Follows the history, once a site has left it.</summary>
    public void Forget(int site)
    {
        if (site >= _count)
        {
            return;
        }

        Lists.RemoveAt(_distances.AsSpan(0, _count), site);
        Lists.RemoveAt(_nearest.AsSpan(0, _count), site);
        Lists.RemoveAt(_keys.AsSpan(0, _count--), site);
        foreach (ref int nearest in _nearest.AsSpan(0, _count))
        {
            nearest = nearest == site ? History.Retired : nearest - (nearest > site ? 1 : 0);
        }

        for (int other = 0; other < _count; other++)
        {
            if (_nearest[other] == History.Retired)
            {
                Compare(other);
            }
        }
    }

    private double KeyOf(int site) => ranking.IsGlitch(site) ? double.PositiveInfinity : ranking.Goal.Key(ranking.Values[site]);

    /// <summary>Finds a site's distance anew, and shortens those of the sites that it beats.</summary>
    private void Compare(int site)
    {
        ReadOnlySpan<double> point = history.Sites.Point(site);
        _distances[site] = double.PositiveInfinity;
        _nearest[site] = site;
        for (int other = 0; other < _count; other++)
        {
            bool isBeaten = _keys[other] < _keys[site] || (_keys[other] == _keys[site] && other < site);
            (int worse, int better) = isBeaten ? (site, other) : (other, site);
            double distance = history.Space.Separation(point, history.Sites.Point(other));
            if (distance < _distances[worse] && other != site)
            {
                _distances[worse] = distance;
                _nearest[worse] = better;
            }
        }
    }
}
