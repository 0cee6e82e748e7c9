using ReGP.Problems.Bbob;
using ReGP.Problems.Noisy;
using ReGP.Space;
using static ReGP.Problems.TestFunctions;

namespace ReGP.Problems;

/// <summary>A test function on its box.</summary>
/// <param name="Name">Its name in the tool.</param>
/// <param name="Variables">The box.</param>
/// <param name="Function">The function.</param>
/// <param name="Minimum">The least value, as published; NaN for a problem that only has a level set.</param>
/// <param name="Level">The level that the paper studies, if any.</param>
internal sealed record Problem(string Name, Variable[] Variables, Func<double[], double> Function, double Minimum, double? Level = null)
{
    private static readonly Variable[] G10Box = [new(100, 10000), .. Cube(2, 1000, 10000), .. Cube(5, 10, 1000)];

    /// <summary>The paper's 30 minimization problems, then its two constraints.</summary>
    public static IReadOnlyList<Problem> All { get; } =
    [
        new("branin", [new(-5, 10), new(0, 15)], Branin, 5 / (4 * Math.PI)),
        new("three-hump-camel", Cube(2, -5, 5), ThreeHumpCamel, 0),
        new("six-hump-camel", [new(-3, 3), new(-2, 2)], SixHumpCamel, -1.0316284534898774),
        new("hartmann-3", Cube(3, 0, 1), Hartmann, -3.86277978733),
        new("hartmann-6", Cube(6, 0, 1), Hartmann, -3.32236801),
        .. Family(d => new($"ackley-{d}", Cube(d, -32.768, 32.768), Ackley, 0)),
        .. Family(d => new($"rosenbrock-{d}", Cube(d, -5, 10), Rosenbrock, 0)),
        new("shekel-5", Cube(4, 0, 10), x => Shekel(x, 5), -10.1531997),
        new("shekel-7", Cube(4, 0, 10), x => Shekel(x, 7), -10.4029153),
        new("shekel-10", Cube(4, 0, 10), x => Shekel(x, 10), -10.5364432),
        new("goldstein-price", Cube(2, -2, 2), GoldsteinPrice, 3, 1000),
        new("log-goldstein-price", Cube(2, -2, 2), x => Math.Log(GoldsteinPrice(x)), Math.Log(3), Math.Log(1000)),
        new("cross-in-tray", Cube(2, -10, 10), CrossInTray, -2.06261187),
        new("beale", Cube(2, -4.5, 4.5), Beale, 0),
        .. Family(d => new($"dixon-price-{d}", Cube(d, -10, 10), DixonPrice, 0)),
        .. Family(d => new($"perm-{d}", Cube(d, -d, d), Perm, 0)),
        .. Family(d => new($"michalewicz-{d}", Cube(d, 0, Math.PI), Michalewicz, d == 4 ? -3.6988571 : d == 6 ? -5.68765818 : -9.6601517)),
        .. Family(d => new($"zakharov-{d}", Cube(d, -5, 10), Zakharov, 0)),
        new("g10-c6", G10Box, G10Constraint, double.NaN, 0),
        new("g10-c6-pow7", G10Box, x => Math.Pow(G10Constraint(x), 7), double.NaN, 0),
    ];

    /// <summary>Most minima are published to about this precision, so runs with smaller regrets tie.</summary>
    public double Resolution => 1e-8 * Math.Max(1, Math.Abs(Minimum));

    /// <summary>Makes the instance that a seed stands for. Null if the problem has only one.</summary>
    public Func<long, Problem>? Draw { get; init; }

    /// <summary>How a value of the <see cref="Function"/>, which is the true one, is measured. Null if exactly.</summary>
    public Noise? Noise { get; init; }

    public static Problem Find(string name) => All.Concat(ShiftedSuite.Paper).Concat(ShiftedSuite.Basins).FirstOrDefault(problem => problem.Name == name)
        ?? BbobSuite.Find(name)
        ?? NoisySuite.Find(name)
        ?? throw new ArgumentException($"There is no problem '{name}': 'regp problems' lists them.");

    public static Variable[] Cube(int dimension, double lower, double upper) => [.. Enumerable.Repeat(new Variable(lower, upper), dimension)];

    /// <summary>The problem that a run with this seed meets.</summary>
    public Problem Instance(long seed) => Draw?.Invoke(seed) ?? this;

    public double Evaluate(ReadOnlySpan<double> point) => Function(point.ToArray());

    /// <summary>The point of the box that corresponds to one of the unit box.</summary>
    public double[] FromUnit(double[] unit) => [.. Variables.Select((variable, j) => Scale.Of(variable).FromUnit(unit[j]))];

    private static Problem[] Family(Func<int, Problem> inDimension) => [inDimension(4), inDimension(6), inDimension(10)];
}
