using static System.Math;

namespace ReGP.Problems.Bbob;

/// <summary>
/// The 24 noiseless functions of Hansen, Finck, Ros and Auger, "Real-Parameter Black-Box Optimization Benchmarking 2009:
/// Noiseless Functions Definitions" (INRIA RR-6829). Each is zero at its minimum, and is meant for the box [-5, 5]^d only:
/// the terms that penalize points outside it are left out.
/// </summary>
internal sealed class BbobFunctions(BbobInstance instance)
{
    public const int Count = 24;

    private readonly int _d = instance.Optimum.Length;

    private Rotation R => instance.R;

    private Rotation Q => instance.Q;

    public static double RosenbrockScale(int dimension) => Max(1, Sqrt(dimension) / 8);

    public double Evaluate(int function, double[] x)
    {
        double[] z = Offset(x);
        return function switch
        {
            1 => z.Sum(Square),
            2 => Ellipsoid(Oscillate(z), 1e6),
            3 => Rastrigin(Stretch(10, Skew(0.2, Oscillate(z)))),
            4 => BucheRastrigin(Stretch(10, Oscillate(z))),
            5 => Sum(i => Pow(10, Ramp(i)) * Max(0, -Sign(instance.Optimum[i]) * z[i])),
            6 => AttractiveSector(Q * Stretch(10, R * z)),
            7 => StepEllipsoid(Stretch(10, R * z)),
            8 => RosenbrockTerms(z).Sum(),
            9 => RosenbrockTerms(R * z).Sum(),
            10 => RotatedEllipsoid(x, 1e6),
            11 => Oscillate(R * z).Select((v, i) => (i == 0 ? 1e6 : 1) * v * v).Sum(),
            12 => (R * Skew(0.5, R * z)).Select((v, i) => (i == 0 ? 1 : 1e6) * v * v).Sum(),
            13 => SharpRidge(Q * Stretch(10, R * z)),
            14 => Sqrt((R * z).Select((v, i) => Pow(Abs(v), 2 + (4 * Ramp(i)))).Sum()),
            15 => Rastrigin(R * Stretch(10, Q * Skew(0.2, Oscillate(R * z)))),
            16 => Weierstrass(R * Stretch(0.01, Q * Oscillate(R * z))),
            17 => Schaffers(Stretch(10, Q * Skew(0.5, R * z))),
            18 => Schaffers(Stretch(1000, Q * Skew(0.5, R * z))),
            19 => 10 + (10 * RosenbrockTerms(R * z).Average(s => (s / 4000) - Cos(s))),
            20 => Schwefel(z),
            21 or 22 => Square(Oscillate(10 - instance.Peaks.Max(peak => HeightOf(peak, x)))),
            23 => Katsuura(Q * Stretch(100, R * z)),
            24 => Lunacek(z),
            _ => throw new ArgumentOutOfRangeException(nameof(function)),
        };
    }

    public double RotatedEllipsoid(double[] x, double condition) => Ellipsoid(Oscillate(R * Offset(x)), condition);

    private static double Square(double value) => value * value;

    /// <summary>T_osz: a monotone map with small ripples at every scale.</summary>
    private static double Oscillate(double value)
    {
        if (value == 0)
        {
            return 0;
        }

        double log = Log(Abs(value));
        (double first, double second) = value > 0 ? (10, 7.9) : (5.5, 3.1);
        return value * Exp(0.049 * (Sin(first * log) + Sin(second * log)));
    }

    private static double[] Oscillate(double[] z) => Array.ConvertAll(z, Oscillate);

    private static double Rastrigin(double[] z) => z.Sum(v => Square(v) + (10 * (1 - Cos(2 * PI * v))));

    private static double BucheRastrigin(double[] z) => Rastrigin([.. z.Select((v, i) => v > 0 && i % 2 == 0 ? 10 * v : v)]);

    private static double SharpRidge(double[] z) => Square(z[0]) + (100 * Sqrt(z.Skip(1).Sum(Square)));

    private static double Weierstrass(double[] z)
    {
        static double Series(double v) => Enumerable.Range(0, 12).Sum(k => ScaleB(Cos(2 * PI * Pow(3, k) * (v + 0.5)), -k));

        return 10 * Pow(z.Average(Series) - Series(0), 3);
    }

