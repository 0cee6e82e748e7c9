using ReGP.Native;

namespace ReGP.LinearAlgebra;

/// <summary>The MKL back end. LAPACK wants columns, so it keeps a column-major copy of the factor.</summary>
internal sealed unsafe class MklCholesky(Mkl mkl, int capacity) : ICholeskyBackend
{
    private readonly AlignedBuffer _dense = new(Stride(capacity) * capacity);

    // MKL's rounding depends on where a vector lies in memory, and a run must repeat to the last bit.
    private readonly AlignedBuffer _vector = new(capacity);

    public bool Factor(PanelMatrix matrix)
    {
        fixed (double* dense = _dense)
        {
            Unpack(matrix, dense);
            if (!mkl.Factor(matrix.Order, dense, Stride(matrix.Order)))
            {
                return false;
            }

            Pack(dense, symmetric: false, matrix);
            return true;
        }
    }

    public void SolveLower(PanelMatrix factor, Span<double> x) => Solve(factor.Order, transposed: false, x);

    public void SolveUpper(PanelMatrix factor, Span<double> x) => Solve(factor.Order, transposed: true, x);

    public void SolveRows(PanelMatrix factor, Span<double> panels, Span<double> scratch)
    {
        int n = factor.Order, padded = factor.PaddedOrder, h = factor.Height, rows = panels.Length / padded;
        fixed (double* dense = _dense, p = panels, b = scratch[..panels.Length])
        {
            for (int row = 0; row < rows; row += h)
            {
                CopyColumns(p + (row * padded), h, n, h, b + row, rows);
            }

            mkl.SolveRows(n, dense, Stride(n), rows, b);
            for (int row = 0; row < rows; row += h)
            {
                CopyColumns(b + row, rows, n, h, p + (row * padded), h);
            }
        }
    }

    public void Invert(PanelMatrix factor, PanelMatrix scratch, PanelMatrix inverse)
    {
        inverse.Order = factor.Order;
        fixed (double* dense = _dense)
        {
            mkl.Invert(factor.Order, dense, Stride(factor.Order));
            Pack(dense, symmetric: true, inverse);
            Unpack(factor, dense);
        }
    }

    /// <summary>Room for the padding at any height, and an odd number of cache lines, so that columns share no cache set.</summary>
    private static int Stride(int n) => PanelMatrix.Pad(n, 16) + 8;

    private static void CopyColumns(double* source, int sourceStride, int columns, int height, double* target, int targetStride)
    {
        for (int j = 0; j < columns; j++, source += sourceStride, target += targetStride)
        {
            new ReadOnlySpan<double>(source, height).CopyTo(new Span<double>(target, height));
        }
    }

    private static void Unpack(PanelMatrix matrix, double* dense)
    {
        int n = matrix.Order, h = matrix.Height;
        fixed (double* panels = matrix)
        {
            for (int row = 0; row < n; row += h)
            {
                CopyColumns(panels + PanelMatrix.PanelStart(row, h), h, Math.Min(row + h, n), h, dense + row, Stride(n));
            }
        }
    }

    private static void Pack(double* dense, bool symmetric, PanelMatrix matrix)
    {
        int n = matrix.Order, h = matrix.Height;
        fixed (double* panels = matrix)
        {
            for (int row = 0; row < n; row += h)
            {
                int end = Math.Min(row + h, n);
                CopyColumns(dense + row, Stride(n), end, h, panels + PanelMatrix.PanelStart(row, h), h);
                for (int j = row; j < end; j++)
                {
                    for (int i = row; i < j; i++)
                    {
                        matrix[i, j] = symmetric ? matrix[j, i] : 0;
                    }
                }
            }
        }

        matrix.PadWithIdentity();
    }

    private void Solve(int n, bool transposed, Span<double> x)
    {
        x[..n].CopyTo(_vector.Span);
        fixed (double* dense = _dense, v = _vector)
        {
            mkl.Solve(n, dense, Stride(n), transposed, v);
        }

        _vector.Span[..n].CopyTo(x);
    }
}
