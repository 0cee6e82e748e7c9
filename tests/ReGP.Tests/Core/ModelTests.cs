using ReGP.Numerics;
using ReGP.Selection;

namespace ReGP.Tests.Core;

public sealed class ModelTests
{
    private static readonly (double[] Points, double[] Values) Data = Repository.OracleData("goldstein-price-30");

    [SkippableTheory, InlineData(Backend.Managed), InlineData(Backend.Mkl)]
    public void ManyThreadsPredictAsOneDoesAndOneAllocatesNothing(Backend backend)
    {
        Expect.Installed(backend);
        var model = Model.Fit(Data.Points, Data.Values, new FitOptions { Backend = backend });
        double[] points = new Random(0).Uniform(2 * 333), mean = new double[333], sd = new double[333];
        model.Predict(points, mean, sd);
        Expect.NoAllocation(() => model.Predict(points, mean, sd));

        _ = Parallel.For(0, 400, new ParallelOptions { MaxDegreeOfParallelism = 8 }, _ =>
        {
            double[] ownMean = new double[333], ownSd = new double[333];
            model.Predict(points, ownMean, ownSd);
            Assert.Equal([.. mean, .. sd], (double[])[.. ownMean, .. ownSd]);
        });
    }

    [Fact]
    public void FarFromTheDataThePredictionIsThePrior()
    {
        var model = Model.Fit(Data.Points, Data.Values);
        double[] mean = new double[1], sd = new double[1];
        model.Predict([1e308, -1e308], mean, sd);
        Expect.Close([model.Summary.Mean, Math.Sqrt(model.Summary.Variance)], [mean[0], sd[0]], 1e-14);
    }

    [Fact]
    public void AHighRangeOfInterestMirrorsALowOne()
    {
        FitSummary low = Model.Fit(Data.Points, Data.Values, new FitOptions { RangeOfInterest = new(double.NegativeInfinity, 100) }).Summary;
        FitSummary high = Model.Fit(Data.Points, [.. Data.Values.Select(z => -z)], new FitOptions { RangeOfInterest = new(-100, double.PositiveInfinity) }).Summary;
        Assert.Equal(new Interval(double.NegativeInfinity, -low.RelaxationRange[0].Lower), Assert.Single(high.RelaxationRange));
        Expect.Close(low.RelaxedValues, high.RelaxedValues.Select(z => -z), 1e-9);
    }

    [Fact]
    public void ABoundedRangeOfInterestRelaxesBothSides()
    {
        double[] x = [.. Enumerable.Range(0, 30).Select(i => (i - 14.3) / 10)];
        FitSummary summary = Model.Fit(x, [.. x.Select(v => Math.Sinh(8 * v))], new FitOptions { RangeOfInterest = new(-2, 2) }).Summary;
        Assert.Equal(2, summary.RelaxationRange.Count);
        Assert.Equal(-summary.RelaxationRange[0].Upper, summary.RelaxationRange[1].Lower);
    }

    [Theory, InlineData(1e50), InlineData(double.MaxValue), InlineData(double.PositiveInfinity)]
    public void HowLargeARelaxedValueIsDoesNotMatter(double huge)
    {
        double[] changed = [.. Data.Values.Select(z => z == Data.Values.Max() ? huge : z)];
        var options = new FitOptions { RelaxationRange = [new(1000, double.PositiveInfinity)], Rho = [1, 1] };
        Expect.Close(Model.Fit(Data.Points, Data.Values, options).Summary.RelaxedValues, Model.Fit(Data.Points, changed, options).Summary.RelaxedValues, 1e-9);
        Assert.InRange(Model.Fit(Data.Points, changed).Summary.RelaxationRange[0].Lower, 30, 2000);
    }

    [Fact]
    public void TiesAtTheMinimumMoveTheThresholdUp() => Assert.Equal(5, NestedRanges.Threshold([1, 1, 1, 1, 5, 7], 0.25));

    [Fact]
    public void TheRegularityOfBrownianPathsIsAboutOneHalf() => Assert.InRange(Loops.Median(7, seed =>
    {
        var rng = new Rng((ulong)seed);
        double level = 0;
        double[] x = [.. Enumerable.Range(0, 60).Select(i => i / 60.0)], z = [.. x.Select(_ => level += rng.Gaussian())];
        return Model.Fit(x, z, new FitOptions { Nu = null, RelaxationRange = [] }).Summary.Nu;
    }), 0.3, 0.8);

    [Fact]
    public void TheNoiseIsEstimatedInSpiteOfHugeValues()
    {
        double estimate = Loops.Median(5, seed =>
        {
            var rng = new Rng((ulong)seed);
            double[] x = [.. Enumerable.Range(0, 160).Select(i => i / 160.0)], z = [.. x.Select(v => Math.Sin(9 * v) + Math.Exp(60 * (v - 0.7)) + (0.1 * rng.Gaussian()))];
            return Model.Fit(x, z, new FitOptions { NoiseVariance = null, RangeOfInterest = new(double.NegativeInfinity, 2) }).Summary.NoiseVariance;
        });
        Assert.InRange(estimate, 0.007, 0.014);
    }

    [Fact]
    public void BadInputNamesItsCause()
    {
        double[] x = [0, 1, 2], z = [1, 3, 2];
        Expect.Refused("Coordinate 1 of point 2 is NaN", () => Model.Fit([0, double.NaN, 2], z));
        Expect.Refused("Value 3 is NaN", () => Model.Fit(x, [1, 2, double.NaN]));
        Expect.Refused("multiple of the 3 values", () => Model.Fit([0, 1, 2, 3], z));
        Expect.Refused("overlap", () => Model.Fit(x, z, new FitOptions { RelaxationRange = [new(0, 2), new(2, 3)] }));
        Expect.Refused("lower end below", () => Model.Fit(x, z, new FitOptions { RelaxationRange = [new(3, 2)] }));
        Expect.Refused("Rho needs one length", () => Model.Fit(x, z, new FitOptions { Rho = [1, 1] }));
        Expect.Refused("Nu must be positive", () => Model.Fit(x, z, new FitOptions { Nu = 0 }));
        Expect.Refused("nothing to fit", () => Model.Fit(x, [4, 4, 4]));
        Expect.Refused("nothing to fit", () => Model.Fit(x, z, new FitOptions { RelaxationRange = [new(0, 9)] }));
        Expect.Refused("limit is 10000", () => Model.Fit(new double[10_001], new double[10_001]));
        Expect.Refused("limit is 100", () => Model.Fit(new double[303], z));
        Expect.Refused("mean has length 2", () => Model.Fit(x, z).Predict([1], new double[2], new double[1]));
    }
}
