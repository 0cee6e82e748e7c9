using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Selection;

namespace ReGP.Surrogates.Local;

/// <summary>
/// One output as a <see cref="LocalProcess"/>, on the rows that have it. Its values are warped on both sides of an anchor, where they
/// matter most, and relaxed far from it. An objective's anchor is its best value, and a constraint's is its nearer limit.
/// </summary>
internal sealed class OutputModel(int output, Problem problem, Sites sites, Standings standings, ModelSettings settings, LocalScratch scratch, WorkBudget budget) : ISurrogate
{
    /// <summary>The share of noise below which a constraint's model is made to pass through its centre.</summary>
    private const double Noiseless = 1e-4;

    // A valley of the one objective is worth learning. For anything else a turn costs much, and follows chance.
    private readonly LocalProcess _process = new(
        scratch, settings.Parameters.Nu, budget, new(Turns: output == 0 && problem.Objectives == 1, Warps: output < problem.Objectives || settings.WarpsConstraints));

    private readonly int[] _rows = new int[scratch.Capacity];
    private readonly double[] _keys = new double[scratch.Capacity];
    private readonly double[] _offset = new double[problem.Dimension];
    private readonly double[] _image = new double[problem.Dimension];
    private int _count;
    private int _centre;
    private double _level;

    /// <summary>Whether the last fit gave a model.</summary>
    public bool Exists { get; private set; }

    /// <summary>The number of sites that were loaded and have this output.</summary>
    public int Rows => _count;

    /// <summary>The values of the rows run from the lower end of this to the upper.</summary>
    public Interval Span { get; private set; }

    /// <summary>Whether the rows have only two values, as those of a flag do.</summary>
    public bool IsTwoValued { get; private set; }

    /// <summary>An objective's values above this are a cliff: they jump far above all the others.</summary>
    public double Cliff { get; private set; }

    /// <summary>Standardized.</summary>
    public double MeanAtCentre { get; private set; }

    /// <summary>How much the rows typically differ from the anchor, standardized.</summary>
    public double TypicalChange => 1 / _process.Sd;

    /// <summary>One standardized unit near the anchor, in the unit of the values.</summary>
    public double Unit => _process.Sd * Warp.Unit;

    /// <summary>The deviation of what the last fit took for noise, near the anchor, in the unit of the values.</summary>
    public double NoiseSd => Math.Sqrt(_process.Roughness) * Unit;

    /// <summary>The pending points that were near enough to count, one after another.</summary>
    public ReadOnlySpan<double> Pending => _process.Pending;

    public FitReport Report => new(
        double.IsFinite(Warp.Threshold) ? Strategy.Concentration : Strategy.Power,
        Warp.Unrelaxed,
        problem.IsNoisy ? NoiseSd : 0,
        _process.Nugget,
        CutObservations: false);

    private ValueWarp Warp => _process.Warp;

    private double AtCentre => ValueOf(_centre);

    public void Clear()
    {
        Exists = false;
        Cliff = double.PositiveInfinity;
    }

    /// <summary>Takes those of some sites that have this output. False if no two of them differ.</summary>
    public bool Load(ReadOnlySpan<int> near, int centre)
    {
        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        _centre = centre;
        _count = 0;
        foreach (int site in near)
        {
            double value = ValueOf(site);
            if (double.IsFinite(value))
            {
                _rows[_count++] = site;
                least = Math.Min(least, value);
                greatest = Math.Max(greatest, value);
            }
        }

        Span = new Interval(least, greatest);
        IsTwoValued = _count > problem.Dimension + 1;
        for (int i = 0; i < _count && IsTwoValued; i++)
        {
            IsTwoValued = ValueOf(_rows[i]) == least || ValueOf(_rows[i]) == greatest;
        }

        return least < greatest;
    }

    /// <summary>Fits the rows that were loaded, with so many evaluations of the likelihood at most, and advances the memory.</summary>
    public void Fit(LocalMemory memory, int evaluations, PointList pending, bool hasTrend)
    {
        Interval? range = problem.Goals[output].Range;
        if (range is null)
        {
            WarpObjective();
        }
        else
        {
            WarpConstraint(range.Value);
        }

        if (problem.IsNoisy)
        {
            memory.Scalars[Scalar.Roughness] = Math.Max(memory.Scalars[Scalar.Roughness], Tuning.NoisyRoughness);
            LoadNoiseShares();
        }

        LoadOffsets();
        Exists = Warp.Unit > 0
            && _process.Fit(memory, LocalRows.Evidence(problem.Dimension, _count), evaluations, hasTrend)
            && _process.Condition(pending, sites.Point(_centre));
        _level = _process.Level;
        MeanAtCentre = Exists ? _process.Posterior.Mean(OffsetOf(sites.Point(_centre)), _image) : 0;
        if (Exists && range is not null && double.IsFinite(AtCentre) && memory.NoiseShare < Noiseless && !problem.IsNoisy)
        {
            // The nugget blurs the last digits, and those decide on which side of a limit a short step lands.
            _level = Warp.Of(AtCentre) - (_process.Sd * MeanAtCentre);
        }
    }

    /// <summary>The value to improve on, standardized: the lowest mean at a feasible row or, if there is none, the highest at any.</summary>
    public double Incumbent()
    {
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        for (int i = 0; i < _count; i++)
        {
            lowest = standings[_rows[i]].IsFeasible ? Math.Min(lowest, _process.MeanAt(i)) : lowest;
            highest = Math.Max(highest, _process.MeanAt(i));
        }

        return Math.Min(lowest, highest);
    }

    public double Standardize(double value) => (Warp.Of(value) - _level) / _process.Sd;

