using ReGP.Acquisition;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Space;
using ReGP.Surrogates.Joint;

namespace ReGP.Search.Joint;

/// <summary>
/// The user's problem as the models see it, within a ball: the objectives' lower bounds, under the constraints' means and the
/// linear constraints. A point is an offset from the models' centre, in radii of that ball.
/// </summary>
internal sealed class ModelProgram(JointSurrogate models, Region region, OpenPoints open, WorkBudget budget, int dimension) : IProgram
{
    /// <summary>The price of missing a modelled range. It exceeds the multipliers of all but nearly parallel constraints.</summary>
    private const double ModelPrice = 1e4;

    /// <summary>The price of leaving the ball or the polytope, which comes before any of those.</summary>
    private const double KnownPrice = 1e7;

    /// <summary>A model is divided by its slope at the start, or by this share of its typical slope if that is more.</summary>
    private const double LeastSlope = 0.01;

    /// <summary>A box's side is rounded off over this share of its length, so that its logarithm exists outside the box too.</summary>
    private const double Softness = 0.1;

    /// <summary>A margin is at most this share of the change that the step could make, so that it vanishes as a search ends.</summary>
    private const double GreatestMargin = 0.05;

    /// <summary>The share of a time limit at which a search must stop.</summary>
    private const double Deadline = 0.9;

    private readonly Polytope _polytope = region.Polytope;
    private readonly Gauge _gauge = new(region);
    private readonly Interval[] _ranges = new Interval[Capacity(models, region.Polytope)];
    private readonly double[] _prices = new double[Capacity(models, region.Polytope)];
    private readonly double[] _slopes = new double[models.Count];
    private readonly Interval[] _box = new Interval[models.Objectives];
    private readonly double[] _softness = new double[models.Objectives];
    private readonly double[] _offset = new double[dimension];
    private readonly double[] _point = new double[dimension];
    private readonly double[] _gradient = new double[dimension];
    private readonly double[] _sdGradient = new double[dimension];
    private double _radius;
    private double _optimism;
    private double _gaugeSlope;
    private int _sides;
    private int _count;

    public bool CanEvaluate => budget.Used < Deadline;

    public ReadOnlySpan<Interval> Ranges => _ranges.AsSpan(0, _count);

    public ReadOnlySpan<double> Prices => _prices.AsSpan(0, _count);

    /// <summary>The most quantities: the constraints, failure, the linear constraints, the ball and the callback.</summary>
    public static int Capacity(JointSurrogate models, Polytope polytope) => models.Count - models.Objectives + polytope.Count + 2;

    /// <summary>Poses the problem.</summary>
    /// <param name="radius">That of the ball, in the unit box.</param>
    /// <param name="optimism">An objective counts as its mean less this many deviations.</param>
    /// <param name="box">If it has several sides, its part above the objectives is to be large. If not, the first objective is to be low.</param>
    /// <param name="start">Where the search will start.</param>
    public void Pose(double radius, double optimism, ReadOnlySpan<Interval> box, ReadOnlySpan<double> start)
    {
        _radius = radius;
        _optimism = optimism;
        SetOffset(start);
        _sides = box.Length > 1 ? box.Length : 0;
        for (int k = 0; k < _sides; k++)
        {
            if (models[k].Exists)
            {
                _box[k] = models[k].Warp.Of(box[k]);
                _softness[k] = Softness * (Math.Abs(_box[k].Upper - models[k].Mean(_offset, _gradient)) + (optimism * models[k].Sd(_sdGradient)));
            }
        }

        _ = Objective(_point);
        _slopes[0] = _sides > 0 ? Math.Max(radius * Vectors.Length(_point), 1) : Slope(_point);
        _count = 0;
        foreach (int k in models.Binding)
        {
            _ = models[k].Mean(_offset, _gradient);
            _slopes[k] = Slope(_gradient);
            Add(models.RangeOf(k), _slopes[k], ModelPrice);
        }

        for (int i = 0; i < _polytope.Count; i++)
        {
            Add(_polytope.Range(i), radius, KnownPrice);
        }

        Add(new Interval(double.NegativeInfinity, 1), slope: 2, KnownPrice);
    }

