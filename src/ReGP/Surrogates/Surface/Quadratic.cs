using ReGP.Numerics;

namespace ReGP.Surrogates.Surface;

/// <summary>
/// A polynomial of degree two in a frame's z. Its terms are 1, each z_i, each z_i^2, and each sqrt(2) z_i z_j, a scale under which the length
/// of the coefficients does not depend on how the frame is turned.
/// </summary>
internal sealed class Quadratic(Frame frame) : ISurrogate
{
    /// <summary>With more variables the cross terms would need more rows than a step can afford, and there are none.</summary>
    private const int MostCrossed = 16;

    private const double RootTwo = 1.4142135623730951;

    private readonly int _order = frame.Order;
    private readonly int _crossed = frame.Order <= MostCrossed ? frame.Order : 0;
    private readonly double[] _z = new double[frame.Order];
    private readonly double[] _slope = new double[frame.Order];

    public double[] Coefficients { get; } = new double[TermsOf(frame.Order)];

    /// <summary>The gradient in z at the centre.</summary>
    public Span<double> Linear => Coefficients.AsSpan(1, _order);

    private Span<double> Squares => Coefficients.AsSpan(1 + _order, _order);

    public static int TermsOf(int order) => 1 + (2 * order) + (order <= MostCrossed ? order * (order - 1) / 2 : 0);

    public static void WriteTerms(ReadOnlySpan<double> z, Span<double> terms)
    {
        terms[0] = 1;
        z.CopyTo(terms[1..]);
        Vectors.Multiply(z, z, terms[(1 + z.Length)..]);
        for (int i = 1, at = 1 + (2 * z.Length); at < terms.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                terms[at++] = RootTwo * z[i] * z[j];
            }
        }
    }

    /// <summary>The second derivatives in z, row by row.</summary>
    public void WriteHessian(Span<double> hessian)
    {
        hessian.Clear();
        for (int i = 0, at = 1 + (2 * _order); i < _order; i++)
        {
            hessian[i * (_order + 1)] = 2 * Squares[i];
            for (int j = 0; j < i && i < _crossed; j++)
            {
                hessian[(i * _order) + j] = RootTwo * Coefficients[at];
                hessian[(j * _order) + i] = RootTwo * Coefficients[at++];
            }
        }
    }

    /// <summary>Adds curvature (direction . z)^2 / 2. Without cross terms the direction must be an axis.</summary>
    public void Bend(ReadOnlySpan<double> direction, double curvature)
    {
        for (int i = 0, at = 1 + (2 * _order); i < _order; i++)
        {
            Squares[i] += curvature * direction[i] * direction[i] / 2;
            for (int j = 0; j < i && i < _crossed; j++)
            {
                Coefficients[at++] += curvature * direction[i] * direction[j] / RootTwo;
            }
        }
    }

    /// <summary>Becomes constant + linear . z + square |z|^2.</summary>
    public void SetSphere(double constant, ReadOnlySpan<double> linear, double square)
    {
        Array.Clear(Coefficients);
        Coefficients[0] = constant;
        linear.CopyTo(Linear);
        Squares.Fill(square);
    }

    /// <summary>At a point of the unit box.</summary>
    public double ValueAt(ReadOnlySpan<double> point)
    {
        _ = frame.Locate(point, _z);
        for (int i = 0, at = 1 + (2 * _order); i < _order; i++)
        {
            _slope[i] = Linear[i] + (2 * Squares[i] * _z[i]);
            for (int j = 0; j < i && i < _crossed; j++)
            {
                _slope[i] += RootTwo * Coefficients[at] * _z[j];
                _slope[j] += RootTwo * Coefficients[at++] * _z[i];
            }
        }

        // The mean of the slopes at both ends is exact for a quadratic.
        return Coefficients[0] + ((Vectors.Dot(_z, Linear) + Vectors.Dot(_z, _slope)) / 2);
    }

    /// <summary>It has no deviation: whoever uses it keeps a margin.</summary>
    public void Predict(ReadOnlySpan<double> points, Span<double> means, Span<double> sds)
    {
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = ValueAt(points[(i * frame.Centre.Length)..]);
            sds[i] = 0;
        }
    }

    public (double Mean, double Sd) Differentiate(ReadOnlySpan<double> point, Span<double> meanGradient, Span<double> sdGradient)
    {
        double value = ValueAt(point);
        frame.ToGradient(_slope, meanGradient);
        sdGradient.Clear();
        return (value, 0);
    }
}
