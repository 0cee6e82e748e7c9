using MathNet.Numerics;
using ReGP.Acquisition;
using ReGP.Covariance;
using ReGP.LinearAlgebra;
using ReGP.Numerics;

namespace ReGP.Tests.Core;

public sealed class ScalarTests
{
    [Theory, InlineData(128), InlineData(256), InlineData(512)]
    public void MaternAgreesWithTheOracle(int bits) => Assert.All(Repository.Oracle("scalars").GetProperty("matern").EnumerateArray(), row =>
        Expect.Close(row.Number("r"), Correlation(row.Number("nu"), row.Number("h"), bits), 1e-11));

    [Theory, InlineData(0.01), InlineData(0.8), InlineData(40)]
    public void MaternAgreesWithItsBesselForm(double nu) => Assert.All([1e-3, 0.5, 2], h =>
    {
        double s = Math.Sqrt(2 * nu) * h;
        Expect.Close(Math.Pow(2, 1 - nu) / SpecialFunctions.Gamma(nu) * Math.Pow(s, nu) * SpecialFunctions.BesselK(nu, s), Correlation(nu, h, 256), 1e-11);
    });

    [Fact]
    public void AHugeNuTendsToTheSquaredExponential() => Expect.Close(Math.Exp(-2), Correlation(1e14, 2, 256), 1e-11);

    [Fact]
    public void TheVectorExponentialIsExactToRounding() => Assert.All(new Random(1).Uniform(2000).Select(u => 18 * u * u), h =>
        Expect.Close(Math.Exp(-0.5 * (h * h)), Correlation(double.PositiveInfinity, h, 256), 5e-16));

    [Fact]
    public void TcrpsAgreesWithTheOracle() => Assert.All(Repository.Oracle("scalars").GetProperty("tcrps").EnumerateArray(), row =>
        Assert.Equal(row.Number("score"), Scoring.Tcrps(row.Number("mean"), row.Number("sd"), row.Number("z"), row.Intervals("range_of_interest")), 1e-11 * (row.Number("sd") + row.Number("score"))));

    [Fact]
    public void TcrpsOnAUnionIsItsIntegral()
    {
        static double Part(double from, double to, double step) =>
            Integrate.GaussLegendre(u => Math.Pow(MathNet.Numerics.Distributions.Normal.CDF(0.4, 1.3, u) - step, 2), from, to, 64);

        Expect.Close(Part(-2, -1, 0) + Part(0.5, 1, 0) + Part(1, 3, 1), Scoring.Tcrps(0.4, 1.3, 1, new(0.5, 3), new(-2, -1)), 1e-11);
        Assert.Equal(1.5, Scoring.Tcrps(0, 0, 2, new Interval(0.5, 3)));
        Expect.Refused("overlap", () => Scoring.Tcrps(0, 1, 0, new(0, 2), new(1, 3)));
    }

    [Fact]
    public void LogExpectedImprovementAgreesWithTheOracle() => Assert.All(Repository.Oracle("scalars").GetProperty("log_expected_improvement").EnumerateArray(), row =>
        Expect.Close(row.Number("value"), SamplingCriterion.LogImprovement(row.Number("best")).Evaluate(row.Number("mean"), row.Number("sd"), out _, out _), 1e-11));

    [Fact]
    public void TheNormalDistributionAgreesWithMathNet()
    {
        Assert.All(Enumerable.Range(-300, 380).Select(i => i / 10.0), t => Expect.Close(SpecialFunctions.Erfc(-t / Math.Sqrt(2)) / 2, Normal.Cdf(t), 1e-12));
        Assert.All([1e-12, 0.1, 0.4, 0.975], p => Expect.Close(MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, p), Normal.Quantile(p), 1e-12));
    }

    [Fact]
    public void TheDesignIsLatinAndBetterSpreadThanMostRandomOnes()
    {
        static double Spread(double[][] points) => points.SelectMany((a, i) => points[..i].Select(b => Loops.Distance(a, b))).Min();

        double[][] design = [.. LatinHypercube.Maximin(40, 4, new Rng(0)).Chunk(4)];
        Assert.All(Enumerable.Range(0, 4), j => Assert.Equal(Enumerable.Range(0, 40), design.Select(point => (int)(40 * point[j])).Order()));
        var random = new Random(0);
        Assert.True(Spread(design) > Enumerable.Range(0, 200).Max(_ => Spread([.. random.Uniform(160).Chunk(4)])));
    }

    private static double Correlation(double nu, double h, int bits)
    {
        var matern = Matern.Create(new Engine(Backend.Managed, bits));
        matern.Nu = nu;
        double[] values = [.. Enumerable.Repeat(h * h, 16)];
        matern.Correlate(values, default);
        return values[^1];
    }
}
