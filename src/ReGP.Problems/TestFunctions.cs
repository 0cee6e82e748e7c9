using static System.Math;

namespace ReGP.Problems;

/// <summary>The test functions of Surjanovic and Bingham's Virtual Library of Simulation Experiments.</summary>
internal static class TestFunctions
{
    private static readonly double[] HartmannDepths = [1, 1.2, 3, 3.2];
    private static readonly double[][] Hartmann3Rates = [[3, 10, 30], [0.1, 10, 35], [3, 10, 30], [0.1, 10, 35]];
    private static readonly double[][] Hartmann3Centres = [[3689, 1170, 2673], [4699, 4387, 7470], [1091, 8732, 5547], [381, 5743, 8828]];
    private static readonly double[][] Hartmann6Rates = [[10, 3, 17, 3.5, 1.7, 8], [0.05, 10, 17, 0.1, 8, 14], [3, 3.5, 1.7, 10, 17, 8], [17, 8, 0.05, 10, 0.1, 14]];
    private static readonly double[][] Hartmann6Centres =
        [[1312, 1696, 5569, 124, 8283, 5886], [2329, 4135, 8307, 3736, 1004, 9991], [2348, 1451, 3522, 2883, 3047, 6650], [4047, 8828, 8732, 5743, 1091, 381]];

    private static readonly double[] ShekelWidths = [0.1, 0.2, 0.2, 0.4, 0.4, 0.6, 0.3, 0.7, 0.5, 0.5];

    // Each centre is (a, b, a, b).
    private static readonly double[][] ShekelCentres = [[4, 4], [1, 1], [8, 8], [6, 6], [3, 7], [2, 9], [5, 3], [8, 1], [6, 2], [7, 3.6]];

    public static double Branin(double[] x) =>
        Square(x[1] - (5.1 * Square(x[0] / (2 * PI))) + (5 * x[0] / PI) - 6) + (10 * (1 - (1 / (8 * PI))) * Cos(x[0])) + 10;

    public static double ThreeHumpCamel(double[] x) => (2 * Square(x[0])) - (1.05 * Pow(x[0], 4)) + (Pow(x[0], 6) / 6) + (x[0] * x[1]) + Square(x[1]);

    public static double SixHumpCamel(double[] x) =>
        ((4 - (2.1 * Square(x[0])) + (Pow(x[0], 4) / 3)) * Square(x[0])) + (x[0] * x[1]) + (4 * (Square(x[1]) - 1) * Square(x[1]));

    public static double Hartmann(double[] x)
    {
        (double[][] rates, double[][] centres) = x.Length == 3 ? (Hartmann3Rates, Hartmann3Centres) : (Hartmann6Rates, Hartmann6Centres);
        return -Sum(4, i => HartmannDepths[i] * Exp(-Sum(x.Length, j => rates[i][j] * Square(x[j] - (1e-4 * centres[i][j])))));
    }

    public static double Ackley(double[] x) => 20 + E - (20 * Exp(-0.2 * Sqrt(x.Average(Square)))) - Exp(x.Average(v => Cos(2 * PI * v)));

    public static double Rosenbrock(double[] x) => Sum(x.Length - 1, j => (100 * Square(x[j + 1] - Square(x[j]))) + Square(x[j] - 1));

    public static double Shekel(double[] x, int terms) => -Sum(terms, i => 1 / (ShekelWidths[i] + Sum(4, j => Square(x[j] - ShekelCentres[i][j % 2]))));

    public static double GoldsteinPrice(double[] x)
    {
        (double a, double b) = (x[0], x[1]);
        return (1 + (Square(a + b + 1) * (19 - (14 * a) + (3 * a * a) - (14 * b) + (6 * a * b) + (3 * b * b))))
            * (30 + (Square((2 * a) - (3 * b)) * (18 - (32 * a) + (12 * a * a) + (48 * b) - (36 * a * b) + (27 * b * b))));
    }

    public static double CrossInTray(double[] x) => -1e-4 * Pow(Abs(Sin(x[0]) * Sin(x[1]) * Exp(Abs(100 - (double.Hypot(x[0], x[1]) / PI)))) + 1, 0.1);

    public static double Beale(double[] x) =>
        Square(1.5 - x[0] + (x[0] * x[1])) + Square(2.25 - x[0] + (x[0] * Square(x[1]))) + Square(2.625 - x[0] + (x[0] * Pow(x[1], 3)));

    public static double DixonPrice(double[] x) => Square(x[0] - 1) + Sum(x.Length - 1, j => (j + 2) * Square((2 * Square(x[j + 1])) - x[j]));

    /// <summary>"Perm 0, d, beta", with beta = 1.</summary>
    public static double Perm(double[] x) => Sum(x.Length, i => Square(Sum(x.Length, j => (j + 2) * (Pow(x[j], i + 1) - Pow(j + 1, -i - 1)))));

    /// <summary>With m = 10.</summary>
    public static double Michalewicz(double[] x) => -Sum(x.Length, j => Sin(x[j]) * Pow(Sin((j + 1) * Square(x[j]) / PI), 20));

    public static double Zakharov(double[] x)
    {
        double weighted = Square(Sum(x.Length, j => 0.5 * (j + 1) * x[j]));
        return x.Sum(Square) + weighted + Square(weighted);
    }

    public static double StyblinskiTang(double[] x) => x.Sum(v => Pow(v, 4) - (16 * Square(v)) + (5 * v)) / 2;

    public static double Schwefel(double[] x) => x.Sum(v => 418.9828872724339 - (v * Sin(Sqrt(Abs(v)))));

    public static double Rastrigin(double[] x) => x.Sum(v => Square(v) + (10 * (1 - Cos(2 * PI * v))));

    /// <summary>The sixth constraint of the G10 problem, on a signed logarithmic scale.</summary>
    public static double G10Constraint(double[] x)
    {
        double c = (x[2] * x[4]) - (x[2] * x[7]) - (2500 * x[4]) + 1250000;
        return CopySign(Log(1 + Abs(c)), c);
    }

    private static double Square(double value) => value * value;

    private static double Sum(int count, Func<int, double> term) => Enumerable.Range(0, count).Sum(term);
}
