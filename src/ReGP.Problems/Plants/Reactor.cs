using ReGP.Numerics;

namespace ReGP.Problems.Plants;

/// <summary>
/// The stirred tank of Williams and Otto (1960), the usual benchmark of real-time optimization. Its settings are the feed of B and the
/// temperature, and its condition is the feed of A. Its outputs are minus the profit, and the mass fractions of A and of the waste G.
/// </summary>
internal static class Reactor
{
    private const double UsualFeed = 1.8275, Mass = 2105, ZeroCelsius = 273.15;

    /// <summary>Bisection finds the fraction of B to the last digit in this many halvings.</summary>
    private const int Halvings = 52;

    public static Plant Steady { get; } = new(
        "reactor", [new(4, 7), new(70, 100)], [6.9, 83], [new(double.NegativeInfinity, 0.12), new(double.NegativeInfinity, 0.08)], [0.5, 0.0005, 0.0005], Outputs)
    {
        Condition = (_, _) => UsualFeed,
        Conditions = new(UsualFeed, UsualFeed),
    };

    /// <summary>The feed jumps every ten steps, and is known.</summary>
    public static Plant Loaded { get; } = Steady with
    {
        Name = "reactor-load",
        Condition = (step, seed) => step < 10 ? UsualFeed : new Rng((ulong)seed, stream: 1000 + (ulong)(step / 10)).Uniform(1.5, 2.1),
        Conditions = new(1.5, 2.1),
        IsConditionKnown = true,
    };

    /// <summary>The feed follows one sine, and is not known.</summary>
    public static Plant Drifting { get; } = Loaded with
    {
        Name = "reactor-drift",
        Condition = (step, _) => 1.8 + (0.3 * Math.Sin(2 * Math.PI * step / 600)),
        IsConditionKnown = false,
        Steps = 600,
    };

    /// <summary>The feed jumps once, half way, and is not known.</summary>
    public static Plant Upset { get; } = Loaded with { Name = "reactor-upset", Condition = (step, _) => step < 150 ? 1.6 : 2.0, IsConditionKnown = false };

    /// <summary>Given the fraction b, the balances give a, c and p in closed form. That of B then falls as b rises.</summary>
    private static double[] Outputs(double[] settings, double feedA)
    {
        (double feedB, double kelvin) = (settings[0], settings[1] + ZeroCelsius);
        double flow = feedA + feedB;
        double k1 = Mass * 1.6599e6 * Math.Exp(-6666.7 / kelvin);
        double k2 = Mass * 7.2117e8 * Math.Exp(-8333.3 / kelvin);
        double k3 = Mass * 2.6745e12 * Math.Exp(-11111 / kelvin);
        (double a, double b, double c, double p) = (0, 0, 0, 0);
        (double lower, double upper) = (0, 1);
        for (int halving = 0; halving < Halvings; halving++)
        {
            b = (lower + upper) / 2;
            a = feedA / (flow + (k1 * b));

            // With p = k2 b c / (F + k3 c / 2), the balance of C is a quadratic in c.
            (double made, double lost) = (2 * k1 * a * b, flow + (2 * k2 * b));
            (double square, double linear) = ((lost * k3 / 2) + (k3 * k2 * b), (lost * flow) - (made * k3 / 2));
            c = 2 * made * flow / (linear + Math.Sqrt((linear * linear) + (4 * square * made * flow)));
            p = k2 * b * c / (flow + (k3 * c / 2));
            (lower, upper) = feedB - (k1 * a * b) - (k2 * b * c) > flow * b ? (b, upper) : (lower, b);
        }

        double profit = (1043.38 * flow * p) + (20.92 * 2 * k2 * b * c) - (79.23 * feedA) - (118.34 * feedB);
        return [-profit, a, 1.5 * k3 * c * p / flow];
    }
}
