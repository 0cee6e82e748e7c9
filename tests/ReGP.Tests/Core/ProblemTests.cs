using System.Text.Json;
using ReGP.Problems;
using ReGP.Problems.Study;

namespace ReGP.Tests.Core;

public sealed class ProblemTests
{
    public static TheoryData<string> Names => [.. Repository.Oracle("problems").EnumerateArray().Select(problem => problem.GetProperty("name").GetString())];

    [Theory, MemberData(nameof(Names))]
    public void AProblemAgreesWithTheOracle(string name)
    {
        JsonElement expected = Repository.Oracle("problems").EnumerateArray().Single(entry => entry.GetProperty("name").GetString() == name);
        var problem = Problem.Find(name);
        Assert.Equal(expected.Numbers("lower").Zip(expected.Numbers("upper")), problem.Variables.Select(variable => (variable.Lower, variable.Upper)));
        Assert.All(expected.Numbers("points").Chunk(problem.Variables.Length).Zip(expected.Numbers("values")), pair => Expect.Close(pair.Second, problem.Function(pair.First), 1e-10));
        if (expected.TryGetProperty("spatial_quantiles", out _))
        {
            Expect.Close(expected.Number("minimum"), problem.Minimum, 1e-8);
            double[][] quantiles = [.. expected.Numbers("spatial_quantiles").Chunk(2)];
            var scale = new SpatialScale(problem, (quantiles[^1][1] + problem.Minimum) / 2);

            // Both sides are Monte Carlo estimates: within a factor of two, down to one part in a million.
            Assert.All(quantiles, quantile => Assert.Equal(Math.Log10(quantile[0]), scale.LogShare(quantile[1]), Math.Log10(2)));
        }
    }

    [Fact]
    public void SobolStartsAsPublishedAndStratifiesEveryAxis()
    {
        double[][] points = [.. Sobol.Points(1024, 10)];
        Assert.Equal([0.375, 0.375, 0.625, 0.875, 0.375, 0.125, 0.375, 0.875, 0.875, 0.625], points[4]);
        Assert.All(Enumerable.Range(0, 10), j => Assert.Equal(Enumerable.Range(0, 1024), points.Select(point => (int)(1024 * point[j])).Order()));
    }

    [Fact]
    public void TheRankTestAgreesWithItsTextbookForm()
    {
        // U = 25 of 25, with mean 12.5 and variance 5 * 5 * 11 / 12.
        double expected = MathNet.Numerics.Distributions.Normal.CDF(0, 1, -12 / Math.Sqrt(275.0 / 12));
        Expect.Close(expected, ProblemResults.PValueOfGreater([6, 7, 8, 9, 10], [1, 2, 3, 4, 5]), 1e-10);
        Assert.Equal([2.5, 1, 2.5, 4], ProblemResults.Ranks([5, 1, 5, 9]));
    }
}
