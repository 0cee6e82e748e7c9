using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.Relaxation;

namespace ReGP.Surrogates.Local;

/// <summary>
/// The nll of a neighbourhood's values, already minimized over the relaxed values, the mean and the variance. Its parameters
/// are the changes since the last step, in deviations of their prior: the <see cref="Scalar"/>s, then a <see cref="MetricUpdate"/>.
/// </summary>
internal sealed class LocalLikelihood
{
    /// <summary>The furthest that a parameter of the metric moves in one fit.</summary>
    private const double LargestChange = 5;

    private readonly LocalScratch _scratch;
    private readonly Constraints _constraints;
    private readonly Triangle _byMap;
    private readonly double[] _weights;
    private readonly double[] _priorMeans = new double[Scalar.Count];
    private double _valuesNll;

    public LocalLikelihood(LocalScratch scratch, double nu, bool turns)
    {
        _scratch = scratch;
        _constraints = new Constraints(scratch.Capacity);
        _byMap = new Triangle(scratch.Dimension);
        _weights = scratch.Engine.NewVector(scratch.Capacity);
        Covariance = new LocalCovariance(scratch, nu);
        Warp = new ValueWarp(scratch.Capacity);
        Metric = new MetricUpdate(scratch.Dimension, turns);
    }

    public LocalCovariance Covariance { get; }

    public ValueWarp Warp { get; }

    public MetricUpdate Metric { get; }

    /// <summary>The values and their mean, in units of <see cref="Scale"/>.</summary>
    public RelaxedValues Relaxed => _scratch.Relaxed;

    /// <summary>The scalars last decoded.</summary>
    public double[] Scalars { get; } = new double[Scalar.Count];

    /// <summary>The number of parameters.</summary>
    public int Count => Scalar.Count + Metric.Count;

    /// <summary>The process's standard deviation, in units of <see cref="Scale"/>.</summary>
    public double Sd { get; private set; }

    /// <summary>In units of the warped values.</summary>
    public double Scale => _constraints.Scaling.Scale;

    /// <summary>The process's mean, as a warped value.</summary>
    public double Level => _constraints.Scaling.ToUser(Relaxed.Mean);

    /// <summary>
    /// Centres the prior near the last step's scalars or, for a fit that does not learn, on them. It writes the bounds of the parameters.
    /// The offsets, the warp and the metric must be set.
    /// </summary>
    public void Pose(ReadOnlySpan<double> scalars, bool learns, Span<double> lower, Span<double> upper)
    {
        lower.Fill(-LargestChange);
        upper.Fill(LargestChange);
        for (int i = 0; i < Scalar.Count; i++)
        {
            Scalar scalar = Scalar.All[i];
            double expected = i == Scalar.Roughness ? ExpectedRoughness(scalars) : double.Lerp(scalars[i], scalar.Start, Tuning.Reversion);
            _priorMeans[i] = learns ? expected : scalars[i];
            lower[i] = (scalar.Least - _priorMeans[i]) / scalar.Drift;
            upper[i] = (scalar.Greatest - _priorMeans[i]) / scalar.Drift;
        }

        Warp.WriteSides(Relaxed.Sides);
    }

    /// <summary>The nll plus the prior's penalty, up to a constant. <see cref="Differentiate"/> may follow if it is finite.</summary>
    public double Evaluate(ReadOnlySpan<double> parameters)
    {
        for (int i = 0; i < Scalar.Count; i++)
        {
            Scalars[i] = Scalar.All[i].Clamp(_priorMeans[i] + (Scalar.All[i].Drift * parameters[i]));
        }

        Metric.Decode(parameters[Scalar.Count..]);
        if (!Covariance.Set(Metric.Map, Scalars))
        {
            return double.PositiveInfinity;
        }

        return EvaluateValues() + (0.5 * Vectors.Dot(parameters, parameters));
    }

    /// <summary>
    /// After an evaluation: drops the warp if the values are likelier without it. A plane or a parabola is likeliest at a power of exactly
    /// one, on a peak too sharp for a search to land on, and any other power costs all the precision that such a function allows.
    /// </summary>
    public void Straighten()
    {
        double power = Scalars[Scalar.Power];
        double warped = _valuesNll;
        Scalars[Scalar.Power] = 1;
        if (power != 1 && !(EvaluateValues() <= warped))
        {
            Scalars[Scalar.Power] = power;
            _ = EvaluateValues();
        }
    }

    /// <summary>The gradient at the parameters last evaluated.</summary>
    public void Differentiate(ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        int n = Warp.Warped.Length;
        Span<double> b = _weights.AsSpan(0, _scratch.Engine.Pad(n));
        Relaxed.Whitened.AsSpan(0, b.Length).CopyTo(b);
        Vectors.Scale(b, 1 / Sd);
        Covariance.Factor.SolveUpper(b);
        Covariance.Factor.Invert(_scratch.Work, _scratch.Inverse);

        Covariance.Differentiate(_scratch.Inverse, b, _byMap, Metric.Turns, gradient);
        (gradient[Scalar.Power], gradient[Scalar.Offset]) = Warp.PullBack(b[..n], 1 / (Sd * Scale));
        for (int i = 0; i < Scalar.Count; i++)
        {
            gradient[i] *= Scalar.All[i].Drift;
        }

        Metric.PullBack(_byMap, gradient[Scalar.Count..]);
        Vectors.AddScaled(parameters, 1, gradient);
    }

    /// <summary>The nll under the covariance as it is factored, which costs far less than that did.</summary>
    private double EvaluateValues()
    {
        Warp.Apply(Scalars[Scalar.Power], Scalars[Scalar.Offset]);
        ReadOnlySpan<double> values = Warp.Warped;
        var above = new Interval(Math.Abs(values[^1]), double.PositiveInfinity);
        var below = new Interval(double.NegativeInfinity, -above.Lower);
        _constraints.Set(values, double.IsFinite(Warp.Threshold) ? [above, below] : [], fixedMean: null);
        Relaxed.Solve(Covariance.Factor, _constraints, estimateMean: true);

        int n = values.Length;
        Sd = Vectors.Length(Relaxed.Whitened.AsSpan(0, n)) / Math.Sqrt(n);
        _valuesNll = (0.5 * Covariance.Factor.LogDeterminant()) + (n * Math.Log(Sd * Scale)) - Warp.LogJacobian;
        return _valuesNll;
    }

    /// <summary>A tiny roughness has no gradient, and could never grow. So it is woken when the length has had to shrink, and otherwise fades.</summary>
    private static double ExpectedRoughness(ReadOnlySpan<double> scalars)
    {
        double roughness = scalars[Scalar.Roughness];
        bool looksRough = scalars[Scalar.Length] < Tuning.ShortLength;
        return looksRough ? Math.Max(roughness, Tuning.WokenRoughness) : Scalar.All[Scalar.Roughness].Clamp(roughness - Tuning.RoughnessFade);
    }
}
