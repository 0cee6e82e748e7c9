using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Local;

namespace ReGP.Surrogates.Joint;

/// <summary>
/// One of several outputs, modelled on the rows that have it. Its values are warped on both sides of an anchor, such as a
/// constraint's limit, and relaxed far from it. Points are offsets from a centre, and results are warped values.
/// </summary>
internal sealed class OutputModel(LocalScratch scratch, ModelSettings settings, History history, WorkBudget budget, Freedoms freedoms)
{
    /// <summary>The quantiles of the slopes from the centre to the rows that bound the warp's unit.</summary>
    private const double GentleSlope = 0.25, SteepSlope = 0.75;

    /// <summary>The distance from the anchor, in those units, beyond which values are relaxed.</summary>
    private const double Reach = 6;

    /// <summary>The share of noise below which a model is made to pass through its centre.</summary>
    private const double Noiseless = 1e-4;

    /// <summary>With declared noise, the least log roughness from which a fit starts. Any less would have no gradient.</summary>
    private const double NoisyRoughness = -14;

    private readonly LocalProcess _process = new(scratch, settings.Parameters.Nu, budget, freedoms);
    private readonly int[] _rows = new int[scratch.Capacity];
    private readonly double[] _keys = new double[scratch.Capacity];
    private readonly double[] _offset = new double[scratch.Dimension];
    private readonly double[] _image = new double[scratch.Dimension];
    private int _count;
    private double _level;

    /// <summary>Whether the last fit gave a model.</summary>
    public bool Exists { get; private set; }

    public ValueWarp Warp => _process.Warp;

    /// <summary>The values of the rows run from the lower end of this to the upper.</summary>
    public Interval Span { get; private set; }

    public double Nugget => _process.Nugget;

    /// <summary>Takes the rows that have a finite value. False if there are no two that differ.</summary>
    public bool Load(ReadOnlySpan<int> rows, ReadOnlySpan<double> values)
    {
        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        Exists = false;
        _count = 0;
        foreach (int site in rows)
        {
            if (double.IsFinite(values[site]))
            {
                _rows[_count++] = site;
                least = Math.Min(least, values[site]);
                greatest = Math.Max(greatest, values[site]);
            }
        }

        Span = new Interval(least, greatest);
        return least < greatest;
    }

    /// <summary>Fits the rows that were loaded, and advances the memory.</summary>
    /// <param name="values">Those of every site.</param>
    /// <param name="centre">The site at the origin.</param>
    /// <param name="focus">Where the model must be accurate.</param>
    /// <param name="memory">What the last fit learnt.</param>
    /// <param name="evaluations">The most to spend on learning.</param>
    public void Fit(ReadOnlySpan<double> values, int centre, Focus focus, LocalMemory memory, int evaluations)
    {
        LoadWarp(values, centre, focus);
        double radius = LoadOffsets(centre, memory.Metric);
        if (history.IsNoisy)
        {
            memory.Scalars[Scalar.Roughness] = Math.Max(memory.Scalars[Scalar.Roughness], NoisyRoughness);
        }

        Exists = radius > 0
            && _process.Fit(memory, radius, LocalRows.Evidence(scratch.Dimension, _count), evaluations)
            && _process.Condition(history.Pending, history.Sites.Point(centre));
        _level = _process.Level;
        if (Exists && double.IsFinite(values[centre]) && memory.NoiseShare < Noiseless && !history.IsNoisy)
        {
            // The nugget blurs the last digits, and those decide on which side of a limit a short step lands.
            Array.Clear(_offset);
            _level += Warp.Of(values[centre]) - Mean(_offset, _image);
        }
    }

    public double Mean(ReadOnlySpan<double> offset, Span<double> gradient)
    {
        double mean = _process.Posterior.Mean(offset, gradient);
        Vectors.Scale(gradient, _process.Sd);
        return _level + (_process.Sd * mean);
    }

