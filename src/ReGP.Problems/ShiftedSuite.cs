using ReGP.Numerics;
using static ReGP.Problems.TestFunctions;

namespace ReGP.Problems;

/// <summary>
/// Problems whose box moves with the seed. Many test functions are least at the centre of their usual box, or
/// close to it, which would flatter any method that starts there.
/// </summary>
internal static class ShiftedSuite
{
    /// <summary>The furthest that a box moves, in widths. Every minimizer stays inside, and no lower value comes in.</summary>
    private const double Reach = 0.1;

    /// <summary>The same where the minimizer is the very centre: it can then be anywhere but near a face.</summary>
    private const double CentredReach = 0.4;

    /// <summary>The paper's 30 minimization problems.</summary>
    public static IReadOnlyList<Problem> Paper { get; } = [.. Problem.All.Where(problem => double.IsFinite(problem.Minimum)).Select(Shiftable)];

    /// <summary>Problems with many deep basins. Schwefel's function falls lower just outside its box, which therefore stays.</summary>
    public static IReadOnlyList<Problem> Basins { get; } =
    [
        .. ((int[])[3, 5]).SelectMany(d => (Problem[])
        [
            Shiftable(new($"styblinski-tang-{d}", Problem.Cube(d, -5, 5), StyblinskiTang, -39.16616570377142 * d)),
            new($"schwefel-{d}", Problem.Cube(d, -500, 500), Schwefel, 0),
            Shiftable(new($"rastrigin-{d}", Problem.Cube(d, -5.12, 5.12), Rastrigin, 0)),
        ]),
    ];

    private static Problem Shiftable(Problem problem) => Shifted(problem with { Name = $"{problem.Name}-shifted", Level = null }, seed: 0);

    private static Problem Shifted(Problem problem, long seed)
    {
        double[] centre = problem.FromUnit([.. problem.Variables.Select(_ => 0.5)]);
        double reach = problem.Function(centre) < problem.Minimum + 1e-9 ? CentredReach : Reach;
        var rng = new Rng((ulong)seed, stream: 101);
        Variable Move(Variable variable)
        {
            double shift = rng.Uniform(-reach, reach) * (variable.Upper - variable.Lower);
            return new Variable(variable.Lower + shift, variable.Upper + shift);
        }

        return problem with { Variables = [.. problem.Variables.Select(Move)], Draw = other => Shifted(problem, other) };
    }
}
