using ReGP.Numerics;

namespace ReGP.Modeling;

/// <summary>
/// Observations in the unit box. Replicates merge into one site that holds, for each output, the mean of their finite values, weighed
/// by any variances that came with them, and their scatter about it. That is all that a noisy model needs of them, and an
/// interpolant could not take two values at one point.
/// </summary>
/// <remarks>
/// A site is named by its slot, which it keeps until it leaves. A vacant slot looks like a failure far outside the box, so a search for the
/// nearest or the best can scan all slots.
/// </remarks>
/// <param name="capacity">The number of slots.</param>
/// <param name="dimension">The coordinates of a point.</param>
/// <param name="noiseVariance">That of a first output that comes without one. Zero if there is no noise, and null if it is unknown.</param>
/// <param name="outputs">The values of an observation.</param>
internal sealed class Sites(int capacity, int dimension, double? noiseVariance, int outputs = 1)
{
    /// <summary>No site counts as more than this many times as noisy as is typical, or as precise, so that a covariance stays in range.</summary>
    private const double GreatestShare = 1e12;

    private readonly double[] _points = new double[capacity * dimension];
    private readonly int[] _live = new int[capacity];
    private readonly long[] _arrivals = new long[capacity];

    // Output by output, each with room for the capacity.
    private readonly double[] _values = new double[outputs * capacity];
    private readonly double[] _scatters = new double[outputs * capacity];
    private readonly double[] _variances = new double[outputs * capacity];
    private readonly int[] _finiteCounts = new int[outputs * capacity];
    private readonly int[] _replicates = new int[capacity];
    private readonly int[] _conflicts = new int[capacity];
    private long _opened;

    /// <summary>Tells whoever keeps something for each slot that a site has left one.</summary>
    public event Action<int>? Vacated;

    public int Capacity => capacity;

    public int Count { get; private set; }

    /// <summary>The slots that have ever been in use come before this one.</summary>
    public int Slots => Points.Count;

    /// <summary>The sites, in the order in which they came.</summary>
    public ReadOnlySpan<int> Live => _live.AsSpan(0, Count);

    /// <summary>The number of observations that they stand for.</summary>
    public int Observations { get; private set; }

    /// <summary>The number of observations that disagreed with an earlier one at the same site, although there is no noise.</summary>
    public int Conflicts { get; private set; }

    /// <summary>Those of all slots.</summary>
    public PointColumns Points { get; } = new(capacity, dimension);

    public ReadOnlySpan<double> Values(int output = 0) => _values.AsSpan(output * capacity, Slots);

    public ReadOnlySpan<double> Point(int site) => _points.AsSpan(site * dimension, dimension);

    public bool IsVacant(int slot) => _replicates[slot] == 0;

    public bool CameBefore(int site, int other) => _arrivals[site] < _arrivals[other];

    /// <summary>The number of observations that a site stands for.</summary>
    public int Replicates(int site) => _replicates[site];

    /// <summary>The number of finite values in one of a site's outputs, and at least one.</summary>
    public int Weight(int site, int output = 0) => Math.Max(1, _finiteCounts[(output * capacity) + site]);

    /// <summary>The variance of a site's mean, if a variance came with any of its values. Otherwise NaN.</summary>
    public double Variance(int site, int output = 0) => _variances[(output * capacity) + site];

    /// <summary>The variance of a site's mean, over the <see cref="TypicalVariance"/>.</summary>
    public double NoiseShare(int site, int output, double typicalVariance) => double.IsNaN(Variance(site, output)) || typicalVariance == 0
        ? 1.0 / Weight(site, output)
        : Math.Clamp(Variance(site, output) / typicalVariance, 1 / GreatestShare, GreatestShare);

    /// <summary>What a value without a variance is taken to have: the declared one, or else the mean of those that were told. Zero if there are none.</summary>
    public double TypicalVariance(int output = 0)
    {
        if (output == 0 && noiseVariance > 0)
        {
            return noiseVariance.Value;
        }

        double mean = 0;
        int count = 0;
        foreach (int site in Live)
        {
            if (!double.IsNaN(Variance(site, output)))
            {
                mean += ((Variance(site, output) * Weight(site, output)) - mean) / ++count;
            }
        }

        return mean;
    }

    /// <summary>The root of the typical variance, if every first output came with its own, so that there is no noise left to estimate.</summary>
    public double? KnownNoiseSd()
    {
        foreach (int site in Live)
        {
            if (double.IsNaN(Variance(site)) && double.IsFinite(_values[site]))
            {
                return null;
            }
        }

        return Math.Max(Math.Sqrt(TypicalVariance()), double.Epsilon);
    }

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
    public int Add(ReadOnlySpan<double> point, params ReadOnlySpan<double> values) => Add(point, values, variances: [], firstSlot: 0);

    /// <summary>The same with a variance for each output or for none, where NaN is unknown. A new site takes the first vacant slot from a given one on.</summary>
    public int Add(ReadOnlySpan<double> point, ReadOnlySpan<double> values, ReadOnlySpan<double> variances, int firstSlot)
    {
        int site = Points.IndexOf(point);
        if (site < 0)
        {
            site = Open(point, values, firstSlot);
        }

        bool conflicts = false;
        for (int k = 0; k < outputs; k++)
        {
            if (double.IsFinite(values[k]))
            {
                double surprise = Pool((k * capacity) + site, values[k], variances.IsEmpty ? double.NaN : variances[k]);
                conflicts |= surprise != 0 && noiseVariance == 0;
            }
        }

        _replicates[site]++;
        _conflicts[site] += conflicts ? 1 : 0;
        Observations++;
        Conflicts += conflicts ? 1 : 0;
        return site;
    }

    /// <summary>Moves a mean towards a value, and returns their difference. Of the two variances, one that is unknown follows from the other.</summary>
    private double Pool(int at, double value, double variance)
    {
        int count = ++_finiteCounts[at];
        if (count == 1)
        {
            _values[at] = value;
            _variances[at] = variance;
            return 0;
        }

        double ofMean = double.IsNaN(_variances[at]) ? variance / (count - 1) : _variances[at];
        double ofValue = double.IsNaN(variance) ? ofMean * (count - 1) : variance;
        double surprise = value - _values[at];

        // The values that the new mean is worth, in units of this one.
        double worth = ofMean + ofValue > 0 ? 1 + (ofValue / ofMean) : count;
        _values[at] += surprise / worth;
        _variances[at] = ofValue / worth;
        _scatters[at] = double.Hypot(_scatters[at], surprise * Math.Sqrt((count - 1.0) / count));
        return surprise;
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
            Vacate(Slots);
        }

        point.CopyTo(_points.AsSpan(slot * dimension));
        Points.Set(slot, point);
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
        _points.AsSpan(slot * dimension, dimension).Fill(PointColumns.FarAway);
        Points.Set(slot, Point(slot));
        for (int k = 0; k < outputs; k++)
        {
            _values[(k * capacity) + slot] = double.PositiveInfinity;
            _finiteCounts[(k * capacity) + slot] = 0;
            _scatters[(k * capacity) + slot] = 0;
            _variances[(k * capacity) + slot] = double.NaN;
        }

        _replicates[slot] = 0;
        _conflicts[slot] = 0;
    }
}
