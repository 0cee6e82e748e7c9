using ReGP.Numerics;
using ReGP.Selection;

namespace ReGP.Surrogates;

/// <summary>Monotone transforms, in place, of sorted finite values that are not all equal. None depends on their offset or scale.</summary>
internal static class Transforms
{
    /// <summary>Applies a strategy's transform, if it has one.</summary>
    public static void Apply(Strategy strategy, Span<double> sorted)
    {
        if (strategy == Strategy.Clipped)
        {
            Clip(sorted);
        }
        else if (strategy == Strategy.Power)
        {
            _ = BoxCox(sorted);
        }
    }

    /// <summary>Caps the values at Q3 + 1.5 (Q3 - Q1), unless that would make them all equal.</summary>
    public static void Clip(Span<double> sorted)
    {
        double upper = Sample.Quantile(sorted, 0.75);
        double cap = Math.Max(upper + (1.5 * (upper - Sample.Quantile(sorted, 0.25))), Sample.SecondDistinct(sorted));
        foreach (ref double value in sorted)
        {
            value = Math.Min(value, cap);
        }
    }

    /// <summary>
    /// Box-Cox, (y^p - 1) / p, of y = 1 + (z - min) / (10% quantile - min). It returns the exponent: that in [-1, 3]
    /// under which the results are likeliest as a normal sample.
    /// </summary>
    public static double BoxCox(Span<double> sorted)
    {
        double least = sorted[0], unit = NestedRanges.Threshold(sorted, 0.1) - least, meanLog = 0;
        foreach (ref double value in sorted)
        {
            value = Math.Log(1 + Math.Min((value - least) / unit, 1e40));
            meanLog += value / sorted.Length;
        }

        // The profile likelihood is concave in p, so a golden-section search finds its top.
        const double golden = 0.3819660112501051;
        double near = -1, far = 3, exponent = near + (golden * (far - near)), best = Deviance(sorted, meanLog, exponent);
        while (Math.Abs(far - near) > 0.01)
        {
            double trial = exponent + (golden * (far - exponent)), deviance = Deviance(sorted, meanLog, trial);
            (near, far, exponent, best) = deviance < best ? (exponent, far, trial, deviance) : (trial, near, exponent, best);
        }

        foreach (ref double value in sorted)
        {
            value = Power(value, exponent);
        }

        return exponent;
    }

    private static double Power(double log, double exponent) => Math.Abs(exponent) < 1e-6 ? log : (Math.Exp(exponent * log) - 1) / exponent;

    /// <summary>Twice the negative log likelihood per value, Jacobian included, up to a constant.</summary>
    private static double Deviance(ReadOnlySpan<double> logs, double meanLog, double exponent)
    {
        double sum = 0, squares = 0;
        foreach (double log in logs)
        {
            double value = Power(log, exponent);
            (sum, squares) = (sum + value, squares + (value * value));
        }

        return Math.Log(squares - (sum * sum / logs.Length)) - (2 * exponent * meanLog);
    }
}
