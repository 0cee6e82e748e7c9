using MathNet.Numerics.LinearAlgebra;
using ReGP.LinearAlgebra;
using ReGP.Relaxation;

namespace ReGP.Tests.Core;

public sealed class BoxQpTests
{
    private const int Capacity = 40;

    private static readonly Engine Engine = new(Backend.Managed, 256);

    public enum Kind
    {
        WellPosed,
        NearlySingular,
        RepeatedVariables,
        MeanOnItsBounds,
    }

    public static TheoryData<Kind> Kinds => [.. Enum.GetValues<Kind>()];

    [Theory, MemberData(nameof(Kinds))]
    public void PivotingMeetsTheOptimalityConditionsFromAnyStart(Kind kind) => CheckSeeds(kind, 1e-9, problem => new PivotingSolver(Engine, Capacity).Solve(problem));

    [Theory, MemberData(nameof(Kinds))]
    public void TheFallbackAloneMeetsThemToo(Kind kind) => CheckSeeds(kind, 1e-9, problem => new PivotingSolver(Engine, Capacity).Ascend(problem));

    [SkippableTheory, InlineData(Kind.WellPosed), InlineData(Kind.MeanOnItsBounds)]
    public void OsqpAloneMeetsThemToItsTolerance(Kind kind)
    {
        Expect.Installed(Backend.Managed, QpSolver.Osqp);
        CheckSeeds(kind, 1e-6, problem =>
        {
            Assert.True(new OsqpSolver(Capacity).Solve(problem));
            _ = problem.UpdateValues();
        }, negligibleMultiplier: 1e-6);
    }

    /// <summary>v = m + S lambda lies within its bounds, and on the lower or the upper wherever lambda is positive or negative.</summary>
    private static void CheckSeeds(Kind kind, double tolerance, Action<BoxQp> solve, double negligibleMultiplier = 0) => Assert.All(Enumerable.Range(0, 200), seed =>
    {
        (BoxQp problem, Matrix<double> s) = Generate(kind, seed);
        solve(problem);

        int n = problem.Count;
        var multipliers = Vector<double>.Build.Dense(problem.Multipliers[..n]);
        Vector<double> v = Vector<double>.Build.Dense(problem.Mean[..n]) + (s * multipliers);
        double slack = tolerance + (1e-14 * multipliers.L1Norm());
        for (int i = 0; i < n; i++)
        {
            Assert.InRange(v[i], problem.Lower[i] - slack, problem.Upper[i] + slack);
            Assert.Equal(v[i], problem.Values[i], slack);
            Assert.Equal(multipliers[i] > negligibleMultiplier ? problem.Lower[i] : multipliers[i] < -negligibleMultiplier ? problem.Upper[i] : v[i], v[i], slack);
        }
    });

    private static (BoxQp, Matrix<double>) Generate(Kind kind, int seed)
    {
        var random = new Random(seed);
        int n = random.Next(1, Capacity + 1);
        int[] source = [.. Enumerable.Range(0, n).Select(i => kind == Kind.RepeatedVariables ? i / 2 : i)];
        double[] x = random.Uniform(n), means = random.Uniform(n), bounds = random.Uniform(n);
        Matrix<double> s = Matrix<double>.Build.Dense(n, n, (i, j) => kind == Kind.NearlySingular
            ? Math.Exp(-9 * Math.Pow(x[i] - x[j], 2)) + (i == j ? 1e-10 : 0)
            : Math.Exp(-3 * Math.Abs(x[source[i]] - x[source[j]])) + (source[i] == source[j] ? 0.01 : 0));

        var problem = new BoxQp(Engine, Capacity, Engine.NewMatrix(Capacity), Engine.NewMatrix(Capacity));
        CholeskyTests.Load(s, problem.Covariance);
        for (int i = 0; i < n; i++)
        {
            int k = source[i];
            double bound = kind == Kind.NearlySingular ? Math.Sin(6 * x[k]) : bounds[k];
            problem.Mean[i] = kind == Kind.MeanOnItsBounds && k % 4 != 3 ? bound : means[k];
            (problem.Lower[i], problem.Upper[i]) = (k % 3) switch { 0 => (bound, double.PositiveInfinity), 1 => (double.NegativeInfinity, bound), _ => (bound, bound + 0.2) };
            int side = random.Next(-1, 2);
            problem.Sides[i] = (sbyte)(double.IsFinite(problem.Bound(i, side)) ? side : 0);
        }

        return (problem, s);
    }
}
