using System.Text.Json;
using ReGP.Fitting;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Relaxation;
using ReGP.Selection;

namespace ReGP.Tests.Core;

public sealed class OracleModelTests
{
    public static TheoryData<int, Backend, int, QpSolver> FixedCases()
    {
        var cases = new TheoryData<int, Backend, int, QpSolver>();
        for (int index = 0; index < Repository.Oracle("fixed-parameters").GetArrayLength(); index++)
        {
            cases.Add(index, Backend.Managed, 256, QpSolver.Osqp);
            foreach (object[] engine in new Engines())
            {
                cases.Add(index, (Backend)engine[0], (int)engine[1], QpSolver.Builtin);
            }
        }

        return cases;
    }

    [SkippableTheory, MemberData(nameof(FixedCases))]
    public void FixedParametersGiveTheOraclesModel(int index, Backend backend, int bits, QpSolver solver)
    {
        Expect.Installed(backend, solver);
        JsonElement given = Repository.Oracle("fixed-parameters")[index], expected = given.GetProperty("expected");
        var options = new FitOptions
        {
            Nu = given.Number("nu"),
            Rho = given.Numbers("rho"),
            Mean = given.Optional("mean"),
            Variance = given.Optional("variance"),
            NoiseVariance = given.Number("noise_variance"),
            RelaxationRange = given.Intervals("relaxation_range"),
            RangeOfInterest = given.Intervals("range_of_interest")[0],
            Backend = backend,
            VectorBits = bits,
            QpSolver = solver,
        };
        var model = Model.Fit(given.Numbers("x"), given.Numbers("z"), options);
        double[] mean = new double[given.GetProperty("points").GetArrayLength()], sd = new double[mean.Length];
        model.Predict(given.Numbers("points"), mean, sd);

        FitSummary summary = model.Summary;
        void Agrees(string name, params IEnumerable<double> actual) => Expect.Close(expected.Numbers(name), actual, 1e-7);
        Assert.Equal((backend, bits), (summary.Backend, summary.VectorBits));
        Agrees("relaxed_z", summary.RelaxedValues);
        Agrees("mean", summary.Mean);
        Agrees("variance", summary.Variance);
        Agrees("nll", summary.Nll);
        Agrees("nll_gradient_log_rho", GradientInLogRho(given.Numbers("x"), given.Numbers("z"), options));
        Agrees("loo_mean", summary.LooMean);
        Agrees("loo_variance", summary.LooSd.Select(s => s * s));
        Agrees("loo_tcrps", summary.LooTcrps);
        Agrees("predicted_mean", mean);
        Agrees("predicted_variance", sd.Select(s => s * s));
    }

    [SkippableTheory, ClassData(typeof(Engines))]
    public void FitsReachTheBestKnownLikelihood(Backend backend, int bits) => ReachesBestKnown(new FitOptions { Backend = backend, VectorBits = bits });

    [SkippableFact]
    public void FitsWithOsqpReachTheBestKnownLikelihood() => ReachesBestKnown(new FitOptions { QpSolver = QpSolver.Osqp });

    [Theory]
    [InlineData("goldstein-price-30", RangeSearch.Dichotomy)]
    [InlineData("goldstein-price-30", RangeSearch.Exhaustive)]
    [InlineData("rosenbrock-4-100", RangeSearch.Dichotomy)]
    [InlineData("rosenbrock-4-100", RangeSearch.Exhaustive)]
    public void SelectionFindsTheOraclesBestCandidate(string name, RangeSearch search)
    {
        (double[] points, double[] values) = Repository.OracleData(name);
        JsonElement oracle = Repository.Oracle("fits/" + name);
        JsonElement[] candidates = [.. oracle.GetProperty("candidates").EnumerateArray()];
        JsonElement best = candidates.MinBy(candidate => candidate.Number("loo_tcrps_at_best"));

        FitSummary summary = Model.Fit(points, values, new FitOptions { Search = search }).Summary;

        Expect.Close(oracle.Number("validation_threshold"), summary.RangeOfInterest.Upper, 1e-12);
        Expect.Close(best.Number("threshold"), Assert.Single(summary.RelaxationRange).Lower, 1e-12);
        Assert.InRange(summary.Nll - best.Number("best_known_nll"), -0.1, 0.1);
        var ranges = new NestedRanges(summary.RangeOfInterest, [.. values.Order()], 10);
        Assert.All(Enumerable.Range(0, 9), g => Expect.Close(candidates[g].Number("threshold"), ranges.Kept(g).Upper, 1e-12));
    }

    private static void ReachesBestKnown(FitOptions options)
    {
        Expect.Installed(options.Backend, options.QpSolver);
        foreach (string name in (string[])["goldstein-price-30", "rosenbrock-4-100"])
        {
            (double[] points, double[] values) = Repository.OracleData(name);
            Assert.All(Repository.Oracle("fits/" + name).GetProperty("candidates").EnumerateArray().Where(c => !c.GetProperty("nugget_sensitive").GetBoolean()), candidate =>
            {
                double threshold = candidate.Number("threshold");
                Interval[] range = double.IsFinite(threshold) ? [new(threshold, double.PositiveInfinity)] : [];
                Assert.InRange(Model.Fit(points, values, options with { RelaxationRange = range }).Summary.Nll - candidate.Number("best_known_nll"), -1, 0.1);
            });
        }
    }

    private static double[] GradientInLogRho(double[] points, double[] values, FitOptions options)
    {
        int d = options.Rho.Count, n = values.Length;
        var engine = new Engine(options.Backend, options.VectorBits);
        var box = new DataBox(points, d);
        var data = new TrainingSet(engine, n, d);
        Interval[] range = [.. options.RelaxationRange];
        data.Load(box.ToSites(points, values, [], noiseVariance: 0, out _), [.. Enumerable.Range(0, n).OrderBy(i => Constraints.IsRelaxed(values[i], range))]);
        var likelihood = new Likelihood(engine, n, d, options.QpSolver);
        var parameters = new Parameters(d, null, options.Nu, options.Mean, options.Variance is double v ? Math.Sqrt(v) : null, options.NoiseSd);
        Assert.True(likelihood.Pose(data, n, range, parameters, new WarmStart(d, n)));
        _ = likelihood.Evaluate([.. box.RhoToUnit(options.Rho).Select(rho => Math.Log(rho))]);
        var gradient = new double[d];
        likelihood.Differentiate(gradient);
        return gradient;
    }
}
