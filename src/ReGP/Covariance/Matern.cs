using ReGP.LinearAlgebra;

namespace ReGP.Covariance;

/// <summary>
/// Matern correlations between points whose coordinates are already divided by rho, and the sums that
/// their gradients need. "Slope" is as in <see cref="IMaternFormula{TV}"/>.
/// </summary>
internal abstract class Matern
{
    private double _nu;

    public double Nu
    {
        get => _nu;
        set
        {
            bool changed = value != _nu;
            _nu = value;
            if (changed && value is not (0.5 or 1.5 or 2.5 or double.PositiveInfinity))
            {
                General = new GeneralMatern(value);
            }
        }
    }

    /// <summary>Set when nu has no closed form.</summary>
    protected GeneralMatern General { get; private set; }

    public static Matern Create(Engine engine) => engine.VectorBits switch
    {
        512 => new MaternKernels<Simd512>(),
        256 => new MaternKernels<Simd256>(),
        _ => new MaternKernels<Simd128>(),
    };

    /// <summary>Replaces each h^2 of a padded vector by r(h), and writes the slopes unless their span is empty.</summary>
    public abstract void Correlate(Span<double> values, Span<double> slopes);

    /// <summary>h^2 from one point to each of a set.</summary>
    public abstract void Distances(ReadOnlySpan<double> point, PointSet points, Span<double> result);

    /// <summary>h^2 from a panel's worth of rows to the first columns, as many as fill the panel.</summary>
    public abstract void Distances(PointSet rows, int firstRow, PointSet columns, Span<double> panel);

    /// <summary>For each j, the sum over i of weight_i (points_ij - point_j).</summary>
    public abstract void WeightedOffsets(ReadOnlySpan<double> point, PointSet points, ReadOnlySpan<double> weights, Span<double> result);

    /// <summary>For each j, half the sum of the entries of (R^-1 - b b') * dR/dlog(rho_j). The slopes are spoilt.</summary>
    public abstract void RangeGradient(PointSet points, PanelMatrix inverse, ReadOnlySpan<double> b, PanelMatrix slopes, Span<double> gradient);

    /// <summary>Half the sum of the entries of (R^-1 - b b') * dR/dlog(nu).</summary>
    public double RegularityGradient(PointSet points, PanelMatrix inverse, ReadOnlySpan<double> b, PanelMatrix scratch)
    {
        var general = new GeneralMatern(Nu);
        double sum = 0;
        for (int i = 0; i < points.Count; i++)
        {
            if (i % scratch.Height == 0)
            {
                Distances(points, i, points, scratch.Panel(i));
            }

            for (int k = 0; k < i; k++)
            {
                _ = general.Correlation(scratch[i, k], out _, out double derivative);
                sum += (inverse[i, k] - (b[i] * b[k])) * derivative;
            }
        }

        return sum;
    }

    /// <summary>
    /// Factors R plus a diagonal of noise and nugget, and returns the nugget: 4 n eps, raised tenfold until the
    /// factorization succeeds. The slopes are written too, if given. The first points may have a share of the noise each.
    /// </summary>
    public double Factor(PointSet points, double noise, Cholesky cholesky, PanelMatrix? slopes = null, ReadOnlySpan<double> shares = default)
    {
        PanelMatrix matrix = cholesky.Matrix;
        matrix.Order = points.Count;
        for (double nugget = 4 * points.Count * Math.ScaleB(1, -52); nugget < 1; nugget *= 10)
        {
            for (int row = 0; row < points.Count; row += matrix.Height)
            {
                Distances(points, row, points, matrix.Panel(row));
                Correlate(matrix.Panel(row), slopes is null ? default : slopes.Panel(row));
            }

            for (int i = 0; i < points.Count; i++)
            {
                matrix[i, i] = 1 + (i < shares.Length ? noise * shares[i] : noise) + nugget;
            }

            matrix.PadWithIdentity();
            if (cholesky.Factor())
            {
                return nugget;
            }
        }

        throw new InvalidOperationException("The correlation matrix is not positive definite at any nugget.");
    }
}
