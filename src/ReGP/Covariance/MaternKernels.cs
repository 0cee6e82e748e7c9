using System.Runtime.CompilerServices;
using ReGP.LinearAlgebra;

namespace ReGP.Covariance;

/// <inheritdoc/>
internal sealed unsafe class MaternKernels<TV> : Matern
    where TV : struct, ISimd<TV>
{
    private static int H => 2 * TV.Count;

    public override void Correlate(Span<double> values, Span<double> slopes)
    {
        switch (Nu)
        {
            case 0.5: Correlate<Matern12<Pair<TV>>>(values, slopes); break;
            case 1.5: Correlate<Matern32<Pair<TV>>>(values, slopes); break;
            case 2.5: Correlate<Matern52<Pair<TV>>>(values, slopes); break;
            case double.PositiveInfinity: Correlate<SquaredExponential<Pair<TV>>>(values, slopes); break;
            default:
                for (int i = 0; i < values.Length; i++)
                {
                    values[i] = General.Correlation(values[i], out double slope, out _);
                    if (!slopes.IsEmpty)
                    {
                        slopes[i] = slope;
                    }
                }

                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Distances(ReadOnlySpan<double> point, PointSet points, Span<double> result)
    {
        int n = points.PaddedCount, stride = points.Stride;
        fixed (double* x = points, y = result[..n])
        {
            for (int i = 0; i < n; i += H)
            {
                Pair<TV> sum = default;
                for (int j = 0; j < point.Length; j++)
                {
                    Pair<TV> offset = Pair<TV>.Load(x + (j * stride) + i) - point[j];
                    Pair<TV>.AddProduct(ref sum, offset, offset);
                }

                Pair<TV>.Store(sum, y + i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Distances(PointSet rows, int firstRow, PointSet columns, Span<double> panel)
    {
        int count = panel.Length / H, dimension = rows.Dimension, rowStride = rows.Stride, columnStride = columns.Stride;
        fixed (double* x = rows, y = columns, result = panel)
        {
            for (int column = 0; column < count; column += Tile<TV>.Columns)
            {
                Tile<TV> tile = default;
                double* a = x + firstRow, b = y + column;
                for (int j = 0; j < dimension; j++, a += rowStride, b += columnStride)
                {
                    tile.AddSquaredDifferences(a, b);
                }

                tile.Store(result + (column * H));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WeightedOffsets(ReadOnlySpan<double> point, PointSet points, ReadOnlySpan<double> weights, Span<double> result)
    {
        int n = points.PaddedCount;
        fixed (double* first = points, w = weights[..n])
        {
            for (int j = 0; j < point.Length; j++)
            {
                double* x = first + (j * points.Stride);
                TV centre = point[j], top = default, bottom = default;
                for (int i = 0; i < n; i += H)
                {
                    top = TV.MulAdd(TV.Load(x + i) - centre, TV.Load(w + i), top);
                    bottom = TV.MulAdd(TV.Load(x + i + TV.Count) - centre, TV.Load(w + i + TV.Count), bottom);
                }

                result[j] = TV.Sum(top + bottom);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void RangeGradient(PointSet points, PanelMatrix inverse, ReadOnlySpan<double> b, PanelMatrix slopes, Span<double> gradient)
    {
        int n = inverse.PaddedOrder;
        gradient.Clear();
        fixed (double* x = points, inversePanels = inverse, slopePanels = slopes, v = b[..n])
        {
            for (int row = 0; row < n; row += H)
            {
                double* weights = slopePanels + PanelMatrix.PanelStart(row, H);
                Weigh(inversePanels + PanelMatrix.PanelStart(row, H), v, row, weights);
                for (int j = 0; j < gradient.Length; j++)
                {
                    gradient[j] += WeightedSquares(weights, x + (j * points.Stride), row);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Correlate<TFormula>(Span<double> values, Span<double> slopes)
        where TFormula : struct, IMaternFormula<Pair<TV>>
    {
        fixed (double* r = values, s = slopes.IsEmpty ? default : slopes[..values.Length])
        {
            for (nint i = 0; i < values.Length; i += H)
            {
                Pair<TV>.Store(TFormula.Correlation(Pair<TV>.Load(r + i), out Pair<TV> slope), r + i);
                if (s != null)
                {
                    Pair<TV>.Store(slope, s + i);
                }
            }
        }
    }

    /// <summary>Multiplies a panel of slopes by R^-1 - b b', and by a half in the diagonal block, which holds each pair twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Weigh(double* inverse, double* b, int row, double* slopes)
    {
        TV top = TV.Load(b + row), bottom = TV.Load(b + row + TV.Count);
        for (int k = 0; k < row + H; k++, inverse += H, slopes += H)
        {
            TV minusB = -b[k], share = k < row ? 1 : 0.5;
            TV.Store(TV.MulAdd(top, minusB, TV.Load(inverse)) * TV.Load(slopes) * share, slopes);
            TV.Store(TV.MulAdd(bottom, minusB, TV.Load(inverse + TV.Count)) * TV.Load(slopes + TV.Count) * share, slopes + TV.Count);
        }
    }

    /// <summary>The sum over a panel of weight_ik (x_i - x_k)^2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double WeightedSquares(double* weights, double* x, int row)
    {
        TV top = TV.Load(x + row), bottom = TV.Load(x + row + TV.Count), s0 = default, s1 = default, s2 = default, s3 = default;
        for (double* end = x + row + H; x < end; x += 2, weights += 2 * H)
        {
            TV even = x[0], odd = x[1], d0 = top - even, d1 = bottom - even, d2 = top - odd, d3 = bottom - odd;
            s0 = TV.MulAdd(d0 * d0, TV.Load(weights), s0);
            s1 = TV.MulAdd(d1 * d1, TV.Load(weights + TV.Count), s1);
            s2 = TV.MulAdd(d2 * d2, TV.Load(weights + H), s2);
            s3 = TV.MulAdd(d3 * d3, TV.Load(weights + H + TV.Count), s3);
        }

        return TV.Sum(s0 + s1 + (s2 + s3));
    }
}
