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

    /// <summary>exp(-s) for s &gt;= 0, as 2^k exp(t) with |t| &lt;= log(2)/2. There (exp(t) - 1 - t) / t^2 is its Chebyshev interpolant, exact to rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV OfMinus(TV s)
    {
        TV rounded = TV.MulAdd(s, -Log2E, Rounder), k = rounded - Rounder;
        TV t = TV.MulAdd(k, -Ln2Low, (k * -Ln2High) - s), square = t * t;

        // Even and odd terms apart: two short dependency chains.
        TV even = TV.MulAdd(square, 2.7620088445409746e-07, 2.4801521295954376e-05), odd = TV.MulAdd(square, 2.510038549551032e-08, 2.7557268459997064e-06);
        even = TV.MulAdd(even, square, 0.0013888888917213717);
        odd = TV.MulAdd(odd, square, 0.00019841269863053618);
        even = TV.MulAdd(even, square, 0.04166666666662413);
        odd = TV.MulAdd(odd, square, 0.008333333333330062);
        even = TV.MulAdd(even, square, 0.5000000000000001);
        odd = TV.MulAdd(odd, square, 0.16666666666666669);
        TV series = TV.MulAdd(TV.MulAdd(odd, t, even), square, t) + 1;
        return TV.WhereLess(s, Cutoff, series * TV.ShiftIntoExponent(rounded));
    }
}
