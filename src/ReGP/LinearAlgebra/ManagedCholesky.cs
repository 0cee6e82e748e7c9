using System.Runtime.CompilerServices;

namespace ReGP.LinearAlgebra;

/// <summary>
/// The built-in back end. Factorization, inversion and batched solves are all one step, "solve a
/// panel against the rows of L above it", applied to A, to the identity and to the batch.
/// </summary>
internal sealed unsafe class ManagedCholesky<TV>(int capacity) : ICholeskyBackend
    where TV : struct, ISimd<TV>
{
    /// <summary>Rows solved together, so that a factor too large for the cache is read once for all of them.</summary>
    private const int Band = 48;

    private readonly double[] _reciprocals = new double[PanelMatrix.Pad(capacity, H)];

    private static int H => 2 * TV.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(PanelMatrix matrix)
    {
        int n = matrix.PaddedOrder;
        fixed (double* l = matrix, reciprocals = _reciprocals)
        {
            for (int band = 0; band < n; band += Band)
            {
                int end = Math.Min(band + Band, n);
                for (int column = 0; column < end; column += H)
                {
                    double* above = Panel(l, column);
                    if (column >= band && !FactorDiagonalBlock(above, column, reciprocals + column))
                    {
                        return false;
                    }

                    for (int row = Math.Max(band, column + H); row < end; row += H)
                    {
                        SolveBlock(Panel(l, row), above, column, reciprocals + column);
                    }
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveRows(PanelMatrix factor, Span<double> panels, Span<double> scratch)
    {
        int n = factor.PaddedOrder;
        fixed (double* l = factor, reciprocals = _reciprocals, x = panels)
        {
            for (int column = 0; column < n; column += H)
            {
                for (int start = 0; start < panels.Length; start += n * H)
                {
                    SolveBlock(x + start, Panel(l, column), column, reciprocals + column);
                }
            }
        }
    }

    /// <summary>U = L'^-1 is upper triangular, and A^-1 = U U'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Invert(PanelMatrix factor, PanelMatrix scratch, PanelMatrix inverse)
    {
        int n = factor.PaddedOrder;
        inverse.Order = factor.Order;
        fixed (double* l = factor, reciprocals = _reciprocals, u = scratch, result = inverse)
        {
            for (int band = 0; band < n; band += Band)
            {
                int end = Math.Min(band + Band, n);
                for (int row = band; row < end; row += H)
                {
                    var identity = new Span<double>(UpperPanel(u, row, n), (n - row) * H);
                    identity.Clear();
                    for (int i = 0; i < H; i++)
                    {
                        identity[i * (H + 1)] = 1;
                    }
                }

                for (int column = band; column < n; column += H)
                {
                    for (int row = band; row < end && row <= column; row += H)
                    {
                        SolveBlock(UpperPanel(u, row, n), Panel(l, column) + (row * H), column - row, reciprocals + column);
                    }
                }

                for (int column = 0; column < end; column += H)
                {
                    for (int row = Math.Max(band, column); row < end; row += H)
                    {
                        double* other = UpperPanel(u, column, n) + ((row - column) * H);
                        PanelKernels<TV>.MultiplyBlock(UpperPanel(u, row, n), other, n - row, Panel(result, row) + (column * H));
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveLower(PanelMatrix factor, Span<double> x)
    {
        int n = factor.PaddedOrder;
        double* rest = stackalloc double[H];
        fixed (double* l = factor, reciprocals = _reciprocals, v = x[..n])
        {
            for (int row = 0; row < n; row += H)
            {
                double* panel = Panel(l, row), block = panel + (row * H), y = v + row;
                PanelKernels<TV>.MultiplyPanel(panel, v, row, rest);
                TV top = TV.Load(y) - TV.Load(rest), bottom = TV.Load(y + TV.Count) - TV.Load(rest + TV.Count);

                // Each entry that is solved leaves the rest of the block with one vector operation.
                for (int i = 0; i < H; i++, block += H)
                {
                    TV.Store(top, rest);
                    TV.Store(bottom, rest + TV.Count);
                    y[i] = rest[i] * reciprocals[row + i];
                    TV multiple = -y[i];
                    top = TV.MulAdd(TV.Load(block), multiple, top);
                    bottom = TV.MulAdd(TV.Load(block + TV.Count), multiple, bottom);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveUpper(PanelMatrix factor, Span<double> x)
    {
        int n = factor.PaddedOrder;
        fixed (double* l = factor, reciprocals = _reciprocals, v = x[..n])
        {
            for (int row = n - H; row >= 0; row -= H)
            {
                double* block = Panel(l, row) + (row * H), y = v + row;
                for (int j = 0; j < H && row + H < n; j += Tile<TV>.Columns)
                {
                    PanelKernels<TV>.AddColumnProducts(l, row + j, row + H, n, -1, v, y + j);
                }

                for (int i = H - 1; i >= 0; i--)
                {
                    double rest = y[i];
                    for (int k = H - 1; k > i; k--)
                    {
                        rest -= block[(i * H) + k] * y[k];
                    }

                    y[i] = rest * reciprocals[row + i];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* Panel(double* matrix, int row) => matrix + PanelMatrix.PanelStart(row, H);

    /// <summary>A panel of U starts at its diagonal block, so it is as long as the mirrored panel of L.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* UpperPanel(double* matrix, int row, int n) => Panel(matrix, n - H - row);

    /// <summary>Solves the block of panel x that follows its first <paramref name="solved"/> columns, against a panel of L.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SolveBlock(double* x, double* l, int solved, double* reciprocals)
    {
        for (int j = 0; j < H; j += Tile<TV>.Columns)
        {
            int at = (solved + j) * H;
            Tile<TV> tile = default;
            tile.AddProduct(x, l + j, solved + j);
            tile.SubtractFrom(x + at);
            tile.Solve(l + at + j, reciprocals + j);
            tile.Store(x + at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static bool FactorDiagonalBlock(double* panel, int solved, double* reciprocals)
    {
        double* block = panel + (solved * H);
        for (int j = 0; j < H; j += Tile<TV>.Columns)
        {
            Tile<TV> tile = default;
            tile.AddProduct(panel, panel + j, solved);
            tile.SubtractFrom(block + (j * H));
            tile.Store(block + (j * H));
        }

        for (int j = 0; j < H; j++)
        {
            double* column = block + (j * H);
            if (!(column[j] > 0))
            {
                return false;
            }

            double reciprocal = reciprocals[j] = 1 / Math.Sqrt(column[j]);
            TV top = TV.Load(column) * reciprocal, bottom = TV.Load(column + TV.Count) * reciprocal;
            TV.Store(top, column);
            TV.Store(bottom, column + TV.Count);
            for (int k = j + 1; k < H; k++)
            {
                double* later = block + (k * H);
                TV factor = -column[k];
                TV.Store(TV.MulAdd(top, factor, TV.Load(later)), later);
                TV.Store(TV.MulAdd(bottom, factor, TV.Load(later + TV.Count)), later + TV.Count);
            }

            for (int i = 0; i < j; i++)
            {
                column[i] = 0;
            }
        }

        return true;
    }
}
