namespace ReGP.Numerics;

/// <summary>
/// BFGS on the part of an ellipsoid |B x| &lt;= radius that lies in a box about zero. The ellipsoid may be a needle that
/// lies across the axes, so a step is never clipped to the box: it bends along each face that it meets.
/// </summary>
internal sealed class BallDescent(int dimension)
{
    /// <summary>A point this far out, as a share of the radius, is on the ellipsoid's surface.</summary>
    private const double OnSurface = 0.999;

    /// <summary>A step that is drawn back by less than this stays on its faces, and so may end a little outside the ellipsoid.</summary>
    private const double SlightShrink = 0.8;

    /// <summary>A step that fails halves the next, and one that succeeds multiplies it by this, up to the whole Newton step.</summary>
    private const double Recovery = 3;

    private readonly double[] _inverseHessian = new double[dimension * dimension];

    // The inverse Hessian within the faces that hold the current step.
    private readonly double[] _reduced = new double[dimension * dimension];
    private readonly bool[] _held = new bool[dimension];
    private readonly double[] _gradient = new double[dimension];
    private readonly double[] _trial = new double[dimension];
    private readonly double[] _trialGradient = new double[dimension];
    private readonly double[] _step = new double[dimension];
    private readonly double[] _normal = new double[dimension];
    private readonly double[] _product = new double[dimension];

    /// <summary>The box. Equal ends hold a coordinate.</summary>
    public double[] Lower { get; } = new double[dimension];

    public double[] Upper { get; } = new double[dimension];

    /// <summary>Moves x, which is inside, to the best point found, and returns its value.</summary>
    /// <param name="objective">The function.</param>
    /// <param name="map">B.</param>
    /// <param name="inverse">Its inverse.</param>
    /// <param name="limits">The length of the first step and the radius, both as |B x|, and when to stop.</param>
    /// <param name="x">The start.</param>
    public double Minimize(IObjective objective, Triangle map, Triangle inverse, SearchLimits limits, Span<double> x)
    {
        double value = objective.Evaluate(x, _gradient);
        inverse.MultiplyTransposed(_gradient, _product);
        double scale = limits.Radius / Vectors.Length(_product);
        if (!double.IsFinite(value + scale))
        {
            return value;
        }

        inverse.Square(scale, _inverseHessian);
        double stride = 1;
        for (int evaluations = 1; evaluations < limits.MaxEvaluations && objective.CanEvaluate; evaluations++)
        {
            PlanStep(x, map, limits.MaxRadius, stride);
            Vectors.Subtract(_trial, x, _step);
            double slope = Vectors.Dot(_step, _gradient);
            if (!(Math.Abs(slope) > limits.Tolerance))
            {
                break;
            }

            double trialValue = objective.Evaluate(_trial, _trialGradient);
            if (double.IsFinite(trialValue))
            {
                Learn();
            }

            if (trialValue < value)
            {
                value = trialValue;
                _trial.CopyTo(x);
                _trialGradient.CopyTo(_gradient, 0);
                stride = Math.Min(1, Recovery * stride);
            }
            else
            {
                stride /= 2;
            }
        }

        return value;
    }

    /// <summary>Writes the trial point: a share of the Newton step, bent along the faces, and drawn back into the ellipsoid.</summary>
    private void PlanStep(ReadOnlySpan<double> x, Triangle map, double radius, double stride)
    {
        x.CopyTo(_trial);
        _inverseHessian.CopyTo(_reduced, 0);
        Array.Clear(_held);
        for (int j = 0; j < dimension; j++)
        {
            if (_gradient[j] > 0 ? x[j] <= Lower[j] : x[j] >= Upper[j])
            {
                Hold(j);
            }
        }

        map.Multiply(x, _product);
        if (Vectors.Length(_product) > OnSurface * radius)
        {
            map.MultiplyTransposed(_product, _normal);
            Bfgs.Multiply(_reduced, _gradient, _step);
            if (Vectors.Dot(_step, _normal) < 0)
            {
                HoldNormal();
            }
        }

        while (stride > 0)
        {
            stride -= Advance(stride);
        }

        map.Multiply(_trial, _product);
        double shrink = Math.Min(1, radius / Vectors.Length(_product));
        for (int j = 0; j < dimension; j++)
        {
            _trial[j] = _held[j] && shrink > SlightShrink ? _trial[j] : Math.Clamp(shrink * _trial[j], Lower[j], Upper[j]);
        }
    }

    /// <summary>Goes along -H g for a stride, or to the first face, which then holds its coordinate. Returns how far it went.</summary>
    private double Advance(double stride)
    {
        Bfgs.Multiply(_reduced, _gradient, _step);
        int blocked = -1;
        for (int j = 0; j < dimension; j++)
        {
            _step[j] = _held[j] ? 0 : -_step[j];
            double room = (_step[j] > 0 ? Upper[j] : Lower[j]) - _trial[j];
            if (Math.Abs(room) < stride * Math.Abs(_step[j]))
            {
                stride = Math.Abs(room / _step[j]);
                blocked = j;
            }
        }

        Vectors.AddScaled(_step, stride, _trial);
        if (blocked >= 0)
        {
            _trial[blocked] = _step[blocked] > 0 ? Upper[blocked] : Lower[blocked];
            Hold(blocked);
        }

        return stride;
    }

    private void Hold(int coordinate)
    {
        _held[coordinate] = true;
        Array.Clear(_normal);
        _normal[coordinate] = 1;
        HoldNormal();
    }

    /// <summary>H - H n n' H / n' H n is the inverse Hessian within the plane that has the normal n.</summary>
    private void HoldNormal()
    {
        Bfgs.Multiply(_reduced, _normal, _product);
        double freedom = Vectors.Dot(_normal, _product);
        if (freedom > 0)
        {
            Vectors.AddOuter(_product, _product, -1 / freedom, _reduced);
        }
    }

    private void Learn()
    {
        Vectors.Subtract(_trialGradient, _gradient, _normal);
        Bfgs.Update(_step, _normal, _product, _inverseHessian);
    }
}
