using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Space;

namespace ReGP.Acquisition;

/// <summary>
/// The greatest acquisition under the means of the limits' models, the known constraints, the box and the region, posed for the
/// <see cref="Sqp"/>. Its variables are w = Map (x - Centre) / scale, and each quantity is divided by its slope at the start.
/// </summary>
internal sealed class LimitedProgram : IProgram
{
    /// <summary>The price of missing a modelled range. It exceeds the multipliers of all but nearly parallel constraints.</summary>
    private const double ModelPrice = 1e4;

    /// <summary>The price of leaving the region or the known constraints, which comes before any of those.</summary>
    private const double KnownPrice = 1e7;

    /// <summary>A coordinate this near a bound is on it, but for rounding.</summary>
    private const double OnBound = 1e-13;

    private readonly StepAcquisition _acquisition;
    private readonly Polytope _polytope;
    private readonly Gauge _gauge;
    private readonly Gate _gate;
    private readonly WorkBudget _budget;
    private readonly Interval[] _ranges;
    private readonly double[] _prices;
    private readonly double[] _margins;

    // The objective's first, and then each quantity's.
    private readonly double[] _slopes;
    private readonly double[] _values;
    private readonly double[] _gradients;
    private readonly double[] _point;
    private readonly double[] _gradient;
    private readonly double[] _offset;
    private IAcquisition _objective;
    private Climb _climb;
    private double _valueAtStart;
    private bool _hasCallback;
    private int _count;

    public LimitedProgram(StepAcquisition acquisition, Region rules, Gate gate, WorkBudget budget, int outputs)
    {
        int dimension = rules.Space.FreeDimension;
        _acquisition = acquisition;
        _polytope = rules.Polytope;
        _gauge = new Gauge(rules, budget);
        _gate = gate;
        _budget = budget;
        _objective = acquisition.Unlimited;
        Capacity = outputs + _polytope.Count + dimension + 2;
        Box = new Interval[dimension];
        _ranges = new Interval[Capacity];
        _prices = new double[Capacity];
        _margins = new double[outputs];
        _slopes = new double[Capacity + 1];
        _values = new double[Capacity + 1];
        _gradients = new double[(Capacity + 1) * dimension];
        _point = new double[dimension];
        _gradient = new double[dimension];
        _offset = new double[dimension];
    }

    /// <summary>The most quantities. In order they are the limits, the linear constraints, the coordinates, the region and the callback.</summary>
    public int Capacity { get; }

    /// <summary>The range of each coordinate, for the caller to write before it poses the program.</summary>
    public Interval[] Box { get; }

    public bool CanEvaluate => _budget.HasTime(_climb.Until);

    public ReadOnlySpan<Interval> Ranges => _ranges.AsSpan(0, _count);

    public ReadOnlySpan<double> Prices => _prices.AsSpan(0, _count);

    private SearchRegion Region => _climb.Region;

    private int FirstCoordinate => _acquisition.Limits.Length + _polytope.Count;

    /// <summary>Poses the program, and writes the w of its start.</summary>
    public void Pose(IAcquisition objective, Climb climb, ReadOnlySpan<double> start, Span<double> w)
    {
        _objective = objective;
        _climb = climb;
        _hasCallback = false;
        _count = 0;
        FromPoint(start, w);
        MeasureSlopes(w, first: 0, count: FirstCoordinate + Box.Length + 1);
        _valueAtStart = _values[0] / _slopes[0];
        foreach (LimitTerm limit in _acquisition.Limits)
        {
            Add(limit.Range, ModelPrice);
        }

        for (int i = 0; i < _polytope.Count; i++)
        {
            Add(_polytope.Range(i), KnownPrice);
        }

        for (int j = 0; j < Box.Length; j++)
        {
            Add(new Interval(Box[j].Lower - Region.Centre[j], Box[j].Upper - Region.Centre[j]), double.PositiveInfinity);
        }

        // |w|^2 / 2, whose slope on the region's surface is its radius.
        double radius = Math.Min(Math.Max(Region.Radius, Region.DistanceOf(start)) / climb.Scale, KnownPrice);
        _slopes[_count + 1] = radius;
        Add(new Interval(double.NegativeInfinity, radius * radius / 2), KnownPrice);
    }

    /// <summary>Adds the edge of the callback's region, and writes the w of a start near it. The gate must have an anchor.</summary>
    public void AddCallback(ReadOnlySpan<double> start, Span<double> w)
    {
        _hasCallback = true;
        FromPoint(start, w);
        MeasureSlopes(w, first: _count + 1, count: 1);
        Add(new Interval(double.NegativeInfinity, 1), KnownPrice);
    }

    /// <summary>The objective that one unit of a limit is worth, given its multiplier. Zero if the limit was not met.</summary>
    public double PriceOf(int limit, double multiplier) => Math.Abs(multiplier) < ModelPrice ? Math.Abs(multiplier) * _slopes[0] / _slopes[limit + 1] : 0;

