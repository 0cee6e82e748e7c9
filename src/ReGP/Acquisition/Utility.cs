using ReGP.Numerics;

namespace ReGP.Acquisition;

/// <summary>A sampling criterion to maximize, as a function of a standardized prediction.</summary>
internal readonly struct Utility
{
    /// <summary>A variance is one less a sum of squares, so a smaller standard deviation is only rounding.</summary>
    private const double LeastSd = 1e-9;

    private readonly Kind _kind;
    private readonly double _constant;

    private Utility(Kind kind, double constant) => (_kind, _constant) = (kind, constant);

    private enum Kind
    {
        LogImprovement,
        LowerBound,
        Straddle,
    }

    /// <summary>log E max(0, best - value), which stays finite and ordered where the expectation underflows.</summary>
    public static Utility LogImprovement(double best) => new(Kind.LogImprovement, best);

    /// <summary>beta sd - mean.</summary>
    public static Utility LowerBound(double beta) => new(Kind.LowerBound, beta);

    /// <summary>1.96 sd - |mean - level|.</summary>
    public static Utility Straddle(double level) => new(Kind.Straddle, level);

    /// <summary>The size of a meaningful change, near a point with this standard deviation.</summary>
    public double Unit(double sd) => _kind == Kind.LogImprovement ? 1 : Math.Max(sd, LeastSd);

    public double Evaluate(double mean, double sd, out double byMean, out double bySd)
    {
        switch (_kind)
        {
            case Kind.LowerBound:
                (byMean, bySd) = (-1, _constant);
                return (_constant * sd) - mean;
            case Kind.Straddle:
                (byMean, bySd) = (mean > _constant ? -1 : 1, 1.96);
                return (1.96 * sd) - Math.Abs(mean - _constant);
            default:
                return LogExpectedImprovement(_constant - mean, Math.Max(sd, LeastSd), out byMean, out bySd);
        }
    }

    /// <summary>log(sd (phi(u) + u Phi(u))), with u = gain / sd.</summary>
    private static double LogExpectedImprovement(double gain, double sd, out double byMean, out double bySd)
    {
        double u = gain / sd;
        if (u > 0)
        {
            double density = Normal.Density(u), cdf = Normal.Cdf(u), improvement = sd * (density + (u * cdf));
            (byMean, bySd) = (-cdf / improvement, density / improvement);
            return Math.Log(improvement);
        }

        // Take phi(u) out, which leaves 1 + u M(-u) with Mills's ratio M. Far out that cancels, and its series takes over.
        double r = 1 / (u * u), rest = u < -40 ? r * (1 - (3 * r * (1 - (5 * r * (1 - (7 * r * (1 - (9 * r)))))))) : 0;
        double mills = u < -40 ? (rest - 1) / u : Normal.MillsRatio(-u);
        double scaled = sd * (u < -40 ? rest : 1 + (u * mills));
        (byMean, bySd) = (-mills / scaled, 1 / scaled);
        return Math.Log(scaled) - (0.5 * u * u) - Normal.LogSqrtTwoPi;
    }
}
