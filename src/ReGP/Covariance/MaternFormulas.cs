using System.Runtime.CompilerServices;
using ReGP.LinearAlgebra;

namespace ReGP.Covariance;

/// <summary>
/// A Matern correlation r in closed form, with s = sqrt(2 nu) h. Its slope is -r'(h)/h, so that the
/// derivative of r in log rho_j is the slope times (dx_j / rho_j)^2.
/// </summary>
internal interface IMaternFormula<TV>
    where TV : struct, ISimd<TV>
{
    static abstract TV Correlation(TV hSquared, out TV slope);
}

/// <summary>nu = 1/2: r = exp(-s).</summary>
internal readonly struct Matern12<TV> : IMaternFormula<TV>
    where TV : struct, ISimd<TV>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Correlation(TV hSquared, out TV slope)
    {
        TV s = TV.Sqrt(hSquared), r = Exponential<TV>.OfMinus(s);
        slope = TV.WhereLess(0, s, r / s);
        return r;
    }
}

/// <summary>nu = 3/2: r = (1 + s) exp(-s).</summary>
internal readonly struct Matern32<TV> : IMaternFormula<TV>
    where TV : struct, ISimd<TV>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Correlation(TV hSquared, out TV slope)
    {
        TV s = TV.Sqrt(hSquared * 3), decay = Exponential<TV>.OfMinus(s);
        slope = decay * 3;
        return TV.MulAdd(s, decay, decay);
    }
}

/// <summary>nu = 5/2: r = (1 + s + s^2/3) exp(-s).</summary>
internal readonly struct Matern52<TV> : IMaternFormula<TV>
    where TV : struct, ISimd<TV>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Correlation(TV hSquared, out TV slope)
    {
        TV s = TV.Sqrt(hSquared * 5), decay = Exponential<TV>.OfMinus(s), linear = TV.MulAdd(s, decay, decay);
        slope = linear * (5.0 / 3);
        return TV.MulAdd(hSquared * (5.0 / 3), decay, linear);
    }
}

/// <summary>nu = infinity: r = exp(-h^2/2).</summary>
internal readonly struct SquaredExponential<TV> : IMaternFormula<TV>
    where TV : struct, ISimd<TV>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Correlation(TV hSquared, out TV slope) => slope = Exponential<TV>.OfMinus(hSquared * 0.5);
}
