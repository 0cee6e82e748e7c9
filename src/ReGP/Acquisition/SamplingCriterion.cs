using ReGP.Numerics;

namespace ReGP.Acquisition;

/// <summary>A sampling criterion to maximize, as a function of a standardized prediction.</summary>
internal readonly struct SamplingCriterion
{
    /// <summary>A variance is one less a sum of squares, so a smaller standard deviation is only rounding.</summary>
    public const double LeastSd = 1e-9;

    private readonly Kind _kind;
    private readonly double _constant, _noiseSd;

    private SamplingCriterion(Kind kind, double constant, double noiseSd = 0) => (_kind, _constant, _noiseSd) = (kind, constant, noiseSd);

    private enum Kind
    {
        LogImprovement,
        LowerBound,
        Straddle,
    }

    /// <summary>Whether it is high only along thin ridges, as the straddle is where the mean crosses the level.</summary>
    public bool HasRidges => _kind == Kind.Straddle;

    public bool NeedsSd => _kind != Kind.LowerBound || _constant != 0;

    /// <summary>
    /// log E max(0, best - value), which stays finite and ordered where the expectation underflows. With noise it is
    /// discounted by 1 - eta / sqrt(sd^2 + eta^2), or a run would sample one well-known point for ever.
    /// </summary>
    public static SamplingCriterion LogImprovement(double best, double noiseSd = 0) => new(Kind.LogImprovement, best, noiseSd);

    /// <summary>beta sd - mean.</summary>
    public static SamplingCriterion LowerBound(double beta) => new(Kind.LowerBound, beta);

    /// <summary>1.96 sd - |mean - level|.</summary>
    public static SamplingCriterion Straddle(double level) => new(Kind.Straddle, level);

    /// <summary>The size of a meaningful change, near a point with this standard deviation.</summary>
    public double Unit(double sd) => _kind == Kind.LogImprovement ? 1 : Math.Max(sd, LeastSd);

    /// <summary>A cheap test that most candidates fail. Above the best value, EI is less than sd phi(u) / (1 + u^2).</summary>
    public bool MayExceed(double value, double mean, double sd)
    {
        if (_kind != Kind.LogImprovement || mean < _constant)
        {
            return true;
        }

        sd = Math.Max(sd, LeastSd);
        double u = (mean - _constant) / sd;
        return Math.Log(sd / (1 + (u * u))) - (0.5 * u * u) - Normal.LogSqrtTwoPi > value;
    }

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
                sd = Math.Max(sd, LeastSd);
                double value = LogExpectedImprovement(_constant - mean, sd, out byMean, out bySd);
                return _noiseSd > 0 ? value + LogDiscount(sd, ref bySd) : value;
        }
    }

    /// <summary>log(1 - eta / t) = log(sd^2 / (t (t + eta))), with t^2 = sd^2 + eta^2. It adds its derivative.</summary>
    private double LogDiscount(double sd, ref double bySd)
    {
        double total = double.Hypot(sd, _noiseSd);
        bySd += _noiseSd * (total + _noiseSd) / (sd * total * total);
        return Math.Log(sd * sd / (total * (total + _noiseSd)));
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
