using System.Runtime.CompilerServices;
using ReGP.LinearAlgebra;

namespace ReGP.Benchmarks.Workloads;

/// <summary>Nothing but independent fused multiply-adds, on the widest vectors.</summary>
internal static class FmaPeak
{
    private const int Rounds = 200_000;

    public static double Flops => Rounds * 12.0 * 2 * Engine.WidestVectorBits / 64;

    public static void Run() => _ = Engine.WidestVectorBits switch { 512 => Run<Simd512>(0.5), 256 => Run<Simd256>(0.5), _ => Run<Simd128>(0.5) };

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double Run<TV>(TV x)
        where TV : struct, ISimd<TV>
    {
        TV a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8, i = 9, j = 10, k = 11, l = 12;
        for (int round = 0; round < Rounds; round++)
        {
            (a, b, c, d) = (TV.MulAdd(a, x, x), TV.MulAdd(b, x, x), TV.MulAdd(c, x, x), TV.MulAdd(d, x, x));
            (e, f, g, h) = (TV.MulAdd(e, x, x), TV.MulAdd(f, x, x), TV.MulAdd(g, x, x), TV.MulAdd(h, x, x));
            (i, j, k, l) = (TV.MulAdd(i, x, x), TV.MulAdd(j, x, x), TV.MulAdd(k, x, x), TV.MulAdd(l, x, x));
        }

        return TV.Sum(a + b + c + d + e + f + g + h + i + j + k + l);
    }
}
