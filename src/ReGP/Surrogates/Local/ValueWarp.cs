using ReGP.Numerics;
using ReGP.Selection;

namespace ReGP.Surrogates.Local;

/// <summary>
/// The values of a neighbourhood as its model sees them: y = a ((1 + z / a)^p - 1) / p, where z is the height above the
/// centre over the median height. The exponent p and the offset a are fitted, so that a cone or a quartic becomes a bowl.
/// Values on a cliff are relaxed: they are known only to be at least as high as the highest of the others.
/// </summary>
internal sealed class ValueWarp(int capacity)
{
    /// <summary>Where the sorted heights jump by this factor, the rest are a cliff.</summary>
    private const double CliffRatio = 100;

    /// <summary>A height beyond this is relaxed in any case, so that its powers stay finite.</summary>
    private const double GreatestHeight = 1e12;

    /// <summary>Below this, a series replaces a formula that would cancel.</summary>
    private const double Tiny = 1e-5;

    private readonly double[] _heights = new double[capacity];
    private readonly double[] _warped = new double[capacity];
    private readonly double[] _byPower = new double[capacity];
    private readonly double[] _byOffset = new double[capacity];
    private int _count;
    private double _jacobianByPower;
    private double _jacobianByOffset;

    /// <summary>The median height, in the unit of the values. Near the centre, that is one unit of y.</summary>
    public double Unit { get; private set; }

    /// <summary>The value from which on they are relaxed; infinite if none is.</summary>
    public double Threshold { get; private set; }

    /// <summary>y, with each relaxed value at the threshold.</summary>
    public ReadOnlySpan<double> Warped => _warped.AsSpan(0, _count);

    /// <summary>The sum of log dy/dz.</summary>
    public double LogJacobian { get; private set; }

    /// <summary>Takes sorted values, of which those up to a given one must not be relaxed. False if they are all equal.</summary>
    public bool Load(ReadOnlySpan<double> sorted, double keptUpTo)
    {
        double least = sorted[0];
        int ordinary = Sample.CountBeforeGap(sorted, least, CliffRatio);
        _count = sorted.Length;
        Unit = NestedRanges.Threshold(sorted[..ordinary], 0.5) - least;
        double ceiling = Math.Min(sorted[ordinary - 1], least + (GreatestHeight * Unit));
        ceiling = Math.Max(ceiling, keptUpTo);
        Threshold = ceiling < sorted[^1] ? ceiling : double.PositiveInfinity;
        for (int i = 0; i < _count; i++)
        {
            _heights[i] = Math.Min((Math.Min(sorted[i], Threshold) - least) / Unit, GreatestHeight);
        }

        return Unit > 0;
    }

    public void Apply(double power, double logOffset)
    {
        double offset = Math.Exp(logOffset);
        LogJacobian = 0;
        _jacobianByPower = 0;
        _jacobianByOffset = 0;
        for (int i = 0; i < _count; i++)
        {
            double ratio = _heights[i] / offset;
            double log = ratio < Tiny ? ratio * (1 - (ratio / 2)) : Math.Log(1 + ratio);

            // With t = p log(1 + z / a), y = a log(1 + z / a) g(t), where g(t) = (e^t - 1) / t.
            double t = power * log;
            double growth = Math.Exp(t);
            double g = t < Tiny ? 1 + (t / 2) : (growth - 1) / t;
            double gSlope = t < Tiny ? 0.5 : (growth - g) / t;
            _warped[i] = offset * log * g;
            _byPower[i] = offset * log * log * gSlope;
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
}
