using ReGP.Numerics;

namespace ReGP.Modeling;

/// <summary>
/// Observations in the unit box. Replicates merge into one site that holds, for each output, the mean of their finite values and
/// their scatter about it. That is all that a noisy model needs of them, and an interpolant could not take two values at one point.
/// </summary>
/// <remarks>
/// A site is named by its slot, which it keeps until it leaves. A vacant slot looks like a failure far outside the box, so a search for the
/// nearest or the best can scan all slots.
/// </remarks>
internal sealed class Sites(int capacity, int dimension, bool isNoisy, int outputs = 1)
{
    /// <summary>Each coordinate of a vacant slot. Its square is finite in any metric.</summary>
    private const double FarAway = 1e100;

    private readonly double[] _points = new double[capacity * dimension];
    private readonly int[] _live = new int[capacity];
    private readonly long[] _arrivals = new long[capacity];

    // Output by output, each with room for the capacity.
    private readonly double[] _values = new double[outputs * capacity];
    private readonly double[] _scatters = new double[outputs * capacity];
    private readonly int[] _finiteCounts = new int[outputs * capacity];
    private readonly int[] _replicates = new int[capacity];
    private readonly int[] _conflicts = new int[capacity];
    private long _opened;

    /// <summary>Tells whoever keeps something for each slot that a site has left one.</summary>
    public event Action<int>? Vacated;

    public int Capacity => capacity;

    public int Count { get; private set; }

    /// <summary>The slots that have ever been in use come before this one.</summary>
    public int Slots { get; private set; }

    /// <summary>The sites, in the order in which they came.</summary>
    public ReadOnlySpan<int> Live => _live.AsSpan(0, Count);

    /// <summary>The number of observations that they stand for.</summary>
    public int Observations { get; private set; }

    /// <summary>The number of observations that disagreed with an earlier one at the same site, although there is no noise.</summary>
    public int Conflicts { get; private set; }

    /// <summary>Those of all slots, one after another.</summary>
    public ReadOnlySpan<double> Points => _points.AsSpan(0, Slots * dimension);

    public ReadOnlySpan<double> Values(int output = 0) => _values.AsSpan(output * capacity, Slots);

    public ReadOnlySpan<double> Point(int site) => _points.AsSpan(site * dimension, dimension);

    public bool IsVacant(int slot) => _replicates[slot] == 0;

    public bool CameBefore(int site, int other) => _arrivals[site] < _arrivals[other];

    /// <summary>The number of observations that a site stands for.</summary>
    public int Replicates(int site) => _replicates[site];

    /// <summary>The number of finite values in a site's first output, and at least one.</summary>
    public int Weight(int site) => Math.Max(1, _finiteCounts[site]);

    /// <summary>The root of the sum of their squared distances from their mean.</summary>
    public double Scatter(int site) => _scatters[site];

    public void Remove(int site)
    {
        Observations -= _replicates[site];
        Conflicts -= _conflicts[site];
        int place = 0;
        while (_live[place] != site)
        {
            place++;
        }

        Lists.RemoveAt(_live.AsSpan(0, Count--), place);
        Vacate(site);
        Vacated?.Invoke(site);
    }

    /// <summary>Adds an observation, with a value for each output, and returns its site. A new site takes the first vacant slot.</summary>
    public int Add(ReadOnlySpan<double> point, params ReadOnlySpan<double> values) => Add(point, values, firstSlot: 0);

    /// <summary>The same, but a new site takes the first vacant slot from a given one on.</summary>
    public int Add(ReadOnlySpan<double> point, ReadOnlySpan<double> values, int firstSlot)
    {
        int site = Geometry.IndexOf(_points, Slots, point);
        if (site < 0)
        {
            site = Open(point, values, firstSlot);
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

    private int Open(ReadOnlySpan<double> point, ReadOnlySpan<double> values, int slot)
    {
        while (slot < capacity && !IsVacant(slot))
        {
            slot++;
        }

        Check.That(slot < capacity, null, $"There is no slot for an observation.");
        while (Slots <= slot)
        {
            Vacate(Slots++);
        }

        point.CopyTo(_points.AsSpan(slot * dimension));
        for (int k = 0; k < outputs; k++)
        {
            _values[(k * capacity) + slot] = values[k];
        }

        _arrivals[slot] = _opened++;
        _live[Count++] = slot;
        return slot;
    }

    private void Vacate(int slot)
    {
        _points.AsSpan(slot * dimension, dimension).Fill(FarAway);
        for (int k = 0; k < outputs; k++)
        {
            _values[(k * capacity) + slot] = double.PositiveInfinity;
            _finiteCounts[(k * capacity) + slot] = 0;
            _scatters[(k * capacity) + slot] = 0;
        }

        _replicates[slot] = 0;
        _conflicts[slot] = 0;
    }
}
