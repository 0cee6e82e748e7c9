using System.Runtime.CompilerServices;

namespace ReGP.LinearAlgebra;

/// <summary>Products with panel matrices, at one vector width. No destination may overlap an input.</summary>
internal abstract class PanelKernels
{
    /// <summary>Rows <paramref name="firstRow"/> onwards (a panel's first) of L x, for an x that is zero from <paramref name="length"/> on.</summary>
    public abstract void MultiplyLower(PanelMatrix factor, int firstRow, ReadOnlySpan<double> x, int length, Span<double> result);

    /// <summary>S x.</summary>
    public abstract void MultiplySymmetric(PanelMatrix matrix, ReadOnlySpan<double> x, Span<double> result);

    /// <summary>B B' + g g', where B is L from a column on, and from the panel that holds that column's diagonal down.</summary>
    public abstract void TrailingGram(PanelMatrix factor, int firstColumn, ReadOnlySpan<double> g, PanelMatrix result);

    /// <summary>The product with x of each row of a full-width panel.</summary>
    public abstract void RowProducts(ReadOnlySpan<double> panel, ReadOnlySpan<double> x, Span<double> result);

    /// <summary>The squared norm of each row of a full-width panel.</summary>
    public abstract void RowSquares(ReadOnlySpan<double> panel, Span<double> result);

    /// <summary>x'y, for padded vectors.</summary>
    public abstract double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y);
}

/// <inheritdoc/>
internal sealed unsafe class PanelKernels<TV> : PanelKernels
    where TV : struct, ISimd<TV>
{
    private static int H => 2 * TV.Count;

    /// <summary>The square block A B' of two panels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void MultiplyBlock(double* a, double* b, int depth, double* block)
    {
        for (int j = 0; j < H; j += Tile<TV>.Columns)
        {
            Tile<TV> tile = default;
            tile.AddProduct(a, b + j, depth);
            tile.Store(block + (j * H));
        }
    }

    /// <summary>The first columns of a panel, an even number of them, times x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyPanel(double* panel, double* x, int columns, double* result)
    {
        TV evenTop = default, evenBottom = default, oddTop = default, oddBottom = default;
        for (double* end = x + columns; x < end; x += 2, panel += 2 * H)
        {
            TV even = x[0], odd = x[1];
            evenTop = TV.MulAdd(TV.Load(panel), even, evenTop);
            evenBottom = TV.MulAdd(TV.Load(panel + TV.Count), even, evenBottom);
            oddTop = TV.MulAdd(TV.Load(panel + H), odd, oddTop);
            oddBottom = TV.MulAdd(TV.Load(panel + H + TV.Count), odd, oddBottom);
        }

        TV.Store(evenTop + oddTop, result);
        TV.Store(evenBottom + oddBottom, result + TV.Count);
    }

    /// <summary>Adds factor C' x to the result, for four columns C of a matrix from a first one on, and its rows from one panel's first to another's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddColumnProducts(double* matrix, int column, int firstRow, int endRow, double factor, double* x, double* result)
    {
        Pair<TV> a = default, b = default, c = default, d = default;
        for (int row = firstRow; row < endRow; row += H)
        {
            double* entries = matrix + PanelMatrix.PanelStart(row, H) + (column * H);
            Pair<TV> ofRows = Pair<TV>.Load(x + row);
            Pair<TV>.AddProduct(ref a, Pair<TV>.Load(entries), ofRows);
            Pair<TV>.AddProduct(ref b, Pair<TV>.Load(entries + H), ofRows);
            Pair<TV>.AddProduct(ref c, Pair<TV>.Load(entries + (2 * H)), ofRows);
            Pair<TV>.AddProduct(ref d, Pair<TV>.Load(entries + (3 * H)), ofRows);
        }

        result[0] += factor * Pair<TV>.Sum(a);
        result[1] += factor * Pair<TV>.Sum(b);
        result[2] += factor * Pair<TV>.Sum(c);
        result[3] += factor * Pair<TV>.Sum(d);
    }

    public override void MultiplyLower(PanelMatrix factor, int firstRow, ReadOnlySpan<double> x, int length, Span<double> result)
    {
        int n = factor.PaddedOrder;
        fixed (double* l = factor, v = x[..n], y = result[..(n - firstRow)])
        {
            for (int row = firstRow; row < n; row += H)
            {
                MultiplyPanel(l + PanelMatrix.PanelStart(row, H), v, Math.Min(PanelMatrix.Pad(length, 2), row + H), y + row - firstRow);
            }
        }
    }

    public override void MultiplySymmetric(PanelMatrix matrix, ReadOnlySpan<double> x, Span<double> result)
    {
        int n = matrix.PaddedOrder;
        fixed (double* s = matrix, v = x[..n], y = result[..n])
        {
            for (int row = 0; row < n; row += H)
            {
                MultiplyPanel(s + PanelMatrix.PanelStart(row, H), v, row + H, y + row);
                for (int column = row; column < row + H && row + H < n; column += Tile<TV>.Columns)
                {
                    AddColumnProducts(s, column, row + H, n, 1, v, y + column);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void TrailingGram(PanelMatrix factor, int firstColumn, ReadOnlySpan<double> g, PanelMatrix result)
    {
        int first = firstColumn & -H, n = factor.PaddedOrder;
        result.Order = factor.Order - first;
        fixed (double* l = factor, s = result, v = g[..(n - first)])
        {
            for (int row = first; row < n; row += H)
            {
                double* left = l + PanelMatrix.PanelStart(row, H) + (firstColumn * H);
                double* target = s + PanelMatrix.PanelStart(row - first, H);
                for (int column = first; column < row + H; column += Tile<TV>.Columns)
                {
                    double* right = l + PanelMatrix.RowStart(column, H) + (firstColumn * H);
                    Tile<TV> tile = default;
                    tile.AddProduct(left, right, column + Tile<TV>.Columns - firstColumn);
                    tile.AddProduct(v + row - first, v + column - first, 1);
                    tile.Store(target + ((column - first) * H));
                }
            }
        }
    }

    public override void RowProducts(ReadOnlySpan<double> panel, ReadOnlySpan<double> x, Span<double> result)
    {
        fixed (double* p = panel, v = x[..(panel.Length / H)], y = result[..H])
        {
            MultiplyPanel(p, v, panel.Length / H, y);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void RowSquares(ReadOnlySpan<double> panel, Span<double> result)
    {
        fixed (double* p = panel, y = result[..H])
        {
            SumProducts(p, p, panel.Length, out TV top, out TV bottom);
            TV.Store(top, y);
            TV.Store(bottom, y + TV.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        fixed (double* a = x, b = y[..x.Length])
        {
            SumProducts(a, b, x.Length, out TV top, out TV bottom);
            return TV.Sum(top + bottom);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SumProducts(double* a, double* b, int length, out TV top, out TV bottom)
    {
        top = bottom = default;
        for (double* end = a + length; a < end; a += H, b += H)
        {
            top = TV.MulAdd(TV.Load(a), TV.Load(b), top);
            bottom = TV.MulAdd(TV.Load(a + TV.Count), TV.Load(b + TV.Count), bottom);
        }
    }
}