    /// <summary>The inverse of <see cref="Standardize"/>, and its derivative.</summary>
    public double ValueAt(double standardized, out double slope)
    {
        double value = Warp.ValueAt(_level + (_process.Sd * standardized));
        slope = Unit * Warp.SlopeAt(value);
        return value;
    }

    public void Predict(ReadOnlySpan<double> points, Span<double> means, Span<double> sds)
    {
        for (int i = 0; i < means.Length; i++)
        {
            _process.Posterior.Enqueue(OffsetOf(points.Slice(i * _offset.Length, _offset.Length)));
        }

        _process.Posterior.Predict();
        _process.Posterior.Means[..means.Length].CopyTo(means);
        _process.Posterior.Sds[..means.Length].CopyTo(sds);
    }

    public (double Mean, double Sd) Differentiate(ReadOnlySpan<double> point, Span<double> meanGradient, Span<double> sdGradient) =>
        (_process.Posterior.Mean(OffsetOf(point), meanGradient), sdGradient.IsEmpty ? 0 : _process.Posterior.Sd(sdGradient));

    private double ValueOf(int site) => standings.Output(output, site);

    private double[] OffsetOf(ReadOnlySpan<double> point)
    {
        Vectors.Subtract(point, sites.Point(_centre), _offset);
        return _offset;
    }

    /// <summary>Its unit is the median height. A cliff is relaxed, and so are values far worse than any on a front.</summary>
    private void WarpObjective()
    {
        double anchor = problem.Objectives == 1 && double.IsFinite(AtCentre) ? AtCentre : Span.Lower;
        Span<double> heights = SortByDistanceFrom(anchor);
        Span<double> ordinary = heights[..Sample.CountBeforeGap(heights, 0, Tuning.CliffRatio)];
        double unit = NestedRanges.Threshold(ordinary, 0.5);
        double reach = ordinary[^1];
        Cliff = ordinary.Length < _count ? anchor + reach : double.PositiveInfinity;
        if (problem.Objectives > 1)
        {
            reach = Math.Min(reach, Math.Max(Tuning.RelaxationReach * unit, 2 * (standings.Front.Greatest(output) - anchor)));
        }

        Goal goal = problem.Goals[output];
        LoadWarp(anchor, unit, goal.RangeOfInterest is Interval interest ? Math.Max(reach, goal.Orient(interest).Upper - anchor) : reach);
    }

    /// <summary>A narrow range is kept whole.</summary>
    private void WarpConstraint(Interval range)
    {
        bool upperIsNearer = double.IsInfinity(range.Lower) || Math.Abs(range.Upper - AtCentre) < Math.Abs(range.Lower - AtCentre);
        (double nearer, double further) = upperIsNearer ? (range.Upper, range.Lower) : (range.Lower, range.Upper);
        double anchor = Math.Clamp(nearer, Span.Lower, Span.Upper);
        double unit = double.IsFinite(AtCentre) ? TypicalDistanceFrom(anchor) : 0;
        unit = double.IsNormal(unit) ? unit : Span.Upper - Span.Lower;
        _ = SortByDistanceFrom(anchor);
        LoadWarp(anchor, unit, Math.Max(Tuning.RelaxationReach * unit, Span.Contains(further) ? 2 * (range.Upper - range.Lower) : 0));
    }

    private Span<double> SortByDistanceFrom(double anchor)
    {
        Span<double> distances = _keys.AsSpan(0, _count);
        for (int i = 0; i < _count; i++)
        {
            distances[i] = Math.Abs(ValueOf(_rows[i]) - anchor);
        }

        Sample.Sort(distances, _rows);
        return distances;
    }

    private void LoadWarp(double anchor, double unit, double reach)
    {
        for (int i = 0; i < _count; i++)
        {
            _keys[i] = ValueOf(_rows[i]);
        }

        Warp.Load(_keys.AsSpan(0, _count), anchor, unit, settings.Relaxes ? reach : double.PositiveInfinity);
    }

    /// <summary>
    /// How far the values reach on the anchor's shorter side, since huge ones lie on the other. A search that follows a limit leaves
    /// that near zero, so it is kept between the quartiles of what the slopes from the centre gain over the rows' radius.
    /// </summary>
    private double TypicalDistanceFrom(double anchor)
    {
        Span<double> keys = _keys.AsSpan(0, _count);
        ReadOnlySpan<double> squares = sites.Points.SquaredDistances(sites.Point(_centre));
        for (int i = 0; i < _count; i++)
        {
            keys[i] = squares[_rows[i]];
        }

        double squaredRadius = Sample.Select(keys, 0.5);
        int slopes = 0;
        for (int i = 0; i < _count; i++)
        {
            double change = Math.Abs(ValueOf(_rows[i]) - AtCentre) * Math.Sqrt(squaredRadius / squares[_rows[i]]);
            if (double.IsNormal(change))
            {
                keys[slopes++] = change;
            }
        }

        if (slopes == 0)
        {
            return 0;
        }

        Span<double> changes = keys[..slopes];
        double shorterSide = Math.Min(anchor - Span.Lower, Span.Upper - anchor);
        double typical = Math.Min(Math.Max(shorterSide, Sample.Select(changes, 0.25)), Sample.Select(changes, 0.75));
        return Math.Max(typical, Math.Abs(AtCentre - anchor));
    }

    /// <summary>A site counts for more if it has replicates, or came with a small variance.</summary>
    private void LoadNoiseShares()
    {
        double typicalVariance = sites.TypicalVariance(output);
        for (int i = 0; i < _count; i++)
        {
            _process.NoiseShares[i] = sites.NoiseShare(_rows[i], output, typicalVariance);
        }
    }

    private void LoadOffsets()
    {
        _process.Offsets.Count = 0;
        foreach (int site in _rows.AsSpan(0, _count))
        {
            _process.Offsets.Add(OffsetOf(sites.Point(site)));
        }
    }
}
