using MathNet.Numerics.LinearAlgebra;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Surrogates;
using ReGP.Surrogates.Local;

namespace ReGP.Tests.Core;

public sealed class LocalModelTests
{
    private const int N = 21, D = 3;

    private static readonly double[][] Offsets = [.. new Random(1).Uniform(N * D).Select(u => u - 0.5).Chunk(D)];

    [SkippableTheory, ClassData(typeof(Engines))]
    public void TheLikelihoodsGradientAgreesWithFiniteDifferences(Backend backend, int bits)
    {
        Expect.Installed(backend);
        Assert.All([(false, true, true), (true, true, true), (false, false, true), (true, false, true), (false, true, false), (true, true, false)], form =>
        {
            (bool hasCliff, bool turns, bool hasTrend) = form;
            LocalLikelihood likelihood = Pose(new Engine(backend, bits), hasCliff, turns);
            likelihood.Covariance.HasTrend = hasTrend;
            double[] parameters = [.. new Random(2).Uniform(likelihood.Count).Select(u => u - 0.5)], gradient = new double[likelihood.Count];
            _ = likelihood.Evaluate(parameters);
            likelihood.Differentiate(parameters, gradient);
            Assert.Equal(hasCliff, double.IsFinite(likelihood.Warp.Threshold));
            Expect.Close(Expect.Gradient(x => likelihood.Evaluate(x), parameters, 1e-5), gradient, 1e-6);
        });
    }

    [SkippableTheory, ClassData(typeof(Engines))]
    public void ThePosteriorAgreesWithDenseAlgebraAndFiniteDifferences(Backend backend, int bits)
    {
        Expect.Installed(backend);
        var engine = new Engine(backend, bits);
        var scratch = new LocalScratch(engine, N, D, QpSolver.Builtin);
        var covariance = new LocalCovariance(scratch, 2.5);
        Array.ForEach(Offsets, x => covariance.Offsets.Add(x));
        Assert.True(covariance.Set(Skewed(), [Math.Log(0.8), Math.Log(4), 1, 0, Math.Log(1e-3), Math.Log(3), Math.Log(0.5)]));
        double[] values = new Random(3).Uniform(N), x = [0.1, -0.2, 0.3], meanGradient = new double[D], sdGradient = new double[D];
        var posterior = new LocalPosterior(scratch, covariance);
        posterior.Condition(values);

        static Vector<double> Image(double[] x) => Vector<double>.Build.Dense([2 * x[0], x[0] + x[1], (0.5 * x[2]) - x[1]]);
        static double Kernel(double[] a, double[] b) => Matern52((Image(a) - Image(b)).L2Norm() / 0.8) + (4 * (Image(a) * Image(a)) * (Image(b) * Image(b)))
            + (3 * (Image(a) * Image(b))) + (0.5 * Math.Pow(Image(a) * Image(b), 2));
        Matrix<double> inverse = Matrix<double>.Build.Dense(N, N, (i, k) => Kernel(Offsets[i], Offsets[k]) + (i == k ? 1e-3 : 0)).Inverse();
        Vector<double> Covariances(double[] at) => Vector<double>.Build.Dense(N, i => Kernel(at, Offsets[i]));
        double Mean(double[] at) => Covariances(at) * inverse * Vector<double>.Build.Dense(values);
        double Sd(double[] at) => Math.Sqrt(Kernel(at, at) - (Covariances(at) * inverse * Covariances(at)));

        Expect.Close([Mean(x), Sd(x)], [posterior.Mean(x, meanGradient), posterior.Sd(sdGradient)], 1e-8);
        Expect.Close(Expect.Gradient(Mean, x, 1e-5), meanGradient, 1e-6);
        Expect.Close(Expect.Gradient(Sd, x, 1e-5), sdGradient, 1e-5);
        posterior.Enqueue(x);
        posterior.Predict();
        Expect.Close([Mean(x), Sd(x)], [posterior.Means[0], posterior.Sds[0]], 1e-8);
    }

    [Fact]
    public void TheFailureModelFindsAnEdgeAndHasItsGradient()
    {
        var odds = new FailureModel(N, D);
        odds.Place([0.1, 0, -0.1], Skewed());
        Array.ForEach(Offsets, x => odds.Add(x, succeeded: x[0] + x[1] > 0));
        odds.Fit();
        Assert.InRange(Math.Exp(odds.LogChance([0.2, 0.2, 0])), 0.99, 1);
        Assert.InRange(Math.Exp(odds.LogChance([-0.2, -0.2, 0])), 0, 0.01);

        double[] x = [0.02, -0.05, 0.1], gradient = new double[D];
        _ = odds.LogChance(x, gradient);
        Expect.Close(Expect.Gradient(at => odds.LogChance(at), x, 1e-6), gradient, 1e-6);
    }

