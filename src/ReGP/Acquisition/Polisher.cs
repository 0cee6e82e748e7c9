using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Acquisition;

/// <summary>Climbs a criterion from one point with analytic gradients, in units of rho. Integers stay as they are.</summary>
internal sealed class Polisher(Posterior posterior, PredictionBatch batch, WorkBudget budget, int dimension) : IObjective
{
    private readonly QuasiNewton _minimizer = new(dimension);
    private readonly double[] _lower = new double[dimension], _upper = new double[dimension], _x = new double[dimension];
    private readonly double[] _sdGradient = new double[dimension], _inverseHessian = new double[dimension * dimension];
    private Utility _utility;
    private double _unit, _until;

    public bool CanEvaluate => budget.Used < _until;

    /// <summary>Moves the point uphill, until a share of the time is gone at most, and returns its value.</summary>
    public double Climb(Utility utility, ReadOnlySpan<double> spacing, double until, Span<double> point)
    {
        (_utility, _unit, _until) = (utility, 0, until);
        ReadOnlySpan<double> inverseRho = posterior.InverseRho;
        for (int j = 0; j < dimension; j++)
        {
            _x[j] = point[j] * inverseRho[j];
            (_lower[j], _upper[j]) = spacing[j] > 0 ? (_x[j], _x[j]) : (0, inverseRho[j]);
        }

        // The criterion varies over about the distance to the nearest observation.
        double length = Math.Clamp(posterior.Clearance(_x, batch), 1e-9, 1);
        QuasiNewton.Reset(_inverseHessian, dimension, length * length);
        var limits = new SearchLimits(length / 3, 1, 1e-3, 12 + (2 * dimension));
        double value = -_minimizer.Minimize(this, _lower, _upper, limits, _x, _inverseHessian);
        for (int j = 0; j < dimension; j++)
        {
            point[j] = _x[j] / inverseRho[j];
        }

        return value * _unit;
    }

    double IObjective.Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        (double mean, double sd) = posterior.Differentiate(x, batch, gradient, _sdGradient);
        double value = _utility.Evaluate(mean, sd, out double byMean, out double bySd);
        _unit = _unit > 0 ? _unit : _utility.Unit(sd);
        for (int j = 0; j < dimension; j++)
        {
            gradient[j] = -((byMean * gradient[j]) + (bySd * _sdGradient[j])) / _unit;
        }

        return -value / _unit;
    }
}
