using System.Text.Json;
using ReGP.Problems;
using ReGP.Problems.Bbob;
using ReGP.Problems.Noisy;

namespace ReGP.Tests.Core;

public sealed class NoisySuiteTests
{
    private const int Draws = 40_000;

    /// <summary>A share of the draws may be this many standard errors from its chance.</summary>
    private const double Deviations = 4.5;

    public static TheoryData<int> CocoFunctions => [.. Enumerable.Range(BbobNoisy.First, BbobNoisy.Count)];

    [Theory, MemberData(nameof(CocoFunctions))]
    public void OnCocosInstanceTheTrueValuesAreCocos(int function)
    {
        JsonElement noisy = Coco(function);
        JsonElement instance = Repository.Oracle("bbob")[BbobNoisy.NoiselessOf(function) - 1];
        Rotation Matrix(string name) => new([.. instance.Numbers(name).Chunk(3)]);
        Peak[] peaks = [.. instance.GetProperty("peaks").EnumerateArray().Select(peak => new Peak(peak.Numbers("centre"), peak.Number("height"), peak.Numbers("curvatures")))];
        var functions = new BbobFunctions(new BbobInstance(instance.Numbers("optimum"), Matrix("r"), Matrix("q"), peaks));

        Assert.Equal(noisy.Number("noiseless"), BbobNoisy.NoiselessOf(function));
        Expect.Close(noisy.Numbers("values"), instance.Numbers("points").Chunk(3).Select(point => BbobNoisy.Evaluate(function, functions, point)), 1e-11);
    }

    [Theory, MemberData(nameof(CocoFunctions))]
    public void MeasurementsHaveCocosQuantiles(int function)
    {
        JsonElement coco = Coco(function);
        Problem problem = Problem.Find($"bbob-noisy-f{function}-d3");
        double value = problem.Minimum + coco.Numbers("values")[0];
        double[] measured = Measure(problem with { Function = _ => value });
        Assert.All(coco.Numbers("levels").Zip(coco.Numbers("quantiles")), pair => HasQuantile(measured, pair.First, problem.Minimum + pair.Second));
    }

    // The chances are the normal's at 1, the Cauchy's at 1 and at 10, and for a timing 0.9 of the normal's plus 0.1 of the stalled.
    [Theory]
    [InlineData("additive", 20, 21, 0.8413)]
    [InlineData("additive", 20, 19, 0.1587)]
    [InlineData("lognormal", 20, 22.1034, 0.8413)]
    [InlineData("lognormal", 1e-3, 0.904837e-3, 0.1587)]
    [InlineData("cauchy", 20, 20.3, 0.75)]
    [InlineData("cauchy", 20, 17, 0.0317)]
    [InlineData("timing", 20, 19.8, 0.1429)]
    [InlineData("timing", 20, 21, 0.9095)]
    [InlineData("timing", 20, 30, 0.9632)]
    public void AKindOfNoiseHasTheQuantilesOfItsFormula(string kind, double value, double quantile, double level) =>
        HasQuantile(Measure(Problem.Find($"{kind}-f1-d3") with { Function = _ => value }), level, quantile);

    [Theory, InlineData("additive", 0), InlineData("lognormal", 0), InlineData("cauchy", 0), InlineData("timing", 10)]
    public void TheTrueFunctionIsBbobsAboveItsMinimum(string kind, double minimum)
    {
        int[] functions = [1, 2, 6, 8, 10, 13, 14, 17, 21];
        double[] point = [1, -2, 3, 0.5];
        Problem[] noisy = [.. Suites.Find($"{kind}-4").Select(problem => problem.Instance(7))];
        IEnumerable<Problem> noiseless = functions.Select(function => Problem.Find($"bbob-f{function}-d4").Instance(7));

        Assert.All(noisy, problem => Assert.Equal(minimum, problem.Minimum));
        Assert.Equal(functions.Length, noisy.Length);
        Assert.All(noisy.Zip(noiseless), pair => Expect.Close(pair.Second.Function(point) - pair.Second.Minimum, pair.First.Function(point) - minimum, 1e-10));
    }

    [Theory, MemberData(nameof(CocoFunctions))]
    public void AtItsOptimumABbobNoisyFunctionIsMeasuredExactly(int function)
    {
        Problem problem = NoisySuite.Coco.Make(function, dimension: 5, seed: 2);
        double[] optimum = BbobInstance.Draw(BbobNoisy.NoiselessOf(function), 5, seed: 2).Optimum;
        Assert.Equal(problem.Minimum, Experiment.Objective(problem, noiseSd: 0, seed: 2)(optimum), 1e-9);
    }

    [Fact]
    public void TheSeedDrawsTheNoise()
    {
        Problem problem = Problem.Find("cauchy-f1-d3");
        Assert.Equal(Measure(problem, seed: 1), Measure(problem, seed: 1));
        Assert.NotEqual(Measure(problem, seed: 1), Measure(problem, seed: 2));
    }

    [Theory, InlineData(101, 0), InlineData(100, 1), InlineData(0.9, 11), InlineData(1.1e-4, 30), InlineData(0, 31)]
    public void AScoreCountsTheTargetsMet(double regret, int targets) => Assert.Equal(targets / 31.0, NoisySuite.Score(regret));

    [Theory, InlineData("timing-f3-d5"), InlineData("timing-f1-d1"), InlineData("timing-f1"), InlineData("bbob-noisy-f131-d5"), InlineData("bbob-noisy-f1-d5")]
    public void OtherNamesAreRefused(string name) => Expect.Refused("no problem", () => Problem.Find(name));

    private static JsonElement Coco(int function) => Repository.Oracle("bbob-noisy")[function - BbobNoisy.First];

    private static double[] Measure(Problem problem, long seed = 1)
    {
        Func<ReadOnlySpan<double>, double> objective = Experiment.Objective(problem, noiseSd: 0, seed);
        var centre = new double[problem.Variables.Length];
        return [.. Enumerable.Range(0, Draws).Select(_ => objective(centre))];
    }

    /// <summary>Many draws may equal the quantile, so the level lies between the share below it and the share not above it.</summary>
    private static void HasQuantile(double[] draws, double level, double quantile)
    {
        double rounding = 1e-12 * Math.Max(1, Math.Abs(quantile));
        double slack = Deviations * Math.Sqrt(level * (1 - level) / Draws);
        double below = draws.Count(draw => draw < quantile - rounding) / (double)Draws;
        double notAbove = draws.Count(draw => draw <= quantile + rounding) / (double)Draws;
        Assert.InRange(level, below - slack, notAbove + slack);
    }
}
