using ReGP.Numerics;

namespace ReGP.Surrogates.Local;

/// <summary>
/// The values of a neighbourhood as its model sees them: y = a ((1 + z / a)^p - 1) / p, where z is the height above an anchor
/// over a typical height, and the same downwards. The exponent p and the offset a are fitted, so that a cone or a quartic becomes
/// a bowl. Values far from the anchor may be relaxed: they are known only to lie beyond a threshold.
/// </summary>
internal sealed class ValueWarp(int capacity)
{
    /// <summary>A height beyond this is relaxed in any case, so that its powers stay finite.</summary>
    private const double GreatestHeight = 1e12;

    /// <summary>Below this, a series replaces a formula that would cancel.</summary>
    private const double Tiny = 1e-5;

    private readonly double[] _heights = new double[capacity];
    private readonly double[] _warped = new double[capacity];
    private readonly double[] _byPower = new double[capacity];
    private readonly double[] _byOffset = new double[capacity];
    private int _count;
    private double _anchor;
    private bool _isRelaxedBelow;
    private double _power;
    private double _offset;
    private double _jacobianByPower;
    private double _jacobianByOffset;

    /// <summary>The typical height, in the unit of the values. Near the anchor, that is one unit of y.</summary>
    public double Unit { get; private set; }

    /// <summary>The value from which on they are relaxed, as are those that are as far below the anchor. Infinite if none is.</summary>
    public double Threshold { get; private set; }

    /// <summary>The values that are not relaxed.</summary>
    public Interval Unrelaxed => new(_isRelaxedBelow ? (2 * _anchor) - Threshold : double.NegativeInfinity, Threshold);

    /// <summary>y, with each relaxed value at the threshold.</summary>
    public ReadOnlySpan<double> Warped => _warped.AsSpan(0, _count);

    /// <summary>The sum of log dy/dz.</summary>
    public double LogJacobian { get; private set; }

    /// <summary>Takes values in the order of their distance from an anchor, and relaxes those beyond a reach.</summary>
    public void Load(ReadOnlySpan<double> values, double anchor, double unit, double reach)
    {
        reach = Math.Min(reach, GreatestHeight * unit);
        _count = values.Length;
        _anchor = anchor;
        Unit = unit;
        Threshold = Math.Abs(values[^1] - anchor) > reach ? anchor + reach : double.PositiveInfinity;
        _isRelaxedBelow = false;
        for (int i = 0; i < _count; i++)
        {
            _heights[i] = Math.Clamp(values[i] - anchor, -reach, reach) / unit;
            _isRelaxedBelow |= values[i] - anchor < -reach;
        }
    }

    /// <summary>The bound on which each value would sit if it were relaxed, as a start for the QP.</summary>
    public void WriteSides(Span<sbyte> sides)
    {
        for (int i = 0; i < _count; i++)
        {
            sides[i] = (sbyte)(_heights[i] < 0 ? -1 : 1);
        }
    }

    /// <summary>The y of any value, under the parameters last applied.</summary>
    public double Of(double value)
    {
        double height = (value - _anchor) / Unit;
        if (double.IsInfinity(height))
        {
            return height;
        }

        double log = LogOnePlus(Math.Abs(height) / _offset);
        return Math.CopySign(_offset * log * GrowthRate(_power * log), height);
    }

    public Interval Of(Interval values) => new(Of(values.Lower), Of(values.Upper));

    /// <summary>The inverse of <see cref="Of(double)"/>.</summary>
    public double ValueAt(double warped)
    {
        double ratio = Math.Abs(warped) / _offset;
        double log = _power > Tiny ? LogOnePlus(_power * ratio) / _power : ratio;
        return _anchor + Math.CopySign(Unit * _offset * log * GrowthRate(log), warped);
    }

    /// <summary>The derivative of <see cref="ValueAt"/>, where it gives a value.</summary>
    public double SlopeAt(double value) => Math.Pow(1 + (Math.Abs(value - _anchor) / Unit / _offset), 1 - _power);

    public void Apply(double power, double logOffset)
    {
        double offset = Math.Exp(logOffset);
        _power = power;
        _offset = offset;
        LogJacobian = 0;
        _jacobianByPower = 0;
        _jacobianByOffset = 0;
        for (int i = 0; i < _count; i++)
        {
            double signedOffset = Math.CopySign(offset, _heights[i]);
            double ratio = _heights[i] / signedOffset;
            double log = LogOnePlus(ratio);

            // With t = p log(1 + z / a), y = a log(1 + z / a) g(t), where g(t) = (e^t - 1) / t.
            double t = power * log;
            double growth = Math.Exp(t);
            double g = t < Tiny ? 1 + (t / 2) : (growth - 1) / t;
            double gSlope = t < Tiny ? 0.5 : (growth - g) / t;
            _warped[i] = signedOffset * log * g;
            _byPower[i] = signedOffset * log * log * gSlope;
            _byOffset[i] = _warped[i] - (_heights[i] * growth / (1 + ratio));

            LogJacobian += (power - 1) * log;
            _jacobianByPower += log;
            _jacobianByOffset -= (power - 1) * ratio / (1 + ratio);
        }
    }

    /// <summary>The derivatives of f(y) - <see cref="LogJacobian"/> in p and log a, where the gradient of f is a multiple of some weights.</summary>
    public (double ByPower, double ByOffset) PullBack(ReadOnlySpan<double> weights, double multiple) => (
        (multiple * Vectors.Dot(weights, _byPower)) - _jacobianByPower,
        (multiple * Vectors.Dot(weights, _byOffset)) - _jacobianByOffset);

    private static double LogOnePlus(double x) => x < Tiny ? x * (1 - (x / 2)) : Math.Log(1 + x);

    /// <summary>(e^t - 1) / t.</summary>
    private static double GrowthRate(double t) => t < Tiny ? 1 + (t / 2) : (Math.Exp(t) - 1) / t;
}
