namespace ReGP.Tests.Core;

/// <summary>Models whose values come with variances.</summary>
public sealed class WeightedModelTests
{
    private static readonly FitOptions Fixed = new() { Nu = 0.5, Rho = [2], Mean = 0, Variance = 1, RelaxationRange = [] };

    /// <summary>Two points a length apart have K = [[1 + v1, r], [r, 1 + v2]] with r = 1 / e, and the mean at the first is (1, r) K^-1 z.</summary>
    [Theory, InlineData(4, 0, 4), InlineData(double.NaN, 0, 0.25), InlineData(double.NaN, 9, 9)]
    public void TwoPointsHaveTheirClosedForm(double second, double declared, double taken)
    {
        var model = Model.FitNoisy([0, 2], [3, -5], [0.25, second], Fixed with { NoiseVariance = declared });
        Assert.All([model, Model.FromBytes(model.ToBytes())], each => Assert.Equal(MeanAtFirst(0.25, taken), PredictAtZero(each), 1e-12));
        Assert.Equal(Math.Sqrt(1 + taken - (Math.Exp(-2) / 1.25)), model.Summary.LooSd[1], 1e-12);
    }

    [Fact]
    public void AFileOfTheSecondVersionOpens() => Assert.Equal(MeanAtFirst(0.25, 4), PredictAtZero(Model.Load(Repository.Data("formats/model-v2.json"))), 1e-12);

    [Fact]
    public void UnknownVariancesChangeNothingAndBadOnesAreRefused()
    {
        Assert.Equal(Model.Fit([0, 2], [3, -5], Fixed).ToBytes(), Model.FitNoisy([0, 2], [3, -5], [double.NaN, double.NaN], Fixed).ToBytes());
        Expect.Refused("Variance 2", () => Model.FitNoisy([0, 2], [3, -5], [1, -1]));
        Expect.Refused("variances has length 1", () => Model.FitNoisy([0, 2], [3, -5], [1]));
    }

    private static double MeanAtFirst(double first, double second)
    {
        double r = Math.Exp(-1);
        return ((3 * (1 + second - (r * r))) - (5 * r * first)) / (((1 + first) * (1 + second)) - (r * r));
    }

    private static double PredictAtZero(Model model)
    {
        var mean = new double[1];
        model.Predict([0], mean, new double[1]);
        return mean[0];
    }
}
