using ReGP.Problems.Bbob;

namespace ReGP.Problems.Noisy;

/// <summary>
/// The functions 101 to 130 of Hansen, Finck, Ros and Auger, "Real-Parameter Black-Box Optimization Benchmarking 2009: Noisy Functions
/// Definitions" (INRIA RR-6869). They come in threes: one noiseless function under Gaussian, uniform and Cauchy noise.
/// </summary>
internal static class BbobNoisy
{
    public const int First = 101, Count = 30;

    private const int FirstSevere = 107, KindsOfNoise = 3;

    /// <summary>Moderate noise has this share of the strength of severe noise.</summary>
    private const double ModerateStrength = 0.01;

    private const double ModerateOutlierChance = 0.05, SevereOutlierChance = 0.2;

    /// <summary>A value below the final target is measured exactly. Any other is raised by the margin, so that luck cannot reach the target.</summary>
    private const double FinalTarget = 1e-8, Margin = 1.01 * FinalTarget;

    /// <summary>Two of the noiseless functions are changed: the ellipsoid has a lower condition number, and Griewank-Rosenbrock a lower scale.</summary>
    private const double EllipsoidCondition = 1e4, GriewankRosenbrockScale = 0.1;

    private const int Ellipsoid = 10, GriewankRosenbrock = 19;

    /// <summary>The noiseless function of each three.</summary>
    private static readonly int[] Noiseless = [1, 8, 1, 8, 7, Ellipsoid, 14, 17, GriewankRosenbrock, 21];

    public static int NoiselessOf(int function) => Noiseless[(function - First) / KindsOfNoise];

    /// <summary>The true value above the minimum.</summary>
    public static double Evaluate(int function, BbobFunctions functions, double[] x) => NoiselessOf(function) switch
    {
        Ellipsoid => functions.RotatedEllipsoid(x, EllipsoidCondition),
        GriewankRosenbrock => GriewankRosenbrockScale * functions.Evaluate(GriewankRosenbrock, x),
        int noiseless => functions.Evaluate(noiseless, x),
    };

    /// <summary>The noise on the value above the minimum.</summary>
    public static Noise NoiseOf(int function, int dimension)
    {
        bool severe = function >= FirstSevere;
        double strength = severe ? 1 : ModerateStrength;
        Noise noise = ((function - First) % KindsOfNoise) switch
        {
            0 => Noises.Lognormal(strength),
            1 => Noises.Uniform(alpha: strength * (0.49 + (1.0 / dimension)), beta: strength),
            _ => Noises.SeldomCauchy(strength, severe ? SevereOutlierChance : ModerateOutlierChance),
        };
        return (value, rng) => value < FinalTarget ? value : noise(value, rng) + Margin;
    }

    public static Problem Make(string name, int function, int dimension, long seed)
    {
        var functions = new BbobFunctions(BbobInstance.Draw(NoiselessOf(function), dimension, seed));
        double minimum = BbobSuite.MinimumOf(function);
        Noise noise = NoiseOf(function, dimension);
        return new Problem(name, BbobSuite.Box(dimension), x => minimum + Evaluate(function, functions, x), minimum)
        {
            Noise = (value, rng) => minimum + noise(value - minimum, rng),
        };
    }
}
