using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Surrogates;
using ReGP.Surrogates.Plant;

namespace ReGP.Search.Live;

/// <summary>How far a constraint may lie beyond its range: the excess of its mean, plus a margin of some deviations. A point is safe where that is not positive.</summary>
internal sealed class SafetyBound(PlantModel model, Interval range, int dimension) : ISurrogate
{
    private const double LeastSd = 1e-9;

    private readonly double[] _sds = new double[PredictionBatch.Size];
    private readonly double[] _sdGradient = new double[dimension];

    /// <summary>In deviations.</summary>
    public double Margin { get; set; }

    public void Predict(ReadOnlySpan<double> points, Span<double> means, Span<double> sds)
    {
        model.Predict(points, means, _sds);
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = Excess(means[i], out _) + (Margin * _sds[i]);
            sds[i] = 0;
        }
    }

    /// <summary>Adds, for each point of the last prediction, minus the logarithm of its chance to be within the range.</summary>
    public void AddDangers(ReadOnlySpan<double> bounds, Span<double> dangers)
    {
        for (int i = 0; i < bounds.Length; i++)
        {
            dangers[i] -= Normal.LogCdf(Margin - (bounds[i] / Math.Max(_sds[i], LeastSd)));
        }
    }

    public (double Mean, double Sd) Differentiate(ReadOnlySpan<double> point, Span<double> meanGradient, Span<double> sdGradient)
    {
        (double mean, double sd) = model.Differentiate(point, meanGradient, _sdGradient);
        double excess = Excess(mean, out double slope);
        Vectors.Scale(meanGradient, slope);
        Vectors.AddScaled(_sdGradient, Margin, meanGradient);
        sdGradient.Clear();
        return (excess + (Margin * sd), 0);
    }

    private double Excess(double mean, out double slope)
    {
        double above = mean - model.Standardize(range.Upper);
        double below = model.Standardize(range.Lower) - mean;
        slope = above > below ? 1 : -1;
        return Math.Max(above, below);
    }
}
