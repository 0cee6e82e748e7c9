using ReGP.Surrogates.Local;

namespace ReGP.Acquisition;

/// <summary>The log chance that an evaluation succeeds.</summary>
internal sealed class FailureTerm(FailureModel model, int dimension) : IAcquisition
{
    public void AddTo(ReadOnlySpan<double> points, double bar, Span<double> scores)
    {
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] += scores[i] > bar ? model.LogChance(points.Slice(i * dimension, dimension)) : double.NegativeInfinity;
        }
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient) => model.LogChance(point, gradient);
}