    private static double Schaffers(double[] z) =>
        Square(z.Zip(z.Skip(1), double.Hypot).Average(s => Sqrt(s) * (1 + Square(Sin(50 * Pow(s, 0.2))))));

    /// <summary>From 0 at the first coordinate to 1 at the last.</summary>
    private double Ramp(int i) => i / (_d - 1.0);

    private double[] Map(Func<int, double> coordinate) => [.. Enumerable.Range(0, _d).Select(coordinate)];

    private double[] Offset(double[] x) => Map(i => x[i] - instance.Optimum[i]);

    private double Sum(Func<int, double> term) => Enumerable.Range(0, _d).Sum(term);

    /// <summary>Lambda^alpha: a diagonal scaling that gives a sphere that condition number.</summary>
    private double[] Stretch(double alpha, double[] z) => Map(i => Pow(alpha, Ramp(i) / 2) * z[i]);

    /// <summary>T_asy^beta: positive coordinates grow faster than negative ones.</summary>
    private double[] Skew(double beta, double[] z) => Map(i => z[i] > 0 ? Pow(z[i], 1 + (beta * Ramp(i) * Sqrt(z[i]))) : z[i]);

    private double Ellipsoid(double[] z, double condition) => Stretch(condition, z).Sum(Square);

    private double AttractiveSector(double[] z) => Pow(Oscillate(Sum(i => Square(z[i] * instance.Optimum[i] > 0 ? 100 * z[i] : z[i]))), 0.9);

    private double StepEllipsoid(double[] z)
    {
        double[] steps = Array.ConvertAll(z, v => Abs(v) > 0.5 ? Floor(0.5 + v) : Floor(0.5 + (10 * v)) / 10);
        return 0.1 * Max(Abs(z[0]) / 1e4, Ellipsoid(Q * steps, 100));
    }

    private IEnumerable<double> RosenbrockTerms(double[] offset)
    {
        double[] z = Map(i => (RosenbrockScale(_d) * offset[i]) + 1);
        return z.Zip(z.Skip(1), (a, b) => (100 * Square(Square(a) - b)) + Square(a - 1));
    }

    /// <summary>Twice the offset from the optimum, in the frame that puts the optimum in the positive orthant.</summary>
    private double[] Mirrored(double[] offset) => Map(i => 2 * Sign(instance.Optimum[i]) * offset[i]);

    private double Schwefel(double[] offset)
    {
        double[] mirrored = Mirrored(offset);
        double[] coupled = Stretch(10, Map(i => mirrored[i] + (i > 0 ? 0.25 * mirrored[i - 1] : 0)));
        double[] z = Map(i => 100 * (coupled[i] + (2 * Abs(instance.Optimum[i]))));
        double penalty = z.Sum(v => Square(Max(0, (Abs(v) / 100) - 5)));
        return 4.189828872724339 - (z.Average(v => v * Sin(Sqrt(Abs(v)))) / 100) + (100 * penalty);
    }

    private double HeightOf(Peak peak, double[] x)
    {
        double[] z = R * Map(i => x[i] - peak.Centre[i]);
        return peak.Height * Exp(-Sum(i => peak.Curvatures[i] * Square(z[i])) / (2 * _d));
    }

    private double Katsuura(double[] z)
    {
        static double Teeth(double v) => Enumerable.Range(1, 32).Sum(j => ScaleB(Abs(ScaleB(v, j) - Round(ScaleB(v, j))), -j));

        double logProduct = Sum(i => Log(1 + ((i + 1) * Teeth(z[i]))));
        return 10 / Square(_d) * (Exp(10 / Pow(_d, 1.2) * logProduct) - 1);
    }

    private double Lunacek(double[] offset)
    {
        const double firstCentre = 2.5;
        double flatness = 1 - (1 / ((2 * Sqrt(_d + 20)) - 8.2));
        double secondCentre = -Sqrt((Square(firstCentre) - 1) / flatness);
        double[] mirrored = Mirrored(offset);
        double firstFunnel = mirrored.Sum(Square);
        double secondFunnel = _d + (flatness * mirrored.Sum(v => Square(v + firstCentre - secondCentre)));
        double ripples = (Q * Stretch(100, R * mirrored)).Sum(v => 10 * (1 - Cos(2 * PI * v)));
        return Min(firstFunnel, secondFunnel) + ripples;
    }
}
