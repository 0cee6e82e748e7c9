using ReGP.Numerics;

namespace ReGP;

/// <summary>The scoring rule that chooses relaxation ranges.</summary>
public static class Scoring
{
    private const double InverseSqrtPi = 0.56418958354775628695, Sqrt2 = 1.4142135623730950488;

    /// <summary>
    /// The truncated continuous ranked probability score of a Gaussian prediction with distribution function F: the
    /// integral of (F(u) - [value &lt;= u])^2 over the range of interest. It has the unit of the values; lower is better.
    /// </summary>
    /// <param name="mean">The predicted mean.</param>
    /// <param name="sd">The predicted standard deviation, zero or more.</param>
    /// <param name="value">The observed value.</param>
    /// <param name="rangeOfInterest">Intervals that do not overlap.</param>
    /// <returns>The score, in closed form.</returns>
    /// <exception cref="ArgumentException">A number is out of range, or the intervals overlap.</exception>
    public static double Tcrps(double mean, double sd, double value, params ReadOnlySpan<Interval> rangeOfInterest)
    {
        Check.That(double.IsFinite(mean), nameof(mean), $"mean must be finite, not {mean}.");
        Check.That(sd >= 0 && double.IsFinite(sd), nameof(sd), $"sd must be finite and not negative, not {sd}.");
        Check.That(!double.IsNaN(value), nameof(value), $"value is NaN.");
        double score = 0;
        for (int i = 0; i < rangeOfInterest.Length; i++)
        {
            Interval interval = rangeOfInterest[i];
            interval.Validate(nameof(rangeOfInterest));
            foreach (Interval other in rangeOfInterest[..i])
            {
                Check.That(other.Upper <= interval.Lower || interval.Upper <= other.Lower, nameof(rangeOfInterest), $"The intervals {other} and {interval} overlap.");
            }

            score += Truncated(mean, sd, value, interval.Lower, interval.Upper);
        }

        return score;
    }

    /// <summary>The score on one interval, without checks.</summary>
    internal static double Truncated(double mean, double sd, double value, double lower, double upper)
    {
        double y = Math.Clamp(value, lower, upper);
        return SquaredCdfIntegral(mean, sd, lower, y) + SquaredCdfIntegral(-mean, sd, -upper, -y);
    }

    /// <summary>The integral of F^2 from a to b: that of the step at the mean, which is exact, plus a bounded correction.</summary>
    private static double SquaredCdfIntegral(double mean, double sd, double a, double b)
    {
        if (!(a < b))
        {
            return 0;
        }

        double step = b > mean ? b - Math.Max(a, mean) : 0;
        return sd > 0 ? Math.Max(0, step + (sd * (Correction((b - mean) / sd) - Correction((a - mean) / sd)))) : step;
    }

    /// <summary>A(t) - max(t, 0), where A(t) = t Phi^2 + 2 Phi phi - Phi(sqrt(2) t) / sqrt(pi) is the integral of Phi^2 up to t.</summary>
    private static double Correction(double t)
    {
        double size = Math.Abs(t);
        if (size > (t < 0 ? 6.5 : 9))
        {
            return t < 0 ? 0 : -InverseSqrtPi;
        }

        double density = Normal.Density(t), tail = density * Normal.MillsRatio(size);
        double below = (tail * ((2 * density) - (size * tail))) - (density * density * Sqrt2 * Normal.MillsRatio(Sqrt2 * size));
        return t < 0 ? below : (2 * (density - (t * tail))) - below - InverseSqrtPi;
    }
}