    public void Hold(int coordinate, double value)
    {
        double scaled = (value - Region.Centre[coordinate]) / _slopes[FirstCoordinate + coordinate + 1];
        Box[coordinate] = new Interval(value, value);
        _ranges[FirstCoordinate + coordinate] = new Interval(scaled, scaled);
    }

    /// <summary>
    /// Draws each modelled range in by some of its deviations at a point, but no further than its middle. A margin is at most a share of
    /// the step, and together they cost at most a share of its gain, so that they vanish as a search ends. False if the solution is still inside.
    /// </summary>
    public bool BackOff(double deviations, Sqp solved, ReadOnlySpan<double> w)
    {
        int limits = deviations > 0 ? _acquisition.Limits.Length : 0;
        double cost = 0;
        ToPoint(w, _point);
        for (int i = 0; i < limits; i++)
        {
            double sd = _acquisition.Limits[i].Model.Differentiate(_point, _gradient, _offset).Sd / _slopes[i + 1];
            _margins[i] = Math.Min(deviations * Math.Min(sd, Tuning.GreatestMargin * Vectors.Length(w)), (_ranges[i].Upper - _ranges[i].Lower) / 2);
            cost += _margins[i] * Math.Abs(solved.Multiplier(i));
        }

        double gain = _valueAtStart - solved.Values[0];
        double share = gain > 0 && !_climb.HoldsDiscrete ? Math.Min(1, Tuning.MarginCost * gain / cost) : 1;
        bool isOutside = false;
        for (int i = 0; i < limits; i++)
        {
            _ranges[i] = new Interval(_ranges[i].Lower + (share * _margins[i]), _ranges[i].Upper - (share * _margins[i]));
            isOutside |= !_ranges[i].Contains(solved.Values[i + 1]);
        }

        return isOutside;
    }

    public void FromPoint(ReadOnlySpan<double> point, Span<double> w)
    {
        Vectors.Subtract(point, Region.Centre, _offset);
        Region.Map.Multiply(_offset, w);
        Vectors.Scale(w, 1 / _climb.Scale);
    }

    /// <summary>The point of a result, which rounding must not move off a face of the box.</summary>
    public void ToPoint(ReadOnlySpan<double> w, Span<double> point)
    {
        SetPoint(w);
        for (int j = 0; j < point.Length; j++)
        {
            (double lower, double upper) = Box[j];
            point[j] = _point[j] < lower + OnBound ? lower : _point[j] > upper - OnBound ? upper : _point[j];
        }
    }

    public void Evaluate(ReadOnlySpan<double> x, Span<double> values, Span<double> gradients)
    {
        SetPoint(x);
        int row = 0;
        double value = _objective.Evaluate(_point, _gradient);
        Vectors.Scale(_gradient, -1);
        Write(row++, -value, values, gradients);
        foreach (LimitTerm limit in _acquisition.Limits)
        {
            Write(row++, limit.Model.Differentiate(_point, _gradient, default).Mean, values, gradients);
        }

        _polytope.Place(_point);
        for (int i = 0; i < _polytope.Count; i++)
        {
            Write(row++, _polytope.Sum(i, _gradient), values, gradients);
        }

        for (int j = 0; j < x.Length; j++)
        {
            Array.Clear(_gradient);
            _gradient[j] = 1;
            Write(row++, _offset[j], values, gradients);
        }

        Span<double> byRegion = gradients.Slice(row * x.Length, x.Length);
        x.CopyTo(byRegion);
        Vectors.Scale(byRegion, 1 / _slopes[row]);
        values[row] = Vectors.Dot(x, byRegion) / 2;
        if (_hasCallback)
        {
            Write(row + 1, _gauge.Measure(_gate.Anchor, _point, _gradient), values, gradients);
        }
    }

    private void SetPoint(ReadOnlySpan<double> w)
    {
        Region.InverseMap.Multiply(w, _offset);
        Vectors.Scale(_offset, _climb.Scale);
        Region.Centre.CopyTo(_point, 0);
        Vectors.AddScaled(_offset, 1, _point);
    }

    /// <summary>Writes a value, and the gradient that is in <see cref="_gradient"/>, in the program's units.</summary>
    private void Write(int row, double value, Span<double> values, Span<double> gradients)
    {
        Span<double> gradient = gradients.Slice(row * _gradient.Length, _gradient.Length);
        Region.InverseMap.MultiplyTransposed(_gradient, gradient);
        Vectors.Scale(gradient, _climb.Scale / _slopes[row]);
        values[row] = value / _slopes[row];
    }

    private void MeasureSlopes(ReadOnlySpan<double> w, int first, int count)
    {
        _slopes.AsSpan(first).Fill(1);
        Evaluate(w, _values, _gradients);
        for (int row = first; row < first + count; row++)
        {
            double slope = Vectors.Length(_gradients.AsSpan(row * w.Length, w.Length));
            _slopes[row] = double.IsNormal(slope) ? slope : 1;
        }
    }

    private void Add(Interval range, double price)
    {
        double slope = _slopes[_count + 1];
        _ranges[_count] = new Interval(range.Lower / slope, range.Upper / slope);
        _prices[_count++] = price;
    }
}
