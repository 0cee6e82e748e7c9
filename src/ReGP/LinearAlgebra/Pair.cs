using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ReGP.LinearAlgebra;

/// <summary>
/// Two vectors as one, as a column of a panel is. A formula on it alternates between them. That keeps the CPU busy where each operation
/// waits for the last, in a chain too long for it to look ahead to the next vector.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal unsafe struct Pair<TV>(TV top, TV bottom) : ISimd<Pair<TV>>
    where TV : struct, ISimd<TV>
{
    private TV _top = top;
    private TV _bottom = bottom;

    public static int Count => 2 * TV.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Pair<TV>(double value)
    {
        TV both = value;
        return new(both, both);
    }

    [MethodImpl(AggressiveInlining)] public static Pair<TV> operator +(Pair<TV> a, Pair<TV> b) => new(a._top + b._top, a._bottom + b._bottom);
    [MethodImpl(AggressiveInlining)] public static Pair<TV> operator -(Pair<TV> a, Pair<TV> b) => new(a._top - b._top, a._bottom - b._bottom);
    [MethodImpl(AggressiveInlining)] public static Pair<TV> operator *(Pair<TV> a, Pair<TV> b) => new(a._top * b._top, a._bottom * b._bottom);
    [MethodImpl(AggressiveInlining)] public static Pair<TV> operator /(Pair<TV> a, Pair<TV> b) => new(a._top / b._top, a._bottom / b._bottom);
    [MethodImpl(AggressiveInlining)] public static Pair<TV> Load(double* source) => new(TV.Load(source), TV.Load(source + TV.Count));
    [MethodImpl(AggressiveInlining)] public static Pair<TV> MulAdd(Pair<TV> a, Pair<TV> b, Pair<TV> c) => new(TV.MulAdd(a._top, b._top, c._top), TV.MulAdd(a._bottom, b._bottom, c._bottom));
    [MethodImpl(AggressiveInlining)] public static Pair<TV> Sqrt(Pair<TV> a) => new(TV.Sqrt(a._top), TV.Sqrt(a._bottom));
    [MethodImpl(AggressiveInlining)] public static Pair<TV> Min(Pair<TV> a, Pair<TV> b) => new(TV.Min(a._top, b._top), TV.Min(a._bottom, b._bottom));
    [MethodImpl(AggressiveInlining)] public static Pair<TV> Abs(Pair<TV> a) => new(TV.Abs(a._top), TV.Abs(a._bottom));
    [MethodImpl(AggressiveInlining)] public static double Sum(Pair<TV> a) => TV.Sum(a._top + a._bottom);
    [MethodImpl(AggressiveInlining)] public static Pair<TV> ShiftIntoExponent(Pair<TV> a) => new(TV.ShiftIntoExponent(a._top), TV.ShiftIntoExponent(a._bottom));

    [MethodImpl(AggressiveInlining)]
    public static Pair<TV> WhereLess(Pair<TV> a, Pair<TV> b, Pair<TV> value) => new(TV.WhereLess(a._top, b._top, value._top), TV.WhereLess(a._bottom, b._bottom, value._bottom));

    [MethodImpl(AggressiveInlining)]
    public static void Store(Pair<TV> a, double* destination)
    {
        TV.Store(a._top, destination);
        TV.Store(a._bottom, destination + TV.Count);
    }

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref Pair<TV> sum, Pair<TV> a, Pair<TV> b)
    {
        TV.AddProduct(ref sum._top, a._top, b._top);
        TV.AddProduct(ref sum._bottom, a._bottom, b._bottom);
    }
}