    /// <summary>The standard deviation and its gradient at the point of the last <see cref="Mean"/>.</summary>
    public double Sd(Span<double> gradient)
    {
        double sd = _process.Posterior.Sd(gradient);
        Vectors.Scale(gradient, _process.Sd);
        return _process.Sd * sd;
    }

    /// <summary>Predicts at no more than a batch of points, one after another.</summary>
    public void Predict(ReadOnlySpan<double> offsets, Span<double> means, Span<double> sds)
    {
        int count = offsets.Length / _offset.Length;
        for (int i = 0; i < count; i++)
        {
            _process.Posterior.Enqueue(offsets.Slice(i * _offset.Length, _offset.Length));
        }

        _process.Posterior.Predict();
        for (int i = 0; i < count; i++)
        {
            means[i] = _level + (_process.Sd * _process.Posterior.Means[i]);
            sds[i] = _process.Sd * _process.Posterior.Sds[i];
        }
    }

    private void LoadWarp(ReadOnlySpan<double> values, int centre, Focus focus)
    {
        double anchor = Math.Clamp(focus.Anchor, Span.Lower, Span.Upper);
        double unit = double.IsFinite(values[centre]) ? TypicalChange(values, centre, anchor) : 0;
        unit = double.IsNormal(unit) ? unit : Span.Upper - Span.Lower;
        Span<double> keys = _keys.AsSpan(0, _count);
        for (int i = 0; i < _count; i++)
        {
            keys[i] = Math.Abs(values[_rows[i]] - anchor);
        }

        Sample.Sort(keys, _rows);
        for (int i = 0; i < _count; i++)
        {
            keys[i] = values[_rows[i]];
        }

        Warp.Load(keys, anchor, unit, settings.Relaxes ? Math.Max(Reach * unit, focus.Width) : double.PositiveInfinity);
    }

    /// <summary>
    /// How far the values reach on the anchor's shorter side, since huge ones lie on the other. A search that follows a limit leaves
    /// that near zero, so it is kept between what a gentle and a steep slope gain over the rows' radius.
    /// </summary>
    private double TypicalChange(ReadOnlySpan<double> values, int centre, double anchor)
    {
        Span<double> keys = _keys.AsSpan(0, _count);
        for (int i = 0; i < _count; i++)
        {
            keys[i] = Math.Sqrt(Geometry.SquaredDistance(history.Sites.Point(_rows[i]), history.Sites.Point(centre)));
        }

        Sample.Sort(keys, _rows);
        double radius = keys[_count / 2];
        int slopes = 0;
        for (int i = 0; i < _count; i++)
        {
            double change = Math.Abs(values[_rows[i]] - values[centre]) * (radius / keys[i]);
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
        Sample.Sort(changes);
        double shorterSide = Math.Min(anchor - Span.Lower, Span.Upper - anchor);
        double typical = Math.Min(Math.Max(shorterSide, Sample.Quantile(changes, GentleSlope)), Sample.Quantile(changes, SteepSlope));
        return Math.Max(typical, Math.Abs(values[centre] - anchor));
    }

    /// <summary>Returns their median length under a metric.</summary>
    private double LoadOffsets(int centre, Triangle metric)
    {
        _process.Offsets.Count = 0;
        for (int i = 0; i < _count; i++)
        {
            Vectors.Subtract(history.Sites.Point(_rows[i]), history.Sites.Point(centre), _offset);
            _process.Offsets.Add(_offset);
            metric.Multiply(_offset, _image);
            _keys[i] = Vectors.Length(_image);
        }

        Sample.Sort(_keys.AsSpan(0, _count));
        return _keys[_count / 2];
    }
}

/// <summary>The values of an output that matter.</summary>
/// <param name="Anchor">The one that matters most.</param>
/// <param name="Width">Nothing within this distance of it may be relaxed.</param>
internal readonly record struct Focus(double Anchor, double Width = 0);
