using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Surrogates;

/// <summary>The share of the box nearest to each site, counted on a fixed uniform sample and updated as sites come.</summary>
internal sealed class VoronoiWeights
{
    public const int SampleSize = 2048;

    private readonly double[] _sample;
    private readonly double[] _distances = new double[SampleSize];
    private readonly int[] _owners = new int[SampleSize];
    private readonly int[] _counts;
    private readonly int _dimension;
    private int _seen;

    public VoronoiWeights(int capacity, int dimension, Rng rng)
    {
        _dimension = dimension;
        _sample = new double[SampleSize * dimension];
        _counts = new int[capacity];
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

    /// <summary>The sample points nearest to each site.</summary>
    public ReadOnlySpan<int> Count(Sites sites)
    {
        for (; _seen < sites.Count; _seen++)
        {
            ReadOnlySpan<double> point = sites.Point(_seen);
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
