using System.Text.Json;
using ReGP.Problems;
using ReGP.Problems.Bbob;

namespace ReGP.Tests.Core;

public sealed class SuiteTests
{
    public static TheoryData<int> Functions => [.. Enumerable.Range(1, BbobFunctions.Count)];

    [Theory, MemberData(nameof(Functions))]
    public void OnCocosInstanceABbobFunctionGivesCocosValues(int function)
    {
        JsonElement coco = Repository.Oracle("bbob")[function - 1];
        Rotation Matrix(string name) => new([.. coco.Numbers(name).Chunk(3)]);
        Peak[] peaks = [.. coco.GetProperty("peaks").EnumerateArray().Select(peak => new Peak(peak.Numbers("centre"), peak.Number("height"), peak.Numbers("curvatures")))];
        var functions = new BbobFunctions(new BbobInstance(coco.Numbers("optimum"), Matrix("r"), Matrix("q"), peaks));
        Assert.All(coco.Numbers("points").Chunk(3).Zip(coco.Numbers("values")), pair => Expect.Close(pair.Second, functions.Evaluate(function, pair.First), 1e-8));
    }

    [Theory, MemberData(nameof(Functions))]
    public void OurInstancesDifferAndAreLeastAtTheirOptimum(int function)
    {
        double[][] sample = [.. new Random(function).Uniform(500).Select(u => (10 * u) - 5).Chunk(5)];
        Problem first = Problem.Find($"bbob-f{function}-d5").Instance(1), second = first.Instance(2);
        double[] optimum = BbobInstance.Draw(function, 5, seed: 1).Optimum;
        Assert.All(optimum, coordinate => Assert.InRange(coordinate, -5, 5));
        Assert.Equal(first.Minimum, first.Function(optimum), 1e-9);
        Assert.True(sample.Min(first.Function) > first.Minimum);
        Assert.NotEqual(sample.Select(first.Function), sample.Select(second.Function));
    }

    [Theory, InlineData(101, 0), InlineData(100, 1), InlineData(0.9, 11), InlineData(9e-9, 51)]
    public void AScoreCountsTheTargetsReached(double regret, int targets) => Assert.Equal(targets / 51.0, BbobSuite.Score(regret));

    [Fact]
    public void NoShiftedBoxHasItsMinimumAtTheCentre() => Assert.All(ShiftedSuite.Paper.Concat(ShiftedSuite.Basins), problem =>
    {
        Problem instance = problem.Instance(1);
        Assert.True(instance.Function(instance.FromUnit([.. instance.Variables.Select(_ => 0.5)])) > problem.Minimum + 1e-3);
    });
}
