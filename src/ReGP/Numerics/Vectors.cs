using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ReGP.Numerics;

/// <summary>
/// Arithmetic on short vectors, which have no padding. The first argument gives the length, and the others may be longer.
/// The order of the sums is the same on every CPU.
/// </summary>
internal static class Vectors
{
    private const int Lanes = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector256<double>> left = InLanes(a);
        ReadOnlySpan<Vector256<double>> right = InLanes(b[..a.Length]);
        Vector256<double> sums = default;
        for (int k = 0; k < left.Length; k++)
        {
            sums += left[k] * right[k];
        }

        double sum = left.IsEmpty ? 0 : sums[0] + sums[1] + (sums[2] + sums[3]);
        for (int j = Lanes * left.Length; j < a.Length; j++)
        {
            sum += a[j] * b[j];
        }

        return sum;
    }

    public static double Length(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>sum += factor x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(ReadOnlySpan<double> x, double factor, Span<double> sum)
    {
        ReadOnlySpan<Vector256<double>> terms = InLanes(x);
        Span<Vector256<double>> sums = MemoryMarshal.Cast<double, Vector256<double>>(sum[..x.Length]);
        for (int k = 0; k < terms.Length; k++)
        {
            sums[k] += terms[k] * factor;
        }

        for (int j = Lanes * terms.Length; j < x.Length; j++)
        {
            sum[j] += factor * x[j];
        }
    }

    /// <summary>sum += x^2, entry by entry.</summary>
    public static void AddSquares(ReadOnlySpan<double> x, Span<double> sum)
    {
        ReadOnlySpan<Vector256<double>> terms = InLanes(x);
        Span<Vector256<double>> sums = MemoryMarshal.Cast<double, Vector256<double>>(sum[..x.Length]);
        for (int k = 0; k < terms.Length; k++)
        {
            sums[k] += terms[k] * terms[k];
        }

        for (int j = Lanes * terms.Length; j < x.Length; j++)
        {
            sum[j] += x[j] * x[j];
        }
    }

    public static void Scale(Span<double> x, double factor)
    {
        Span<Vector256<double>> vectors = MemoryMarshal.Cast<double, Vector256<double>>(x);
        foreach (ref Vector256<double> vector in vectors)
        {
            vector *= factor;
        }

        foreach (ref double entry in x[(Lanes * vectors.Length)..])
        {
            entry *= factor;
        }
    }

    public static void Subtract(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> difference)
    {
        for (int j = 0; j < a.Length; j++)
        {
            difference[j] = a[j] - b[j];
        }
    }

    /// <summary>Entry by entry. The product may be either input.</summary>
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> product)
    {
        for (int j = 0; j < a.Length; j++)
        {
            product[j] = a[j] * b[j];
        }
    }

    /// <summary>a, b = cosine a + sine b, cosine b - sine a.</summary>
    public static void Rotate(Span<double> a, Span<double> b, double cosine, double sine)
    {
        for (int j = 0; j < a.Length; j++)
        {
            (a[j], b[j]) = ((cosine * a[j]) + (sine * b[j]), (cosine * b[j]) - (sine * a[j]));
        }
    }

    /// <summary>matrix += factor a b'.</summary>
    public static void AddOuter(ReadOnlySpan<double> a, ReadOnlySpan<double> b, double factor, Span<double> matrix)
    {
        for (int i = 0; i < a.Length; i++)
        {
            AddScaled(b, factor * a[i], matrix[(i * b.Length)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector256<double>> InLanes(ReadOnlySpan<double> x) => MemoryMarshal.Cast<double, Vector256<double>>(x);
}
