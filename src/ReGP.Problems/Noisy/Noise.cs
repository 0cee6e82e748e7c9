using ReGP.Numerics;

namespace ReGP.Problems.Noisy;

/// <summary>Draws one measurement of a true value.</summary>
internal delegate double Noise(double value, Rng rng);

/// <summary>Kinds of noise, each as a measurement of a value v. N is a standard normal, C a standard Cauchy variate, and U uniform on (0, 1).</summary>
internal static class Noises
{
    /// <summary>v + sd N.</summary>
    public static Noise Additive(double sd) => (value, rng) => value + (sd * rng.Gaussian());

    /// <summary>v exp(sd N).</summary>
    public static Noise Lognormal(double sd) => (value, rng) => value * Math.Exp(sd * rng.Gaussian());

    /// <summary>v + scale C.</summary>
    public static Noise Cauchy(double scale) => (value, rng) => value + (scale * StandardCauchy(rng));

    /// <summary>v (1 + jitter N + a stall), where a stall comes with some chance, and is then exponential.</summary>
    public static Noise Timing(double jitter, double stallChance, double meanStall) => (value, rng) =>
    {
        double factor = 1 + (jitter * rng.Gaussian());
        double stall = rng.Uniform() < stallChance ? -meanStall * Math.Log(1 - rng.Uniform()) : 0;
        return value * (factor + stall);
    };

    /// <summary>BBOB's uniform noise, which grows as v falls: v U^beta max(1, (1e9 / v)^(alpha U')).</summary>
    public static Noise Uniform(double alpha, double beta) => (value, rng) =>
    {
        const double onset = 1e9;
        double shrinkage = Math.Pow(rng.Uniform(), beta);
        double inflation = Math.Pow(onset / value, alpha * rng.Uniform());
        return value * shrinkage * Math.Max(1, inflation);
    };

    /// <summary>BBOB's seldom Cauchy noise: v + alpha max(0, 1000 + C) with some chance, and otherwise v + 1000 alpha.</summary>
    public static Noise SeldomCauchy(double alpha, double chance) => (value, rng) =>
    {
        const double offset = 1000;
        double outlier = rng.Uniform() < chance ? StandardCauchy(rng) : 0;
        return value + (alpha * Math.Max(0, offset + outlier));
    };

    private static double StandardCauchy(Rng rng) => Math.Tan(Math.PI * (rng.Uniform() - 0.5));
}
