using System.Runtime.CompilerServices;
using ReGP.LinearAlgebra;

namespace ReGP.Surrogates.Local;

/// <summary>Some pairs of points, a row and a column each. They are stored column by column, and the rows are padded.</summary>
/// <param name="rowSquares">|p|^2 of each row.</param>
/// <param name="columnSquares">|p'|^2 of each column.</param>
/// <param name="products">p . p' of each pair.</param>
internal readonly ref struct PointPairs(ReadOnlySpan<double> rowSquares, ReadOnlySpan<double> columnSquares, ReadOnlySpan<double> products)
{
    public ReadOnlySpan<double> RowSquares { get; } = rowSquares;

    public ReadOnlySpan<double> ColumnSquares { get; } = columnSquares;

    public ReadOnlySpan<double> Products { get; } = products[..(rowSquares.Length * columnSquares.Length)];
}

/// <summary>The loops of a <see cref="LocalCovariance"/> over pairs of points, at one vector width. All its terms come from one inner product.</summary>
internal abstract class LocalKernels
{
    public static LocalKernels Create(Engine engine) => engine.VectorBits switch
    {
        512 => new LocalKernels<Pair<Simd512>>(),
        256 => new LocalKernels<Pair<Simd256>>(),
        _ => new LocalKernels<Pair<Simd128>>(),
    };

    /// <summary>|p - p'|^2 = |p|^2 + |p'|^2 - 2 p . p'. What cancels is least near the centre, which is where points crowd.</summary>
    public abstract void Distances(PointPairs pairs, Span<double> result);

    public abstract void AddTerms(PolynomialTerms terms, PointPairs pairs, Span<double> covariances);

    /// <summary>For one column: writes weight (slope + t'(s)) for each row, and returns the sum of weight (2 c |p'|^2 - slope), with the row as p'.</summary>
    public abstract double Pull(PolynomialTerms terms, PointPairs pairs, ReadOnlySpan<double> slopes, ReadOnlySpan<double> weights, Span<double> pulls);

    /// <summary>
    /// Multiplies the inverse's entries into each slope, with A = inverse - b b'. It leaves A (slope + t'(s)) in the slopes, halved in the diagonal
    /// blocks, which hold each pair twice, and A slope in the inverse. Returns the sums of the entries of A a s and of A b s^2.
    /// </summary>
    public abstract (double Linear, double Quadratic) Weigh(PolynomialTerms terms, PanelMatrix products, ReadOnlySpan<double> b, PanelMatrix inverse, PanelMatrix slopes);
}

/// <inheritdoc/>
/// <typeparam name="TV">A column of a panel.</typeparam>
internal sealed unsafe class LocalKernels<TV> : LocalKernels
    where TV : struct, ISimd<TV>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Distances(PointPairs pairs, Span<double> result)
    {
        nint height = pairs.RowSquares.Length;
        fixed (double* squares = pairs.RowSquares, s = pairs.Products, h = result[..pairs.Products.Length])
        {
            for (nint row = 0; row < height; row += TV.Count)
            {
                TV ofRows = TV.Load(squares + row);
                nint at = row;
                foreach (double ofColumn in pairs.ColumnSquares)
                {
                    TV.Store(TV.Abs(TV.MulAdd(TV.Load(s + at), -2, ofRows + ofColumn)), h + at);
                    at += height;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddTerms(PolynomialTerms terms, PointPairs pairs, Span<double> covariances)
    {
        nint height = pairs.RowSquares.Length;
        TV linear = terms.Linear, quadratic = terms.Quadratic;
        fixed (double* squares = pairs.RowSquares, s = pairs.Products, k = covariances[..pairs.Products.Length])
        {
            for (nint row = 0; row < height; row += TV.Count)
            {
                TV bowl = TV.Load(squares + row) * terms.Bowl;
                nint at = row;
                foreach (double ofColumn in pairs.ColumnSquares)
                {
                    TV product = TV.Load(s + at);
                    TV withBowl = TV.MulAdd(bowl, ofColumn, TV.Load(k + at));
                    TV.Store(TV.MulAdd(TV.MulAdd(product, quadratic, linear), product, withBowl), k + at);
                    at += height;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Pull(PolynomialTerms terms, PointPairs pairs, ReadOnlySpan<double> slopes, ReadOnlySpan<double> weights, Span<double> pulls)
    {
        int n = pairs.RowSquares.Length;
        TV sum = default, linear = terms.Linear, quadratic = 2 * terms.Quadratic, bowl = 2 * terms.Bowl;
        fixed (double* squares = pairs.RowSquares, s = pairs.Products, r = slopes[..n], w = weights[..n], result = pulls[..n])
        {
            for (nint row = 0; row < n; row += TV.Count)
            {
                TV weight = TV.Load(w + row), slope = TV.Load(r + row);
                TV.Store(weight * (slope + TV.MulAdd(TV.Load(s + row), quadratic, linear)), result + row);
                TV.AddProduct(ref sum, weight, (TV.Load(squares + row) * bowl) - slope);
            }
        }

        return TV.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double Linear, double Quadratic) Weigh(PolynomialTerms terms, PanelMatrix products, ReadOnlySpan<double> b, PanelMatrix inverse, PanelMatrix slopes)
    {
        int n = inverse.PaddedOrder;
        TV first = default, second = default;
        fixed (double* s = products, v = b[..n], entries = inverse, r = slopes)
        {
            nint at = 0;
            for (int row = 0; row < n; row += TV.Count)
            {
                TV ofRows = TV.Load(v + row);
                for (int column = 0; column < row + TV.Count; column++, at += TV.Count)
                {
                    TV a = TV.MulAdd(ofRows, -v[column], TV.Load(entries + at)), slope = TV.Load(r + at), product = TV.Load(s + at);
                    TV.Store(a * slope, entries + at);
                    a *= column < row ? 1 : 0.5;
                    TV.Store(a * (slope + TV.MulAdd(product, 2 * terms.Quadratic, terms.Linear)), r + at);
                    a *= product;
                    first += a;
                    TV.AddProduct(ref second, a, product);
                }
            }
        }

        return (2 * terms.Linear * TV.Sum(first), 2 * terms.Quadratic * TV.Sum(second));
    }
}