    // (x - 2)^2 + 1e6 (y - x)^2 in a ball of its own metric: least at (2, 2), on the face x = 1 at (1, 1), and on a radius of 0.5 at (0.5, 0.5).
    [Theory, InlineData(9, 9, 2), InlineData(1, 9, 1), InlineData(9, 0.5, 0.5)]
    public void ADescentFollowsANeedleToItsEndAFaceOrTheSurface(double face, double radius, double expected)
    {
        Triangle map = new(2), inverse = new(2);
        ((double[])[1, -1e3, 1e3]).CopyTo(map.Entries);
        inverse.SetInverse(map);
        var descent = new BallDescent(2);
        Array.Fill(descent.Lower, -9);
        ((double[])[face, 9]).CopyTo(descent.Upper, 0);
        double[] x = [0, 0];
        _ = descent.Minimize(new Needle(), map, inverse, new SearchLimits(0.1, radius, 1e-14, 20), x);
        Expect.Close([expected, expected], x, 1e-6);
    }

    [Fact]
    public void TheAdditiveModelPredictsALineThatItHasNotSeenAndKnowsAProduct()
    {
        static double Term(double x) => Math.Sin(14 * x);

        (AdditiveSurrogate sum, AdditiveSurrogate product) = (FitAdditive(x => x.Sum(Term)), FitAdditive(x => Term(x[0]) * Term(x[1])));
        Assert.InRange(sum.Unexplained, 0, 0.01);
        Assert.InRange(product.Unexplained, 0.5, 2);

        // Its unit is the process's deviation, so the shapes are compared.
        double[] places = [.. Enumerable.Range(0, 32).Select(i => 0.1 + (0.025 * i))], changes = [.. places.Select(x => Term(x) - Term(0.5))];
        sum.PredictChanges(axis: 1, origin: 0.5, places);
        Assert.InRange(MathNet.Numerics.Statistics.Correlation.Pearson(changes, sum.Means.ToArray()), 0.999, 1);
        Assert.InRange(sum.Sds[16], 0, 1e-6);
    }

    private static double Matern52(double h) => (1 + (Math.Sqrt(5) * h) + (5 * h * h / 3)) * Math.Exp(-Math.Sqrt(5) * h);

    private static Triangle Skewed()
    {
        var map = new Triangle(D);
        ((double[])[2, 1, 1, 0, -1, 0.5]).CopyTo(map.Entries);
        return map;
    }

    private static LocalLikelihood Pose(Engine engine, bool hasCliff, bool turns)
    {
        double Value(double[] x) => hasCliff && x[0] > 0.3 ? 1e6 : Math.Exp(x[0] + (2 * x[1])) + Math.Cos(3 * x[2]);

        var likelihood = new LocalLikelihood(new LocalScratch(engine, N, D, QpSolver.Builtin), 2.5, turns);
        double[][] sorted = [.. Offsets.OrderBy(Value)];
        Array.ForEach(sorted, x => likelihood.Covariance.Offsets.Add(x));
        likelihood.Warp.Load([.. sorted.Select(Value)], anchor: Value(sorted[0]), unit: 1, reach: 10);
        likelihood.Metric.Pose(Skewed(), 1, evidence: 1);
        likelihood.Pose([0, 0, 0.7, -1, -6, 0.5, -1], learns: true, new double[likelihood.Count], new double[likelihood.Count]);
        return likelihood;
    }

    private static AdditiveSurrogate FitAdditive(Func<double[], double> function)
    {
        double[][] points = [.. new Random(4).Uniform(100 * D).Chunk(D).OrderBy(function)];
        var sites = new Sites(points.Length, D, noiseVariance: 0);
        Array.ForEach(points, x => sites.Add(x, function(x)));
        var model = new AdditiveSurrogate(new Engine(Backend.Managed, Engine.WidestVectorBits), sites, D, new WorkBudget(TimeProvider.System, D));
        var rng = new Rng(0);
        Assert.All(Enumerable.Range(0, 20), _ => Assert.True(model.Fit(sites.Live, sites.Values(), rng)));
        return model;
    }

    private sealed class Needle : IObjective
    {
        public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
        {
            gradient[1] = 2e6 * (x[1] - x[0]);
            gradient[0] = (2 * (x[0] - 2)) - gradient[1];
            return Math.Pow(x[0] - 2, 2) + (1e6 * Math.Pow(x[1] - x[0], 2));
        }
    }
}
