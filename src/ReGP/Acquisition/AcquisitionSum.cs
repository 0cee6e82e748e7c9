using ReGP.Numerics;

namespace ReGP.Acquisition;

/// <summary>
/// A sum of terms. The first is a gain, such as log EI. Each other is the logarithm of a chance that the gain is had, as in Gardner and
/// others, "Bayesian Optimization with Inequality Constraints" (2014), and so is never positive.
/// </summary>
internal sealed class AcquisitionSum(int capacity, int dimension) : IAcquisition
{
    private readonly IAcquisition[] _terms = new IAcquisition[capacity];
    private readonly double[] _gradient = new double[dimension];
    private int _count;

    public double Unit => _count > 0 ? _terms[0].Unit : 1;

    public void Clear() => _count = 0;

    public void Add(IAcquisition term) => _terms[_count++] = term;

    public void AddTo(ReadOnlySpan<double> points, double bar, Span<double> scores)
    {
        foreach (IAcquisition term in _terms.AsSpan(0, _count))
        {
            term.AddTo(points, bar, scores);
            if (!AnyExceeds(scores, bar))
            {
                return;
            }
        }
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double sum = 0;
        gradient.Clear();
        foreach (IAcquisition term in _terms.AsSpan(0, _count))
        {
            sum += term.Evaluate(point, _gradient);
            Vectors.AddScaled(_gradient, 1, gradient);
        }

        return sum;
    }

    private static bool AnyExceeds(ReadOnlySpan<double> scores, double bar)
    {
        foreach (double score in scores)
        {
            if (score > bar)
            {
                return true;
            }
        }

        return false;
    }
}
