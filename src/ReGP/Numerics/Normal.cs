namespace ReGP.Numerics;

/// <summary>The standard normal distribution, to nearly full relative precision far into its tails.</summary>
internal static class Normal
{
    public const double LogSqrtTwoPi = 0.91893853320467274178;

    private const double SqrtHalfPi = 1.2533141373155002512;

    public static double Density(double t) => Math.Exp((-0.5 * t * t) - LogSqrtTwoPi);

    public static double Cdf(double t)
    {
        double tail = Math.Abs(t) > 39 ? 0 : Density(t) * MillsRatio(Math.Abs(t));
        return t < 0 ? tail : 1 - tail;
    }

    /// <summary>log Phi(t), which stays finite far below where Phi underflows.</summary>
    public static double LogCdf(double t) => t < 0 ? Math.Log(MillsRatio(-t)) - (0.5 * t * t) - LogSqrtTwoPi : Math.Log(Cdf(t));

    /// <summary>(1 - Phi(t)) / phi(t), for t &gt;= 0.</summary>
    public static double MillsRatio(double t)
    {
        double square = t * t;
        if (t < 0.5)
        {
            // (Phi(t) - 1/2) / phi(t) = t + t^3/3 + t^5/(3 5) + ...
            double series = 0;
            for (int k = 23; k > 1; k -= 2)
            {
                series = (series + 1) * (square / k);
            }

            return (SqrtHalfPi * Math.Exp(square / 2)) - (t * (1 + series));
        }

        // The ratio is the integral of t phi(s) / (s^2 + t^2). On it the trapezoidal rule with step
        // 1/sqrt(2) is exact to rounding, once the poles at s = +-it are accounted for.
        const double step = 0.70710678118654752440, decay = 0.60653065971263342360;
        double sum = 0.5 / square, weight = 1, ratio = 0.77880078307140486825;
        for (int k = 1; k <= 12; k++, ratio *= decay)
        {
            weight *= ratio;
            sum += weight / ((0.5 * k * k) + square);
        }

        double poles = t < 2 * Math.PI / step ? 2 * SqrtHalfPi * Math.Exp(square / 2) / (Math.Exp(2 * Math.PI / step * t) - 1) : 0;
        return (t * step / SqrtHalfPi * sum) - poles;
    }

    /// <summary>The t at which Phi(t) = p.</summary>
    public static double Quantile(double p)
    {
        // log Phi is concave, so Newton's method on it converges from anywhere.
        double target = Math.Log(Math.Min(p, 1 - p)), depth = 0;
        for (int i = 0; i < 30; i++)
        {
            double mills = MillsRatio(depth);
            depth += (Math.Log(mills) - (0.5 * depth * depth) - LogSqrtTwoPi - target) * mills;
        }

        return p < 0.5 ? -depth : depth;
    }
}