    /// <summary>Adds the edge of the callback's region, which is costly to find, with its slope near a point. There must be an anchor.</summary>
    public void AddCallback(ReadOnlySpan<double> unit)
    {
        _ = _gauge.Measure(open.Anchor, unit, _gradient);
        _gaugeSlope = _radius * Math.Max(Vectors.Length(_gradient), 1);
        Add(new Interval(double.NegativeInfinity, 1), _gaugeSlope, KnownPrice);
    }

    /// <summary>Draws each modelled range in by some of its deviations at a point, but no further than its middle.</summary>
    public void BackOff(double deviations, ReadOnlySpan<double> x)
    {
        SetOffset(x);
        for (int i = 0; i < models.Binding.Length; i++)
        {
            int k = models.Binding[i];
            _ = models[k].Mean(_offset, _gradient);
            double margin = deviations * Math.Min(models[k].Sd(_gradient) / _slopes[k], GreatestMargin * Vectors.Length(x));
            margin = Math.Min(margin, (_ranges[i].Upper - _ranges[i].Lower) / 2);
            _ranges[i] = new Interval(_ranges[i].Lower + margin, _ranges[i].Upper - margin);
        }
    }

    public void Evaluate(ReadOnlySpan<double> x, Span<double> values, Span<double> gradients)
    {
        SetOffset(x);
        Span<double> gradient = gradients[..dimension];
        values[0] = Objective(gradient) / _slopes[0];
        Vectors.Scale(gradient, _radius / _slopes[0]);

        int row = 1;
        foreach (int k in models.Binding)
        {
            gradient = gradients.Slice(row * dimension, dimension);
            values[row++] = models[k].Mean(_offset, gradient) / _slopes[k];
            Vectors.Scale(gradient, _radius / _slopes[k]);
        }

        models.Centre.CopyTo(_point);
        Vectors.AddScaled(_offset, 1, _point);
        for (int i = 0; i < _polytope.Count; i++, row++)
        {
            values[row] = _polytope.Sum(i, _point, gradients.Slice(row * dimension, dimension)) / _radius;
        }

        values[row] = Vectors.Dot(x, x) / 2;
        x.CopyTo(gradients[(row++ * dimension)..]);
        if (row <= _count)
        {
            gradient = gradients.Slice(row * dimension, dimension);
            values[row] = _gauge.Measure(open.Anchor, _point, gradient) / _gaugeSlope;
            Vectors.Scale(gradient, _radius / _gaugeSlope);
        }
    }

    private void SetOffset(ReadOnlySpan<double> x)
    {
        x.CopyTo(_offset);
        Vectors.Scale(_offset, _radius);
    }

    private void Add(Interval range, double slope, double price)
    {
        _ranges[_count] = new Interval(range.Lower / slope, range.Upper / slope);
        _prices[_count++] = price;
    }

    /// <summary>A warped value typically changes by one between the centre and the rows.</summary>
    private double Slope(ReadOnlySpan<double> gradient) => _radius * Math.Max(Vectors.Length(gradient), LeastSlope / models.Radius);

    /// <summary>The lower bound of the first objective, or minus the logarithm of the box's volume.</summary>
    private double Objective(Span<double> gradient)
    {
        gradient.Clear();
        if (_sides == 0 && models[0].Exists)
        {
            double bound = LowerBound(models[0]);
            _gradient.CopyTo(gradient);
            return bound;
        }

        double logVolume = 0;
        for (int k = 0; k < _sides; k++)
        {
            if (models[k].Exists)
            {
                logVolume += Utility.LogCappedImprovement(_box[k], LowerBound(models[k]), _softness[k], out double slope);
                Vectors.AddScaled(_gradient, -slope, gradient);
            }
        }

        return -logVolume;
    }

    /// <summary>It leaves its gradient in <see cref="_gradient"/>.</summary>
    private double LowerBound(OutputModel model)
    {
        double bound = model.Mean(_offset, _gradient);
        if (_optimism > 0)
        {
            bound -= _optimism * model.Sd(_sdGradient);
            Vectors.AddScaled(_sdGradient, -_optimism, _gradient);
        }

        return bound;
    }
}
