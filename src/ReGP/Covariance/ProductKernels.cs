using System.Runtime.CompilerServices;
using ReGP.LinearAlgebra;

namespace ReGP.Covariance;

/// <summary>Products with a <see cref="PointSet"/>, as a matrix P that has a row for each point.</summary>
internal abstract class ProductKernels
{
    public static ProductKernels Create(Engine engine) => engine.VectorBits switch
    {
        512 => new ProductKernels<Simd512>(),
        256 => new ProductKernels<Simd256>(),
        _ => new ProductKernels<Simd128>(),
    };

    /// <summary>P x, for the first coordinates, as many as x has.</summary>
    public abstract void Multiply(PointSet points, ReadOnlySpan<double> x, Span<double> result);

    /// <summary>P' x, for a padded x and the first coordinates, as many as fill the result.</summary>
    public abstract void MultiplyTransposed(PointSet points, ReadOnlySpan<double> x, Span<double> result);

    /// <summary>The inner products of a panel's worth of rows with the first columns, as many as fill the panel.</summary>
    public abstract void Products(PointSet rows, int firstRow, PointSet columns, Span<double> panel);

    /// <summary>L P, where L is all that a matrix stores, and zero elsewhere.</summary>
    public abstract void MultiplyLower(PanelMatrix matrix, PointSet points, PointSet result);
}

/// <inheritdoc/>
internal sealed unsafe class ProductKernels<TV> : ProductKernels
    where TV : struct, ISimd<TV>
{
    private static int H => Pair<TV>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Multiply(PointSet points, ReadOnlySpan<double> x, Span<double> result)
    {
        int n = points.PaddedCount, stride = points.Stride;
        fixed (double* p = points, y = result[..n])
        {
            for (int i = 0; i < n; i += H)
            {
                Pair<TV> sum = default;
                double* coordinate = p + i;
                foreach (double factor in x)
                {
                    Pair<TV>.AddProduct(ref sum, Pair<TV>.Load(coordinate), factor);
                    coordinate += stride;
                }

                Pair<TV>.Store(sum, y + i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MultiplyTransposed(PointSet points, ReadOnlySpan<double> x, Span<double> result)
    {
        int n = points.PaddedCount, stride = points.Stride;
        fixed (double* p = points, v = x[..n])
        {
            for (int j = 0; j < result.Length; j++)
            {
                Pair<TV> sum = default;
                double* coordinate = p + (j * stride);
                for (nint i = 0; i < n; i += H)
                {
                    Pair<TV>.AddProduct(ref sum, Pair<TV>.Load(coordinate + i), Pair<TV>.Load(v + i));
                }

                result[j] = Pair<TV>.Sum(sum);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Products(PointSet rows, int firstRow, PointSet columns, Span<double> panel)
    {
        int count = panel.Length / H, dimension = rows.Dimension, rowStride = rows.Stride, columnStride = columns.Stride;
        fixed (double* x = rows, y = columns, result = panel)
        {
            for (int column = 0; column < count; column += Tile<TV>.Columns)
            {
                Tile<TV> tile = default;
                tile.AddProduct(x + firstRow, rowStride, y + column, columnStride, dimension);
                tile.Store(result + (column * H));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MultiplyLower(PanelMatrix matrix, PointSet points, PointSet result)
    {
        int n = matrix.PaddedOrder, dimension = points.Dimension, stride = points.Stride, resultStride = result.Stride;
        result.Count = points.Count;
        fixed (double* l = matrix, p = points, y = result)
        {
            for (int row = 0; row < n; row += H)
            {
                for (int j = 0; j < dimension; j += Tile<TV>.Columns)
                {
                    Tile<TV> tile = default;
                    tile.AddProductWithColumns(l + PanelMatrix.PanelStart(row, H), p + (j * stride), stride, row + H);
                    tile.Store(y + (j * resultStride) + row, resultStride);
                }
            }
        }
    }
}
