using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Surrogates;

namespace ReGP.Acquisition;

/// <summary>
/// The log chance that a measured constraint holds: log Phi((upper - mean) / sd) + log Phi((mean - lower) / sd). Each side counts by
/// itself, so the middle of a narrow range keeps a quarter however unsure the model is, and an equality does not hold a search back.
/// </summary>
internal sealed class LimitTerm(ISurrogate model, int dimension) : IAcquisition
{
    private readonly double[] _means = new double[PredictionBatch.Size];
    private readonly double[] _sds = new double[PredictionBatch.Size];
    private readonly double[] _sdGradient = new double[dimension];

    public ISurrogate Model => model;

    /// <summary>Where the model's standardized value must lie.</summary>
    public Interval Range { get; set; }

    public void AddTo(ReadOnlySpan<double> points, double bar, Span<double> scores)
    {
        model.Predict(points, _means.AsSpan(0, scores.Length), _sds);
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] += scores[i] > bar ? LogChance(_means[i], _sds[i], out _, out _) : double.NegativeInfinity;
        }
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        (double mean, double sd) = model.Differentiate(point, gradient, _sdGradient);
        double value = LogChance(mean, sd, out double byMean, out double bySd);
        Vectors.Scale(gradient, byMean);
        Vectors.AddScaled(_sdGradient, bySd, gradient);
        return value;
    }

    /// <summary>log Phi(room / sd), and its derivatives.</summary>
    private static double LogSide(double room, double sd, out double byRoom, out double bySd)
    {
        // Beyond this many deviations, the chance rounds to one.
        const double sure = 9;
        double u = room / sd;
        if (u > sure)
        {
            (byRoom, bySd) = (0, 0);
            return 0;
        }

        byRoom = (u < 0 ? 1 / Normal.MillsRatio(-u) : Normal.Density(u) / Normal.Cdf(u)) / sd;
        bySd = -u * byRoom;
        return Normal.LogCdf(u);
    }

    private double LogChance(double mean, double sd, out double byMean, out double bySd)
    {
        sd = Math.Max(sd, SamplingCriterion.LeastSd);
        double below = LogSide(Range.Upper - mean, sd, out double belowByRoom, out double belowBySd);
        double above = LogSide(mean - Range.Lower, sd, out double aboveByRoom, out double aboveBySd);
        byMean = aboveByRoom - belowByRoom;
        bySd = belowBySd + aboveBySd;
        return below + above;
    }
}
