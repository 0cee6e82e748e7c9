using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Surrogates;

/// <summary>The share of the box nearest to each site, counted on a fixed uniform sample and updated as sites come.</summary>
internal sealed class VoronoiWeights
{
    public const int SampleSize = 2048;

    /// <summary>The share of a time limit after which further sites wait for the next count, and weigh nothing until then.</summary>
    private const double Deadline = 0.15;

    private readonly Sites _sites;
    private readonly WorkBudget _budget;
    private readonly double[] _sample;
    private readonly double[] _distances = new double[SampleSize];
    private readonly int[] _owners = new int[SampleSize];
    private readonly int[] _counts;
    private readonly int _dimension;
    private int _seen;

    public VoronoiWeights(Sites sites, WorkBudget budget, int dimension, Rng rng)
    {
        _sites = sites;
        _budget = budget;
        _dimension = dimension;
        _sample = new double[SampleSize * dimension];
        _counts = new int[sites.Capacity];
        rng.Fill(_sample);
        Reset();
    }

    /// <summary>Forgets the sites.</summary>
    public void Reset()
    {
        _seen = 0;
        Array.Fill(_distances, double.PositiveInfinity);
        Array.Clear(_owners);
        Array.Clear(_counts);
        _counts[0] = SampleSize;
    }

    /// <summary>Follows the history, once a site has left it.</summary>
    public void Forget(int site)
    {
        if (site >= _seen)
        {
            return;
        }

        if (--_seen == 0)
        {
            Reset();
            return;
        }

        Lists.RemoveAt(_counts, site, spare: 0);
        for (int k = 0; k < SampleSize; k++)
        {
            if (_owners[k] == site)
            {
                _distances[k] = Geometry.Nearest(_sites.Points[..(_seen * _dimension)], _sample.AsSpan(k * _dimension, _dimension), out _owners[k]);
                _counts[_owners[k]]++;
            }
            else if (_owners[k] > site)
            {
                _owners[k]--;
            }
        }
    }

    /// <summary>The sample points nearest to each site.</summary>
    public ReadOnlySpan<int> Count()
    {
        for (int first = _seen; _seen < _sites.Count && (_seen == first || _budget.Used < Deadline); _seen++)
        {
            ReadOnlySpan<double> point = _sites.Point(_seen);
            for (int k = 0; k < SampleSize; k++)
            {
                double distance = Geometry.SquaredDistance(point, _sample.AsSpan(k * _dimension));
                if (distance < _distances[k])
                {
                    _counts[_owners[k]]--;
                    _counts[_seen]++;
                    _distances[k] = distance;
                    _owners[k] = _seen;
                }
            }
        }

        return _counts;
    }
}
