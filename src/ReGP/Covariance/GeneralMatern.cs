namespace ReGP.Covariance;

/// <summary>
/// The Matern correlation for any finite nu &gt; 0, as a mixture of squared exponentials:
/// r(h) = I(h) / I(0), where I(h) is the integral of exp(nu (1 + u - e^u) - e^-u h^2 / 2) over all u.
/// </summary>
/// <remarks>
/// The integrand is analytic with one peak, so the trapezoidal rule is exact to rounding in a few
/// dozen nodes. The same nodes give the derivatives in h and nu, and nothing overflows at any nu.
/// </remarks>
internal readonly struct GeneralMatern
{
    private readonly double _nu, _mass, _logMassDerivative;

    public GeneralMatern(double nu)
    {
        _nu = nu;
        double order = nu < 1 ? nu + 1 : nu;
        (_mass, _, double moment) = Integrate(order, 0);
        _logMassDerivative = moment / _mass;
        if (nu < 1)
        {
            // The left tail of I(0) = Gamma(nu) (e/nu)^nu is too long to sum, so step down from nu + 1.
            _mass *= Math.Pow(order / nu, nu) * (order / nu) / Math.E;
            _logMassDerivative += Math.Log(order / nu) - (1 / nu);
        }
    }

    /// <summary>r, its slope -r'(h)/h, and its derivative in log nu.</summary>
    public double Correlation(double hSquared, out double slope, out double logNuDerivative)
    {
        if (hSquared < 1e-200)
        {
            slope = logNuDerivative = 0;
            return 1;
        }

        (double mass, double rate, double moment) = Integrate(_nu, hSquared);
        slope = rate / _mass;
        logNuDerivative = _nu * (moment - (_logMassDerivative * mass)) / _mass;
        return Math.Min(1, mass / _mass);
    }

    /// <summary>The integral, and those with the further factors e^-u and 1 + u - e^u.</summary>
    private static (double Mass, double Rate, double Moment) Integrate(double nu, double hSquared)
    {
        double root = Math.Sqrt(1 + (2 * hSquared / nu)), peak = Math.Log((1 + root) / 2);
        double step = 0.65 / Math.Sqrt((nu * root) + 9), mass = 0, rate = 0, moment = 0;
        for (int direction = -1; direction <= 1; direction += 2)
        {
            for (int k = direction < 0 ? 0 : 1; ; k++)
            {
                double u = peak + (direction * k * step), growth = Math.Exp(u);
                double shape = Math.Abs(u) < 0.25 ? ShapeNearZero(u) : 1 + u - growth;
                double term = Math.Exp((nu * shape) - (0.5 * hSquared / growth));
                if (!(term > 1e-18 * mass))
                {
                    break;
                }

                mass += term;
                rate += term / growth;
                moment += term * shape;
            }
        }

        return (mass * step, rate * step, moment * step);
    }

    /// <summary>1 + u - e^u without cancellation.</summary>
    private static double ShapeNearZero(double u)
    {
        double series = 0;
        for (int k = 14; k > 1; k--)
        {
            series = (series + 1) * (u / k);
        }

        return -u * series;
    }
}
