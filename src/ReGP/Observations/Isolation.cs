using ReGP.Modeling;
using ReGP.Space;

namespace ReGP.Observations;

/// <summary>
/// Each site's distance to the nearest better one. It is large at the bottom of a basin and where the box is little known,
/// and tiny for all the steps of a converged search but its last. Of equal sites the earlier is the better.
/// </summary>
internal sealed class Isolation
{
    private readonly SearchSpace _space;
    private readonly Sites _sites;
    private readonly Standings _standings;
    private readonly double _squaredGrain;
    private readonly double[] _squares;
    private readonly int[] _nearest;
    private readonly bool[] _hasChanged;

    // The merit from which each distance was found; null where it must be found anew.
    private readonly Merit?[] _merits;

    public Isolation(SearchSpace space, Sites sites, Standings standings)
    {
        _space = space;
        _sites = sites;
        _standings = standings;
        _squaredGrain = space.Grain * space.Grain;
        _squares = new double[sites.Capacity];
        _nearest = new int[sites.Capacity];
        _hasChanged = new bool[sites.Capacity];
        _merits = new Merit?[sites.Capacity];
        sites.Vacated += Invalidate;
    }

    public double this[int site] => Math.Sqrt(_squares[site]);

    /// <summary>Whether a site is at least a <see cref="SearchSpace.Grain"/> from any better one, and so counts in a search of the whole box.</summary>
    public bool IsSpread(int site) => _squares[site] >= _squaredGrain;

    /// <summary>Follows the standings, which must be up to date.</summary>
    public void Update()
    {
        foreach (int site in _sites.Live)
        {
            _hasChanged[site] = _merits[site] is Merit known && known != _standings[site];
        }

        foreach (int site in _sites.Live)
        {
            if (_merits[site] is not null && (_hasChanged[site] || _hasChanged[_nearest[site]]))
            {
                _merits[site] = null;
            }
        }

        foreach (int site in _sites.Live)
        {
            if (_merits[site] is null)
            {
                Compare(site);
            }
        }
    }

    /// <summary>Drops a site's distance, and those that were measured to it.</summary>
    private void Invalidate(int site)
    {
        _merits[site] = null;
        foreach (int other in _sites.Live)
        {
            _merits[other] = _nearest[other] == site ? null : _merits[other];
        }
    }

    /// <summary>Finds a site's distance anew, and shortens those of the sites that it beats.</summary>
    private void Compare(int site)
    {
        ReadOnlySpan<double> point = _sites.Point(site);
        Merit merit = _standings[site];
        _merits[site] = merit;
        _squares[site] = double.PositiveInfinity;
        _nearest[site] = site;
        ReadOnlySpan<double> squares = _sites.Points.SquaredDistances(point);
        foreach (int other in _sites.Live)
        {
            // Most are too far to matter to either.
            if (squares[other] >= _squares[site] && squares[other] >= _squares[other])
            {
                continue;
            }

            bool isBeaten = _standings[other].IsBetterThan(merit) || (!merit.IsBetterThan(_standings[other]) && _sites.CameBefore(other, site));
            (int worse, int better) = isBeaten ? (site, other) : (other, site);
            double square = _space.SquaredSeparation(point, _sites.Point(other), squares[other]);
            if (square < _squares[worse] && other != site)
            {
                _squares[worse] = square;
                _nearest[worse] = better;
            }
        }
    }
}
