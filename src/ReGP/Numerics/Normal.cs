namespace ReGP.Numerics;

/// <summary>The standard normal distribution, to nearly full relative precision far into its tails.</summary>
internal static class Normal
{
    public const double LogSqrtTwoPi = 0.91893853320467274178;

    /// <summary>The t that <see cref="MillsRatio"/> maps to zero.</summary>
    private const double Middle = 5;

    /// <summary>The Chebyshev interpolant of (t + 5) times Mills's ratio, in q = (t - 5) / (t + 5), from its highest power down. It is exact to rounding.</summary>
    private static ReadOnlySpan<double> Interpolant =>
    [
        -3.5573872689803867e-10, -1.9658975117262993e-09, 3.314020668482012e-09, 2.3233082810126316e-08, -1.7716963082651302e-08, -1.6895078588786814e-07,
        9.714014063729512e-08, 1.0865133209531299e-06, -8.364769829555506e-07, -6.940506858753588e-06, 9.975019887056722e-06, 4.1812674011026156e-05,
        -0.00012473575030704642, -0.00014883252059344195, 0.0013658591836822514, -0.001999962068763271, -0.007503282824110726, 0.05212550242204108,
        -0.17325473408686237, 0.4136447157321585, -0.7859110755465564, 1.2415470615738775, -1.66786659518896, 1.9280810471531575,
    ];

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
        double reciprocal = 1 / (t + Middle);
        double q = 1 - (2 * Middle * reciprocal);

        // Even and odd terms apart: two short dependency chains.
        (double even, double odd, double square) = (0, 0, q * q);
        for (int k = 0; k < Interpolant.Length; k += 2)
        {
            odd = (odd * square) + Interpolant[k];
            even = (even * square) + Interpolant[k + 1];
        }

        return (even + (odd * q)) * reciprocal;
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
