using System.Runtime.CompilerServices;
using ReGP.LinearAlgebra;

namespace ReGP.Covariance;

/// <summary>
/// The covariance of a Matern 5/2 process on a line, plus two terms with normal coefficients. There exp(-|s - s'|) is the lesser of
/// exp(s) exp(-s') and its inverse, so each point takes one exponential, and a pair takes none.
/// </summary>
internal abstract class LineKernels
{
    /// <summary>The coordinates that describe a point: s, exp(s), exp(-s), and its two terms.</summary>
    public const int Features = 5;

    /// <summary>The product of two exponentials of at most this is finite, and its inverse is normal.</summary>
    private const double Furthest = 300;

    private const double Sqrt5 = 2.23606797749979;

    public static LineKernels Create(Engine engine) => engine.VectorBits switch
    {
        512 => new LineKernels<Pair<Simd512>>(),
        256 => new LineKernels<Pair<Simd256>>(),
        _ => new LineKernels<Pair<Simd128>>(),
    };

    /// <summary>Appends the features of a place, in units of rho, and of its two terms.</summary>
    public static void Add(PointSet points, double place, double first, double second)
    {
        double s = Math.Clamp(Sqrt5 * place, -Furthest, Furthest);
        double growth = Math.Exp(s);
        points.Add([s, growth, 1 / growth, first, second]);
    }

    /// <summary>Adds the covariances of a panel's worth of rows with the first columns, as many as fill the panel.</summary>
    public abstract void AddCovariances(PointSet rows, int firstRow, PointSet columns, Span<double> panel);
}

/// <inheritdoc/>
/// <typeparam name="TV">A column of a panel.</typeparam>
internal sealed unsafe class LineKernels<TV> : LineKernels
    where TV : struct, ISimd<TV>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddCovariances(PointSet rows, int firstRow, PointSet columns, Span<double> panel)
    {
        nint down = rows.Stride, across = columns.Stride;
        fixed (double* firstOfRows = rows, firstOfColumns = columns, result = panel)
        {
            double* x = firstOfRows + firstRow, y = firstOfColumns;
            for (double* k = result, end = result + panel.Length; k < end; k += TV.Count, y++)
            {
                TV s = TV.Abs(TV.Load(x) - y[0]);
                TV decay = TV.Min(TV.Load(x + down) * y[2 * across], TV.Load(x + (2 * down)) * y[across]);
                TV terms = TV.MulAdd(TV.Load(x + (3 * down)), y[3 * across], TV.MulAdd(TV.Load(x + (4 * down)), y[4 * across], TV.Load(k)));
                TV.Store(TV.MulAdd(TV.MulAdd(TV.MulAdd(s, 1.0 / 3, 1), s, 1), decay, terms), k);
            }
        }
    }
}
