using ReGP.Defaults;
using ReGP.Numerics;

namespace ReGP.Surrogates.Local;

/// <summary>
/// The chance that an evaluation near the centre succeeds: a logistic regression on 1, u and |u|^2, with u = B (x - centre). Failures on
/// one side of a plane or a sphere give it a sharp edge, along which a search can slide. Scattered ones leave it flat.
/// </summary>
internal sealed class FailureModel(int capacity, int dimension) : IObjective
{
    private static readonly SearchLimits Limits = new(Radius: 1, MaxRadius: 10, Tolerance: 1e-3, MaxEvaluations: 40);

    private readonly QuasiNewton _minimizer = new(dimension + 2);
    private readonly double[] _coefficients = new double[dimension + 2];
    private readonly double[] _inverseHessian = new double[(dimension + 2) * (dimension + 2)];
    private readonly double[] _lower = [.. Enumerable.Repeat(double.NegativeInfinity, dimension + 2)];
    private readonly double[] _upper = [.. Enumerable.Repeat(double.PositiveInfinity, dimension + 2)];
    private readonly double[] _features = new double[dimension + 2];
    private readonly double[] _centre = new double[dimension];
    private readonly Triangle _map = new(dimension);
    private readonly double[] _scratch = new double[dimension];

    // The features of each example, negated for a failure.
    private readonly double[] _examples = new double[capacity * (dimension + 2)];
    private int _count;

    /// <summary>If not, the chance is one everywhere.</summary>
    public bool AnyFailed { get; private set; }

    /// <summary>Those of the log odds of success: for u, then for |u|^2, then the constant.</summary>
    public ReadOnlySpan<double> Coefficients => _coefficients;

    public void Clear()
    {
        _count = 0;
        AnyFailed = false;
    }

    /// <summary>Sets the centre and the map B, before any example is added.</summary>
    public void Place(ReadOnlySpan<double> centre, Triangle map)
    {
        centre.CopyTo(_centre);
        _map.CopyFrom(map);
    }

    /// <summary>Adds an example, unless there is no room.</summary>
    public void Add(ReadOnlySpan<double> point, bool succeeded)
    {
        if (_count < capacity)
        {
            SetFeatures(point);
            Vectors.Scale(_features, succeeded ? 1 : -1);
            _features.CopyTo(_examples, _count++ * _features.Length);
            AnyFailed |= !succeeded;
        }
    }

    public void Fit()
    {
        if (AnyFailed)
        {
            Array.Clear(_coefficients);
            QuasiNewton.Reset(_inverseHessian, _coefficients.Length, 1);
            _ = _minimizer.Minimize(this, _lower, _upper, Limits, _coefficients, _inverseHessian);
        }
    }

    /// <summary>The logarithm of the chance, and its gradient unless that is empty. Some example must have failed.</summary>
    public double LogChance(ReadOnlySpan<double> point, Span<double> gradient = default)
    {
        SetFeatures(point);
        double logChance = LogSigmoid(Vectors.Dot(_features, _coefficients), out double slope);
        if (!gradient.IsEmpty)
        {
            for (int j = 0; j < dimension; j++)
            {
                _scratch[j] = slope * (_coefficients[j] + (2 * _coefficients[dimension] * _features[j]));
            }

            _map.MultiplyTransposed(_scratch, gradient);
        }

        return logChance;
    }

    double IObjective.Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double precision = 1 / (Tuning.FailurePriorSd * Tuning.FailurePriorSd);
        double nll = 0.5 * precision * Vectors.Dot(x, x);
        x.CopyTo(gradient);
        Vectors.Scale(gradient, precision);
        for (int i = 0; i < _count; i++)
        {
            ReadOnlySpan<double> example = _examples.AsSpan(i * x.Length, x.Length);
            nll -= LogSigmoid(Vectors.Dot(example, x), out double slope);
            Vectors.AddScaled(example, -slope, gradient);
        }

        return nll;
    }

    /// <summary>log(1 / (1 + e^-t)), and its derivative.</summary>
    private static double LogSigmoid(double t, out double slope)
    {
        double decay = Math.Exp(-Math.Abs(t));
        slope = (t > 0 ? decay : 1) / (1 + decay);
        return Math.Min(t, 0) - Math.Log(1 + decay);
    }

    /// <summary>u, then |u|^2, then 1.</summary>
    private void SetFeatures(ReadOnlySpan<double> point)
    {
        Span<double> u = _features.AsSpan(0, dimension);
        Vectors.Subtract(point, _centre, _scratch);
        _map.Multiply(_scratch, u);
        _features[dimension] = Vectors.Dot(u, u);
        _features[dimension + 1] = 1;
    }
}
