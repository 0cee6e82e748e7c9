using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Surrogates;

/// <summary>The share of the box nearest to each site, counted on a fixed uniform sample and updated as sites come.</summary>
internal sealed class VoronoiWeights
{
    public const int SampleSize = 2048;

    private readonly double[] _sample, _distances = new double[SampleSize];
    private readonly int[] _owners = new int[SampleSize], _counts;
    private readonly int _dimension;
    private int _seen;

    public VoronoiWeights(int capacity, int dimension, Rng rng)
    {
        (_dimension, _sample, _counts) = (dimension, new double[SampleSize * dimension], new int[capacity]);
        rng.Fill(_sample);
        Array.Fill(_distances, double.PositiveInfinity);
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
                    (_distances[k], _owners[k]) = (distance, _seen);
                }
            }
        }

        return _counts;
    }
}
