using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Surrogates;

namespace ReGP.Acquisition;

/// <summary>A <see cref="SamplingCriterion"/> on the predictions of one model.</summary>
internal sealed class CriterionTerm(ISurrogate model, int dimension) : IAcquisition
{
    private readonly double[] _means = new double[PredictionBatch.Size];
    private readonly double[] _sds = new double[PredictionBatch.Size];
    private readonly double[] _sdGradient = new double[dimension];

    public SamplingCriterion Criterion { get; set; } = SamplingCriterion.LowerBound(0);

    /// <summary>What the model's deviation is multiplied by.</summary>
    public double Inflation { get; init; } = 1;

    public double Unit { get; private set; }

    public void AddTo(ReadOnlySpan<double> points, double bar, Span<double> scores)
    {
        model.Predict(points, _means.AsSpan(0, scores.Length), _sds);
        for (int i = 0; i < scores.Length; i++)
        {
            double sd = Inflation * _sds[i];
            scores[i] += Criterion.MayExceed(bar - scores[i], _means[i], sd) ? Criterion.Evaluate(_means[i], sd, out _, out _) : double.NegativeInfinity;
        }
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Span<double> sdGradient = Criterion.NeedsSd ? _sdGradient : default;
        (double mean, double sd) = model.Differentiate(point, gradient, sdGradient);
        double value = Criterion.Evaluate(mean, Inflation * sd, out double byMean, out double bySd);
        Unit = Criterion.Unit(sd);
        Vectors.Scale(gradient, byMean);
        Vectors.AddScaled(sdGradient, Inflation * bySd, gradient);
        return value;
    }
}
