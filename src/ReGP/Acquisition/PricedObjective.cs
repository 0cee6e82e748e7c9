using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Surrogates;

namespace ReGP.Acquisition;

/// <summary>
/// The objective as it can be had on the limits. Where a limit lies is itself in doubt, and each unit of that is worth its Lagrange
/// multiplier in objective. So the mean is the objective's, and the variance the Lagrangian's: sd^2 + the sum of (multiplier sd_k)^2.
/// </summary>
internal sealed class PricedObjective(ISurrogate objective, int capacity, int dimension) : ISurrogate
{
    private readonly (ISurrogate Model, double Multiplier)[] _limits = new (ISurrogate, double)[capacity];
    private readonly double[] _means = new double[PredictionBatch.Size];
    private readonly double[] _sds = new double[PredictionBatch.Size];
    private readonly double[] _meanGradient = new double[dimension];
    private readonly double[] _sdGradient = new double[dimension];
    private int _count;

    public void Clear() => _count = 0;

    /// <summary>Adds the model of a limit that is active.</summary>
    public void Add(ISurrogate model, double multiplier) => _limits[_count++] = (model, multiplier);

    public void Predict(ReadOnlySpan<double> points, Span<double> means, Span<double> sds)
    {
        objective.Predict(points, means, sds);
        foreach ((ISurrogate model, double multiplier) in _limits.AsSpan(0, _count))
        {
            model.Predict(points, _means.AsSpan(0, means.Length), _sds);
            for (int i = 0; i < means.Length; i++)
            {
                sds[i] = double.Hypot(sds[i], multiplier * _sds[i]);
            }
        }
    }

    public (double Mean, double Sd) Differentiate(ReadOnlySpan<double> point, Span<double> meanGradient, Span<double> sdGradient)
    {
        (double mean, double sd) = objective.Differentiate(point, meanGradient, sdGradient);
        foreach ((ISurrogate model, double multiplier) in _limits.AsSpan(0, sdGradient.IsEmpty ? 0 : _count))
        {
            double part = multiplier * model.Differentiate(point, _meanGradient, _sdGradient).Sd;
            double total = double.Hypot(sd, part);
            if (total > 0)
            {
                Vectors.Scale(sdGradient, sd / total);
                Vectors.AddScaled(_sdGradient, multiplier * part / total, sdGradient);
                sd = total;
            }
        }

        return (mean, sd);
    }
}
