using ReGP.Numerics;

namespace ReGP.Modeling;

/// <summary>
/// Observations in the unit box. An interpolant cannot take two values at one point, so without noise
/// replicates merge into one site that holds the mean of their finite values.
/// </summary>
internal sealed class Sites(int capacity, int dimension, bool mergeReplicates)
{
    private readonly double[] _points = new double[capacity * dimension], _values = new double[capacity];
    private readonly int[] _finiteCounts = new int[capacity];

    public int Count { get; private set; }

    /// <summary>The number of observations that disagreed with an earlier one at the same site.</summary>
    public int Conflicts { get; private set; }

    public ReadOnlySpan<double> Values => _values.AsSpan(0, Count);

    public ReadOnlySpan<double> Point(int site) => _points.AsSpan(site * dimension, dimension);

    /// <summary>Adds an observation and returns its site.</summary>
    public int Add(ReadOnlySpan<double> point, double value)
    {
        int site = mergeReplicates ? Geometry.IndexOf(_points, Count, point) : -1;
        if (site < 0)
        {
            site = Count++;
            point.CopyTo(_points.AsSpan(site * dimension));
            _values[site] = value;
        }

        Conflicts += value != _values[site] ? 1 : 0;
        if (double.IsFinite(value))
        {
            int count = ++_finiteCounts[site];
            _values[site] = count == 1 ? value : _values[site] + ((value - _values[site]) / count);
        }

        return site;
    }
}
