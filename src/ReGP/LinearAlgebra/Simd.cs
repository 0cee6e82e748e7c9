using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ReGP.LinearAlgebra;

/// <summary>
/// A vector of doubles. Kernels are written once against this interface and compiled for each width;
/// the runtime has the same abstraction but keeps it internal.
/// </summary>
internal unsafe interface ISimd<TSelf>
    where TSelf : struct, ISimd<TSelf>
{
    static abstract int Count { get; }

    static abstract implicit operator TSelf(double value);
    static abstract TSelf operator +(TSelf a, TSelf b);
    static abstract TSelf operator -(TSelf a, TSelf b);
    static abstract TSelf operator *(TSelf a, TSelf b);
    static abstract TSelf operator /(TSelf a, TSelf b);
    static abstract TSelf Load(double* source);
    static abstract void Store(TSelf a, double* destination);

    /// <summary>a b + c, fused where the CPU can.</summary>
    static abstract TSelf MulAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>sum += a b. Written in place, the JIT keeps the sum in one register and adds no copy to the loop.</summary>
    static abstract void AddProduct(ref TSelf sum, TSelf a, TSelf b);
    static abstract TSelf Sqrt(TSelf a);
    static abstract TSelf Abs(TSelf a);

    /// <summary>Neither may be NaN.</summary>
    static abstract TSelf Min(TSelf a, TSelf b);
    static abstract double Sum(TSelf a);

    /// <summary>The value where a &lt; b, and zero elsewhere.</summary>
    static abstract TSelf WhereLess(TSelf a, TSelf b, TSelf value);

    /// <summary>Moves the low bits of each lane into its exponent field.</summary>
    static abstract TSelf ShiftIntoExponent(TSelf a);
}

[method: MethodImpl(AggressiveInlining)]
internal unsafe struct Simd128(Vector128<double> lanes) : ISimd<Simd128>
{
    private Vector128<double> _v = lanes;

    public static int Count => 2;

