using ReGP.Acquisition;
using ReGP.LinearAlgebra;
using ReGP.Modeling;

namespace ReGP.Tests.Core;

public sealed class GradientTests
{
    private const int N = 37, D = 3;

    [Theory]
    [InlineData(0.5, 0.0, null, 128)]
    [InlineData(1.5, 0.0, null, 256)]
    [InlineData(2.5, 0.0, null, 512)]
    [InlineData(2.5, 0.0, 2.0, 256)]
    [InlineData(double.PositiveInfinity, 0.0, null, 256)]
    [InlineData(0.7, 0.0, null, 256)]
    [InlineData(null, 0.0, null, 256)]
    [InlineData(2.5, 0.3, null, 256)]
    [InlineData(2.5, null, 2.0, 256)]
    [InlineData(null, null, null, 128)]
    public void TheLikelihoodsGradientIsItsSlope(double? nu, double? noiseSd, double? sd, int bits)
    {
        var engine = new Engine(Backend.Managed, bits);
        var likelihood = new Likelihood(engine, N, D, QpSolver.Builtin);
        var parameters = new Parameters(D, null, nu, null, sd, noiseSd);
        Assert.True(likelihood.Pose(Data(engine), N, [new(3, double.PositiveInfinity)], parameters, new WarmStart(parameters.Count, N)));
        Assert.InRange(likelihood.Constraints.Exact, 5, N - 5);
        double[] theta = [.. new[] { -1.2, -0.8, -1, -0.3, -2 }.Take(parameters.Count)], gradient = new double[theta.Length];

        _ = likelihood.Evaluate(theta);
        likelihood.Differentiate(gradient);

        Expect.Close(Expect.Gradient(x => likelihood.Evaluate(x), theta, 1e-5), gradient, 1e-6);
    }

    [SkippableTheory, ClassData(typeof(Engines))]
    public void ThePosteriorsGradientsAreTheSlopesOfItsBatchedPredictions(Backend backend, int bits)
    {
        Expect.Installed(backend);
        var engine = new Engine(backend, bits);
        TrainingSet data = Data(engine);
        var posterior = new Posterior(engine, N, D, new Cholesky(engine, N));
        var batch = new PredictionBatch(engine, N, D);
        posterior.Condition(data.Points, data.Values, [1, 1, 1], 2.5, 1e-3);
        (double Mean, double Sd) Predict(double[] point)
        {
            posterior.Enqueue(point, batch);
            posterior.Predict(batch);
            return (batch.Mean[0], batch.Sd[0]);
        }

        double[] x = [0.2, 0.9, 0.4], byMean = new double[D], bySd = new double[D];
        (double mean, double sd) = posterior.Differentiate(x, batch, byMean, bySd);

        Expect.Close([Predict(x).Mean, Predict(x).Sd], [mean, sd], 1e-10);
        Expect.Close(Expect.Gradient(point => Predict(point).Mean, x, 1e-5), byMean, 1e-6);
        Expect.Close(Expect.Gradient(point => Predict(point).Sd, x, 1e-5), bySd, 1e-6);
    }

    [Theory, InlineData(-3), InlineData(0.2), InlineData(5), InlineData(19.9), InlineData(300)]
    public void EveryCriterionsGradientIsItsSlope(double mean) => Assert.All([SamplingCriterion.LogImprovement(0), SamplingCriterion.LogImprovement(0, 0.3), SamplingCriterion.LowerBound(1.3), SamplingCriterion.Straddle(1)], criterion =>
    {
        _ = criterion.Evaluate(mean, 0.5, out double byMean, out double bySd);
        Expect.Close(Expect.Gradient(x => criterion.Evaluate(x[0], x[1], out _, out _), [mean, 0.5], 1e-6), [byMean, bySd], 1e-6);
    });

    private static TrainingSet Data(Engine engine)
    {
        var sites = new Sites(N, D, noiseVariance: null);
        foreach (double[] x in new Random(5).Uniform(N * D).Chunk(D))
        {
            _ = sites.Add(x, Math.Exp((3 * x[0] * x[1]) + Math.Sin(5 * x[2])));
        }

        var data = new TrainingSet(engine, N, D);
        data.Load(sites, [.. Enumerable.Range(0, N).OrderBy(i => sites.Values()[i])]);
        return data;
    }
}
