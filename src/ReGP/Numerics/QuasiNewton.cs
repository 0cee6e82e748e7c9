namespace ReGP.Numerics;

/// <summary>A smooth function to minimize.</summary>
internal interface IObjective
{
    /// <summary>Whether there is budget left for one more evaluation.</summary>
    bool CanEvaluate => true;

    /// <summary>The value and gradient at x. A value that is not finite rejects the point.</summary>
    double Evaluate(ReadOnlySpan<double> x, Span<double> gradient);

    /// <summary>Says that the point just evaluated is the best of this search so far.</summary>
    void Accept()
    {
    }
}

/// <summary>How a search steps and when it stops.</summary>
/// <param name="Radius">The longest first step in any coordinate.</param>
/// <param name="MaxRadius">The longest step ever.</param>
/// <param name="Tolerance">The search ends when the next step promises to gain less than this.</param>
/// <param name="MaxEvaluations">At least one is always made.</param>
internal readonly record struct SearchLimits(double Radius, double MaxRadius, double Tolerance, int MaxEvaluations);

/// <summary>
/// BFGS in a box, with a step limit in place of a line search: every evaluation, even a rejected one,
/// improves the inverse Hessian. The caller owns that matrix, so a search can resume on new data.
/// </summary>
internal sealed class QuasiNewton(int capacity)
{
    private readonly double[] _gradient = new double[capacity], _trial = new double[capacity], _trialGradient = new double[capacity];
    private readonly double[] _step = new double[capacity], _change = new double[capacity], _product = new double[capacity];
    private readonly bool[] _free = new bool[capacity];

    /// <summary>Whether the last search met its tolerance, and did not run out of evaluations.</summary>
    public bool Converged { get; private set; }

    /// <summary>The step that the last search would have tried next.</summary>
    public ReadOnlySpan<double> NextStep => _step;

    /// <summary>Makes an n-by-n matrix a multiple of the identity.</summary>
    public static void Reset(Span<double> inverseHessian, int n, double diagonal)
    {
        inverseHessian[..(n * n)].Clear();
        for (int i = 0; i < n; i++)
        {
            inverseHessian[i * (n + 1)] = diagonal;
        }
    }

    /// <summary>Moves x to the best point found and returns its value, or +infinity if x itself is rejected.</summary>
    public double Minimize(
        IObjective objective, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, SearchLimits limits, Span<double> x, Span<double> inverseHessian)
    {
        int n = x.Length;
        Span<double> gradient = _gradient.AsSpan(0, n), trial = _trial.AsSpan(0, n), trialGradient = _trialGradient.AsSpan(0, n);
        double value = objective.Evaluate(x, gradient), radius = limits.Radius;
        if (!double.IsFinite(value))
        {
            Array.Clear(_step);
            Converged = true;
            return double.PositiveInfinity;
        }

        objective.Accept();
        for (int evaluations = 1; ; evaluations++)
        {
            double length = PlanStep(x, lower, upper, inverseHessian, radius, out double slope);
            Converged = !(-0.5 * slope >= limits.Tolerance);
            if (Converged || evaluations >= limits.MaxEvaluations || !objective.CanEvaluate)
            {
                return value;
            }

            for (int i = 0; i < n; i++)
            {
                trial[i] = Math.Clamp(x[i] + _step[i], lower[i], upper[i]);
                _step[i] = trial[i] - x[i];
            }

            double trialValue = objective.Evaluate(trial, trialGradient);
            if (!double.IsFinite(trialValue))
            {
                radius = length / 4;
                continue;
            }

            Update(n, inverseHessian);
            if (trialValue < value)
            {
                objective.Accept();
                value = trialValue;
                trial.CopyTo(x);
                trialGradient.CopyTo(gradient);
                radius = Math.Clamp(2 * length, radius, limits.MaxRadius);
            }
            else
            {
                // The minimum of the parabola through both values and the slope.
                radius = length * Math.Clamp(-0.5 * slope / (trialValue - value - slope), 0.1, 0.5);
            }
        }
    }

    /// <summary>Plans -H g on the coordinates that no bound holds, shortened to the radius. Returns its length.</summary>
    private double PlanStep(
        ReadOnlySpan<double> x, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> inverseHessian, double radius, out double slope)
    {
        int n = x.Length;
        for (int i = 0; i < n; i++)
        {
            _free[i] = _gradient[i] > 0 ? x[i] > lower[i] : x[i] < upper[i];
            _change[i] = _free[i] ? -_gradient[i] : 0;
        }

        Bfgs.Multiply(inverseHessian, _change.AsSpan(0, n), _step);
        double length = 0;
        for (int i = 0; i < n; i++)
        {
            bool blocked = !_free[i] || !double.IsFinite(_step[i]) || (_step[i] < 0 ? x[i] <= lower[i] : x[i] >= upper[i]);
            _step[i] = blocked ? 0 : _step[i];
            length = Math.Max(length, Math.Abs(_step[i]));
        }

        double shrink = length > radius ? radius / length : 1;
        slope = 0;
        for (int i = 0; i < n; i++)
        {
            _step[i] *= shrink;
            slope += _step[i] * _gradient[i];
        }

        return length * shrink;
    }

    private void Update(int n, Span<double> inverseHessian)
    {
        for (int i = 0; i < n; i++)
        {
            _change[i] = _free[i] ? _trialGradient[i] - _gradient[i] : 0;
        }

        Bfgs.Update(_step.AsSpan(0, n), _change.AsSpan(0, n), _product, inverseHessian);
    }
}
