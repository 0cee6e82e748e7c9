using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Surrogates;

/// <summary>The share of the box nearest to each site, counted on a fixed uniform sample and updated as sites come.</summary>
internal sealed class VoronoiWeights
{
    public const int SampleSize = 2048;

    /// <summary>The share of a time limit after which further sites wait for the next count, and weigh nothing until then.</summary>
    private const double Latest = 0.15;

    /// <summary>The owner of a sample point whose site has left.</summary>
    private const int Orphan = -1;

    private readonly Sites _sites;
    private readonly WorkBudget _budget;
    private readonly double[] _sample;
    private readonly double[] _distances = new double[SampleSize];
    private readonly int[] _owners = new int[SampleSize];
    private readonly int[] _counts;
    private readonly bool[] _isSeen;
    private readonly int _dimension;

    public VoronoiWeights(Sites sites, WorkBudget budget, int dimension, Rng rng)
    {
        _sites = sites;
        _budget = budget;
        _dimension = dimension;
        _sample = new double[SampleSize * dimension];
        _counts = new int[sites.Capacity];
        _isSeen = new bool[sites.Capacity];
        rng.Fill(_sample);
        Array.Fill(_distances, double.PositiveInfinity);
        sites.Vacated += Release;
    }

    /// <summary>The sample points nearest to each site.</summary>
    public ReadOnlySpan<int> Count()
    {
        bool hasTime = true;
        foreach (int site in _sites.Live)
        {
            if (hasTime && !_isSeen[site])
            {
                Claim(site);
                hasTime = _budget.Used < Latest;
            }
        }

        Array.Clear(_counts);
        for (int k = 0; k < SampleSize; k++)
        {
            if (_owners[k] == Orphan)
            {
                _distances[k] = _sites.Points.Nearest(_sample.AsSpan(k * _dimension, _dimension), out _owners[k]);
            }

            _counts[_owners[k]]++;
        }

        return _counts;
    }

    private void Claim(int site)
    {
        ReadOnlySpan<double> point = _sites.Point(site);
        _isSeen[site] = true;
        for (int k = 0; k < SampleSize; k++)
        {
            double distance = Geometry.SquaredDistance(point, _sample.AsSpan(k * _dimension));
            if (distance < _distances[k] && _owners[k] != Orphan)
            {
                _distances[k] = distance;
                _owners[k] = site;
            }
        }
    }

    private void Release(int site)
    {
        _isSeen[site] = false;
        foreach (ref int owner in _owners.AsSpan())
        {
            owner = owner == site ? Orphan : owner;
        }
    }
}
