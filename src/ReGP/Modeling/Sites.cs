using ReGP.Numerics;

namespace ReGP.Modeling;

/// <summary>
/// Observations in the unit box. Replicates merge into one site that holds, for each output, the mean of their finite values and
/// their scatter about it. That is all that a noisy model needs of them, and an interpolant could not take two values at one point.
/// </summary>
internal sealed class Sites(int capacity, int dimension, bool isNoisy, int outputs = 1)
{
    private readonly double[] _points = new double[capacity * dimension];

    // Output by output, each with room for the capacity.
    private readonly double[] _values = new double[outputs * capacity];
    private readonly double[] _scatters = new double[outputs * capacity];
    private readonly int[] _finiteCounts = new int[outputs * capacity];
    private readonly int[] _replicates = new int[capacity];
    private readonly int[] _conflicts = new int[capacity];

    public int Capacity => capacity;

    public int Count { get; private set; }

    /// <summary>The number of observations that they stand for.</summary>
    public int Observations { get; private set; }

    /// <summary>The number of observations that disagreed with an earlier one at the same site, although there is no noise.</summary>
    public int Conflicts { get; private set; }

    /// <summary>One after another.</summary>
    public ReadOnlySpan<double> Points => _points.AsSpan(0, Count * dimension);

    public ReadOnlySpan<double> Values(int output = 0) => _values.AsSpan(output * capacity, Count);

    public ReadOnlySpan<double> Point(int site) => _points.AsSpan(site * dimension, dimension);

    /// <summary>The number of observations that a site stands for.</summary>
    public int Replicates(int site) => _replicates[site];

    /// <summary>The number of finite values in a site's first output, and at least one.</summary>
    public int Weight(int site) => Math.Max(1, _finiteCounts[site]);

    /// <summary>The root of the sum of their squared distances from their mean.</summary>
    public double Scatter(int site) => _scatters[site];

    public void Clear()
    {
        Count = 0;
        Observations = 0;
        Conflicts = 0;
    }

    /// <summary>The later sites move up.</summary>
    public void RemoveAt(int site)
    {
        Observations -= _replicates[site];
        Conflicts -= _conflicts[site];
        Lists.RemoveAt(_points.AsSpan(0, Points.Length), site, dimension);
        Lists.RemoveAt(_replicates.AsSpan(0, Count), site);
        Lists.RemoveAt(_conflicts.AsSpan(0, Count), site);
        for (int k = 0; k < outputs; k++)
        {
            Lists.RemoveAt(_values.AsSpan(k * capacity, Count), site);
            Lists.RemoveAt(_scatters.AsSpan(k * capacity, Count), site);
            Lists.RemoveAt(_finiteCounts.AsSpan(k * capacity, Count), site);
        }

        Count--;
    }

    /// <summary>Adds an observation, with a value for each output, and returns its site.</summary>
    public int Add(ReadOnlySpan<double> point, params ReadOnlySpan<double> values)
    {
        int site = Geometry.IndexOf(_points, Count, point);
        if (site < 0)
        {
            site = Open(point, values);
        }

        bool conflicts = false;
        for (int k = 0; k < outputs; k++)
        {
            int at = (k * capacity) + site;
            if (double.IsFinite(values[k]))
            {
                int count = ++_finiteCounts[at];
                double surprise = count == 1 ? 0 : values[k] - _values[at];
                conflicts |= surprise != 0 && !isNoisy;
                _values[at] = count == 1 ? values[k] : _values[at] + (surprise / count);
                _scatters[at] = double.Hypot(_scatters[at], surprise * Math.Sqrt((count - 1.0) / count));
            }
        }

        _replicates[site]++;
        _conflicts[site] += conflicts ? 1 : 0;
        Observations++;
        Conflicts += conflicts ? 1 : 0;
        return site;
    }

    private int Open(ReadOnlySpan<double> point, ReadOnlySpan<double> values)
    {
        point.CopyTo(_points.AsSpan(Count * dimension));
        for (int k = 0; k < outputs; k++)
        {
            _values[(k * capacity) + Count] = values[k];
            _finiteCounts[(k * capacity) + Count] = 0;
            _scatters[(k * capacity) + Count] = 0;
        }

        _replicates[Count] = 0;
        _conflicts[Count] = 0;
        return Count++;
    }
}
