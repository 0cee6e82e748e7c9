using ReGP.LinearAlgebra;
using ReGP.Search.Live;
using ReGP.Surrogates;
using ReGP.Surrogates.Local;
using ReGP.Surrogates.Plant;

namespace ReGP.Tests.Parts;

/// <summary>The models of a live run, each by itself.</summary>
public sealed class PlantModelTests
{
    [Theory, InlineData(128), InlineData(256), InlineData(512)]
    public void GradientsMatchFiniteDifferencesAcrossASuddenChange(int bits)
    {
        PlantModel model = Fitted(bits, epoch: 0.1);
        var hazards = new Hazards(2, risk: 0.01);
        hazards.Add([0.1, 0.2], [0.3, 0.1]);
        ISurrogate[] surrogates = [model, new SafetyBound(model, Designs.AtMost(0.2), 2) { Margin = 2 }, hazards];
        Assert.All(surrogates, surrogate =>
        {
            double[] x = [0.37, 0.58], meanGradient = new double[2], sdGradient = new double[2];
            (double mean, double sd) = surrogate.Differentiate(x, meanGradient, sdGradient);
            Expect.Close(Predict(surrogate, x), [mean, sd], 1e-8);
            Expect.Close(Expect.Gradient(point => Predict(surrogate, point)[0], x, 1e-5), meanGradient, 1e-5);
            Expect.Close(Expect.Gradient(point => Predict(surrogate, point)[1], x, 1e-5), sdGradient, 1e-4);
        });
    }

    [Fact]
    public void ItPredictsItsPlantAndDoubtsMoreAfterAChange()
    {
        PlantModel steady = Fitted(128, epoch: 0);
        double[] prediction = Predict(steady, [0.5, 0.5]);
        Assert.Equal(Loops.Bowl([0.5, 0.5]), steady.Level + prediction[0], tolerance: 0.01);
        Assert.True(Predict(Fitted(128, epoch: 0.5), [0.5, 0.5])[1] > prediction[1]);
    }

    [Fact]
    public void MergedRowsKeepAPlaneAndTheirWeight()
    {
        var rows = new PlantRows(capacity: 3, dimension: 1, outputs: 1);
        rows.Add([0.9], 0, [1.8], [1]);
        rows.Add([0.1], 1, [0.2], [1]);
        rows.Add([0.2], 2, [0.4], [3]);
        rows.MergeNearest([1, 0]);
        Expect.Close([2, 0.175, 0.35, 4], [rows.Count, rows.Point(1)[0], rows.Mean(1, 0), rows.Weight(1, 0)], 1e-15);
    }

    private static double[] Predict(ISurrogate surrogate, double[] x)
    {
        var both = new double[2];
        surrogate.Predict(x, both.AsSpan(0, 1), both.AsSpan(1, 1));
        return both;
    }

    /// <summary>A bowl at 21 points, of which the last comes after a change.</summary>
    private static PlantModel Fitted(int bits, double epoch)
    {
        var random = new Random(1);
        var rows = new PlantRows(capacity: 24, dimension: 2, outputs: 1);
        for (int time = 0; time < 21; time++)
        {
            double[] x = random.Uniform(2);
            rows.Epoch = time == 20 ? epoch : 0;
            rows.Add(x, time, [Loops.Bowl(x)], [1]);
        }

        var model = new PlantModel(0, rows, new LocalScratch(new Engine(Backend.Managed, bits), 24, 3, QpSolver.Builtin)) { Time = 21 };
        model.Condition(learns: false);
        return model;
    }
}
