using System.Runtime.CompilerServices;
using ReGP.LinearAlgebra;

namespace ReGP.Covariance;

/// <summary>The one exponential that correlations need, without the special cases of a general one.</summary>
internal static class Exponential<TV>
    where TV : struct, ISimd<TV>
{
    /// <summary>Results below exp(-345) = 1e-150 become zero, so that their products are never subnormal and slow.</summary>
    private const double Cutoff = 345;

    /// <summary>Adding this rounds to an integer k and leaves the biased exponent of 2^k in the low bits.</summary>
    private const double Rounder = 6755399441055744.0 + 1023;

    private const double Log2E = 1.4426950408889634074;
    private const double Ln2High = 0.693359375, Ln2Low = -2.1219444005469058277e-4;

    /// <summary>exp(-s) for s &gt;= 0, as 2^k exp(t) with |t| &lt;= log(2)/2 and a Taylor series exact to rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV OfMinus(TV s)
    {
        TV rounded = TV.MulAdd(s, -Log2E, Rounder), k = rounded - Rounder;
        TV t = TV.MulAdd(k, -Ln2Low, (k * -Ln2High) - s), square = t * t;

        // Even and odd terms apart: two short dependency chains.
        TV even = TV.MulAdd(square, 1.0 / 479001600, 1.0 / 3628800), odd = TV.MulAdd(square, 1.0 / 6227020800, 1.0 / 39916800);
        even = TV.MulAdd(even, square, 1.0 / 40320);
        odd = TV.MulAdd(odd, square, 1.0 / 362880);
        even = TV.MulAdd(even, square, 1.0 / 720);
        odd = TV.MulAdd(odd, square, 1.0 / 5040);
        even = TV.MulAdd(even, square, 1.0 / 24);
        odd = TV.MulAdd(odd, square, 1.0 / 120);
        even = TV.MulAdd(even, square, 1.0 / 2);
        odd = TV.MulAdd(odd, square, 1.0 / 6);
        TV series = TV.MulAdd(TV.MulAdd(odd, t, even), square, t) + 1;
        return TV.WhereLess(s, Cutoff, series * TV.ShiftIntoExponent(rounded));
    }
}
