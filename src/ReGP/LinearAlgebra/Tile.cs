using System.Runtime.CompilerServices;

namespace ReGP.LinearAlgebra;

/// <summary>
/// Four columns of a panel, in eight registers: enough independent sums to keep two FMA pipes of
/// latency four busy, and few enough for a CPU with sixteen. All cubic work goes through here.
/// </summary>
internal unsafe struct Tile<TV>
    where TV : struct, ISimd<TV>
{
    public const int Columns = 4;

    private TV _a0, _a1, _b0, _b1, _c0, _c1, _d0, _d1;

    /// <summary>Adds A B', over <paramref name="depth"/> columns of a panel A and of four rows B of a panel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(double* a, double* b, int depth) => AddProduct(a, 2 * TV.Count, b, 2 * TV.Count, depth);

    /// <summary>The same where the columns of A and of B lie any distance apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(double* a, int aStride, double* b, int bStride, int depth)
    {
        for (double* end = a + (depth * aStride); a < end; a += aStride, b += bStride)
        {
            TV top = TV.Load(a), bottom = TV.Load(a + TV.Count);
            Accumulate(top, bottom, b[0], ref _a0, ref _a1);
            Accumulate(top, bottom, b[1], ref _b0, ref _b1);
            Accumulate(top, bottom, b[2], ref _c0, ref _c1);
            Accumulate(top, bottom, b[3], ref _d0, ref _d1);
        }
    }

    /// <summary>Adds A B, over <paramref name="depth"/> columns of a panel A and as many entries of four vectors B, which lie a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProductWithColumns(double* a, double* b, nint stride, int depth)
    {
        double* further = b + (2 * stride);
        for (double* end = b + depth; b < end; a += 2 * TV.Count, b++, further++)
        {
            TV top = TV.Load(a), bottom = TV.Load(a + TV.Count);
            Accumulate(top, bottom, b[0], ref _a0, ref _a1);
            Accumulate(top, bottom, b[stride], ref _b0, ref _b1);
            Accumulate(top, bottom, further[0], ref _c0, ref _c1);
            Accumulate(top, bottom, further[stride], ref _d0, ref _d1);
        }
    }

    /// <summary>Adds (a_i - b_j)^2 for a panel's worth of a and four b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSquaredDifferences(double* a, double* b)
    {
        TV top = TV.Load(a), bottom = TV.Load(a + TV.Count);
        AccumulateSquare(top, bottom, b[0], ref _a0, ref _a1);
        AccumulateSquare(top, bottom, b[1], ref _b0, ref _b1);
        AccumulateSquare(top, bottom, b[2], ref _c0, ref _c1);
        AccumulateSquare(top, bottom, b[3], ref _d0, ref _d1);
    }

    /// <summary>Becomes X - this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SubtractFrom(double* x)
    {
        int w = TV.Count;
        _a0 = TV.Load(x) - _a0;
        _a1 = TV.Load(x + w) - _a1;
        _b0 = TV.Load(x + (2 * w)) - _b0;
        _b1 = TV.Load(x + (3 * w)) - _b1;
        _c0 = TV.Load(x + (4 * w)) - _c0;
        _c1 = TV.Load(x + (5 * w)) - _c1;
        _d0 = TV.Load(x + (6 * w)) - _d0;
        _d1 = TV.Load(x + (7 * w)) - _d1;
    }

    /// <summary>Becomes this L'^-1, for a 4-by-4 diagonal block L of a panel and the reciprocals of its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Solve(double* l, double* reciprocals)
    {
        int h = 2 * TV.Count;
        Scale(reciprocals[0], ref _a0, ref _a1);
        Accumulate(_a0, _a1, -l[1], ref _b0, ref _b1);
        Accumulate(_a0, _a1, -l[2], ref _c0, ref _c1);
        Accumulate(_a0, _a1, -l[3], ref _d0, ref _d1);
        Scale(reciprocals[1], ref _b0, ref _b1);
        Accumulate(_b0, _b1, -l[h + 2], ref _c0, ref _c1);
        Accumulate(_b0, _b1, -l[h + 3], ref _d0, ref _d1);
        Scale(reciprocals[2], ref _c0, ref _c1);
        Accumulate(_c0, _c1, -l[(2 * h) + 3], ref _d0, ref _d1);
        Scale(reciprocals[3], ref _d0, ref _d1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(double* x) => Store(x, 2 * TV.Count);

    /// <summary>The same where the columns lie any distance apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(double* x, nint stride)
    {
        Pair<TV>.Store(new(_a0, _a1), x);
        Pair<TV>.Store(new(_b0, _b1), x + stride);
        Pair<TV>.Store(new(_c0, _c1), x + (2 * stride));
        Pair<TV>.Store(new(_d0, _d1), x + (3 * stride));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(TV top, TV bottom, TV factor, ref TV sumTop, ref TV sumBottom)
    {
        TV.AddProduct(ref sumTop, top, factor);
        TV.AddProduct(ref sumBottom, bottom, factor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AccumulateSquare(TV top, TV bottom, TV centre, ref TV sumTop, ref TV sumBottom)
    {
        TV upper = top - centre, lower = bottom - centre;
        TV.AddProduct(ref sumTop, upper, upper);
        TV.AddProduct(ref sumBottom, lower, lower);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale(TV factor, ref TV top, ref TV bottom)
    {
        top *= factor;
        bottom *= factor;
    }
}
