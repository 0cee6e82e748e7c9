using System.Numerics;
using System.Runtime.InteropServices;
using ReGP.LinearAlgebra;

namespace ReGP.Surrogates.Local;

/// <summary>
/// The covariance of a polynomial of degree two with normal coefficients, as a function of the product s of two points: t(s) = a s + b s^2.
/// Every span is padded to whole vectors.
/// </summary>
/// <param name="Linear">a.</param>
/// <param name="Quadratic">b.</param>
internal readonly record struct QuadraticTrend(double Linear, double Quadratic)
{
    public double At(double product) => product * (Linear + (Quadratic * product));

    public double SlopeAt(double product) => Linear + (2 * Quadratic * product);

    /// <summary>Adds t(s) to each covariance.</summary>
    public void AddTo(ReadOnlySpan<double> products, Span<double> covariances)
    {
        ReadOnlySpan<Vector<double>> s = MemoryMarshal.Cast<double, Vector<double>>(products[..covariances.Length]);
        Span<Vector<double>> k = MemoryMarshal.Cast<double, Vector<double>>(covariances);
        var linear = new Vector<double>(Linear);
        for (int i = 0; i < k.Length; i++)
        {
            k[i] += s[i] * (linear + (Quadratic * s[i]));
        }
    }

    /// <summary>Writes weight (slope + t'(s)) for each row, and returns the sum of weight t'(s).</summary>
    public double Pull(ReadOnlySpan<double> products, ReadOnlySpan<double> slopes, ReadOnlySpan<double> weights, Span<double> pulls)
    {
        ReadOnlySpan<Vector<double>> s = MemoryMarshal.Cast<double, Vector<double>>(products);
        ReadOnlySpan<Vector<double>> others = MemoryMarshal.Cast<double, Vector<double>>(slopes);
        ReadOnlySpan<Vector<double>> w = MemoryMarshal.Cast<double, Vector<double>>(weights);
        Span<Vector<double>> results = MemoryMarshal.Cast<double, Vector<double>>(pulls);
        var linear = new Vector<double>(Linear);
        Vector<double> sum = default;
        for (int i = 0; i < results.Length; i++)
        {
            Vector<double> own = w[i] * (linear + (2 * Quadratic * s[i]));
            results[i] = own + (w[i] * others[i]);
            sum += own;
        }

        return Vector.Sum(sum);
    }

    /// <summary>With A = inverse - v v': adds A t'(s) to the weights, entry by entry, and returns the sums of the entries of A a s and of A b s^2.</summary>
    public (double Linear, double Quadratic) Weigh(PanelMatrix inverse, ReadOnlySpan<double> v, PanelMatrix products, PanelMatrix weights)
    {
        int height = inverse.Height;
        var linear = new Vector<double>(Linear);
        Vector<double> first = default;
        Vector<double> second = default;
        for (int row = 0; row < inverse.Order; row += height)
        {
            ReadOnlySpan<Vector<double>> ofRows = MemoryMarshal.Cast<double, Vector<double>>(v.Slice(row, height));
            ReadOnlySpan<Vector<double>> entries = MemoryMarshal.Cast<double, Vector<double>>(inverse.Panel(row));
            ReadOnlySpan<Vector<double>> s = MemoryMarshal.Cast<double, Vector<double>>(products.Panel(row));
            Span<Vector<double>> sums = MemoryMarshal.Cast<double, Vector<double>>(weights.Panel(row));
            for (int column = 0, at = 0; column < row + height; column++)
            {
                // Only the diagonal block holds both entries of a pair.
                double copies = column < row ? 2 : 1;
                foreach (Vector<double> ofRow in ofRows)
                {
                    Vector<double> a = entries[at] - (ofRow * v[column]);
                    Vector<double> weighed = copies * a * s[at];
                    first += weighed;
                    second += weighed * s[at];
                    sums[at] += a * (linear + (2 * Quadratic * s[at]));
                    at++;
                }
            }
        }

        return (Linear * Vector.Sum(first), Quadratic * Vector.Sum(second));
    }
}