    [MethodImpl(AggressiveInlining)] public static implicit operator Simd128(double value) => new(Vector128.Create(value));
    [MethodImpl(AggressiveInlining)] public static Simd128 operator +(Simd128 a, Simd128 b) => new(a._v + b._v);
    [MethodImpl(AggressiveInlining)] public static Simd128 operator -(Simd128 a, Simd128 b) => new(a._v - b._v);
    [MethodImpl(AggressiveInlining)] public static Simd128 operator *(Simd128 a, Simd128 b) => new(a._v * b._v);
    [MethodImpl(AggressiveInlining)] public static Simd128 operator /(Simd128 a, Simd128 b) => new(a._v / b._v);
    [MethodImpl(AggressiveInlining)] public static Simd128 Load(double* source) => new(Vector128.Load(source));
    [MethodImpl(AggressiveInlining)] public static void Store(Simd128 a, double* destination) => a._v.Store(destination);
    [MethodImpl(AggressiveInlining)] public static Simd128 MulAdd(Simd128 a, Simd128 b, Simd128 c) => new(Vector128.MultiplyAddEstimate(a._v, b._v, c._v));
    [MethodImpl(AggressiveInlining)] public static void AddProduct(ref Simd128 sum, Simd128 a, Simd128 b) => sum._v = Vector128.MultiplyAddEstimate(a._v, b._v, sum._v);
    [MethodImpl(AggressiveInlining)] public static Simd128 Sqrt(Simd128 a) => new(Vector128.Sqrt(a._v));
    [MethodImpl(AggressiveInlining)] public static Simd128 Abs(Simd128 a) => new(Vector128.Abs(a._v));
    [MethodImpl(AggressiveInlining)] public static Simd128 Min(Simd128 a, Simd128 b) => new(Vector128.MinNative(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static double Sum(Simd128 a) => Vector128.Sum(a._v);
    [MethodImpl(AggressiveInlining)] public static Simd128 WhereLess(Simd128 a, Simd128 b, Simd128 value) => new(Vector128.LessThan(a._v, b._v) & value._v);
    [MethodImpl(AggressiveInlining)] public static Simd128 ShiftIntoExponent(Simd128 a) => new((a._v.AsInt64() << 52).AsDouble());
}

[method: MethodImpl(AggressiveInlining)]
internal unsafe struct Simd256(Vector256<double> lanes) : ISimd<Simd256>
{
    private Vector256<double> _v = lanes;

    public static int Count => 4;

    [MethodImpl(AggressiveInlining)] public static implicit operator Simd256(double value) => new(Vector256.Create(value));
    [MethodImpl(AggressiveInlining)] public static Simd256 operator +(Simd256 a, Simd256 b) => new(a._v + b._v);
    [MethodImpl(AggressiveInlining)] public static Simd256 operator -(Simd256 a, Simd256 b) => new(a._v - b._v);
    [MethodImpl(AggressiveInlining)] public static Simd256 operator *(Simd256 a, Simd256 b) => new(a._v * b._v);
    [MethodImpl(AggressiveInlining)] public static Simd256 operator /(Simd256 a, Simd256 b) => new(a._v / b._v);
    [MethodImpl(AggressiveInlining)] public static Simd256 Load(double* source) => new(Vector256.Load(source));
    [MethodImpl(AggressiveInlining)] public static void Store(Simd256 a, double* destination) => a._v.Store(destination);
    [MethodImpl(AggressiveInlining)] public static Simd256 MulAdd(Simd256 a, Simd256 b, Simd256 c) => new(Vector256.MultiplyAddEstimate(a._v, b._v, c._v));
    [MethodImpl(AggressiveInlining)] public static void AddProduct(ref Simd256 sum, Simd256 a, Simd256 b) => sum._v = Vector256.MultiplyAddEstimate(a._v, b._v, sum._v);
    [MethodImpl(AggressiveInlining)] public static Simd256 Sqrt(Simd256 a) => new(Vector256.Sqrt(a._v));
    [MethodImpl(AggressiveInlining)] public static Simd256 Abs(Simd256 a) => new(Vector256.Abs(a._v));
    [MethodImpl(AggressiveInlining)] public static Simd256 Min(Simd256 a, Simd256 b) => new(Vector256.MinNative(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static double Sum(Simd256 a) => Vector256.Sum(a._v);
    [MethodImpl(AggressiveInlining)] public static Simd256 WhereLess(Simd256 a, Simd256 b, Simd256 value) => new(Vector256.LessThan(a._v, b._v) & value._v);
    [MethodImpl(AggressiveInlining)] public static Simd256 ShiftIntoExponent(Simd256 a) => new((a._v.AsInt64() << 52).AsDouble());
}

[method: MethodImpl(AggressiveInlining)]
internal unsafe struct Simd512(Vector512<double> lanes) : ISimd<Simd512>
{
    private Vector512<double> _v = lanes;

    public static int Count => 8;

    [MethodImpl(AggressiveInlining)] public static implicit operator Simd512(double value) => new(Vector512.Create(value));
    [MethodImpl(AggressiveInlining)] public static Simd512 operator +(Simd512 a, Simd512 b) => new(a._v + b._v);
    [MethodImpl(AggressiveInlining)] public static Simd512 operator -(Simd512 a, Simd512 b) => new(a._v - b._v);
    [MethodImpl(AggressiveInlining)] public static Simd512 operator *(Simd512 a, Simd512 b) => new(a._v * b._v);
    [MethodImpl(AggressiveInlining)] public static Simd512 operator /(Simd512 a, Simd512 b) => new(a._v / b._v);
    [MethodImpl(AggressiveInlining)] public static Simd512 Load(double* source) => new(Vector512.Load(source));
    [MethodImpl(AggressiveInlining)] public static void Store(Simd512 a, double* destination) => a._v.Store(destination);
    [MethodImpl(AggressiveInlining)] public static Simd512 MulAdd(Simd512 a, Simd512 b, Simd512 c) => new(Vector512.MultiplyAddEstimate(a._v, b._v, c._v));
    [MethodImpl(AggressiveInlining)] public static void AddProduct(ref Simd512 sum, Simd512 a, Simd512 b) => sum._v = Vector512.MultiplyAddEstimate(a._v, b._v, sum._v);
    [MethodImpl(AggressiveInlining)] public static Simd512 Sqrt(Simd512 a) => new(Vector512.Sqrt(a._v));
    [MethodImpl(AggressiveInlining)] public static Simd512 Abs(Simd512 a) => new(Vector512.Abs(a._v));
    [MethodImpl(AggressiveInlining)] public static Simd512 Min(Simd512 a, Simd512 b) => new(Vector512.MinNative(a._v, b._v));
    [MethodImpl(AggressiveInlining)] public static double Sum(Simd512 a) => Vector512.Sum(a._v);
    [MethodImpl(AggressiveInlining)] public static Simd512 WhereLess(Simd512 a, Simd512 b, Simd512 value) => new(Vector512.LessThan(a._v, b._v) & value._v);
    [MethodImpl(AggressiveInlining)] public static Simd512 ShiftIntoExponent(Simd512 a) => new((a._v.AsInt64() << 52).AsDouble());
}
