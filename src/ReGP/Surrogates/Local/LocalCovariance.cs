using ReGP.Covariance;
using ReGP.LinearAlgebra;
using ReGP.Numerics;

namespace ReGP.Surrogates.Local;

/// <summary>
/// The covariance of a local model, over its variance: k(x, x') = r(|p - p'|) + c |p|^2 |p'|^2 + t(p . p'), where x is an offset from the
/// centre and p = B x / rho. The second term is a bowl of unknown depth, whose contours are the metric's spheres. With it a quadratic
/// takes few points to learn, and the likelihood draws B'B towards the Hessian. The third is a trend of degree two, if it has one.
/// Observations also carry a white noise.
/// </summary>
internal sealed class LocalCovariance
{
    /// <summary>The first share of each diagonal entry that is added to it. It is raised tenfold until the matrix can be factored.</summary>
    private const double LeastNugget = 2e-15;

    private readonly LocalScratch _scratch;
    private readonly Matern _matern;
    private readonly double[] _squares;

    public LocalCovariance(LocalScratch scratch, double nu)
    {
        Engine engine = scratch.Engine;
        _scratch = scratch;
        _squares = engine.NewVector(scratch.Capacity);
        _matern = Matern.Create(engine);
        _matern.Nu = nu;
        Offsets = new PointSet(engine, scratch.Capacity, scratch.Dimension);
        Images = new PointSet(engine, scratch.Capacity, scratch.Dimension);
        Factor = new Cholesky(engine, scratch.Capacity);
        NoiseShares = [.. Enumerable.Repeat(1.0, scratch.Capacity)];
        Map = new Triangle(scratch.Dimension);
    }

    /// <summary>The x of each point, for the caller to fill.</summary>
    public PointSet Offsets { get; }

    /// <summary>The multiple of the white noise that each point has, for the caller to fill.</summary>
    public double[] NoiseShares { get; }

    /// <summary>The p of each point.</summary>
    public PointSet Images { get; }

    /// <summary>The |p|^2 of each point, padded.</summary>
    public ReadOnlySpan<double> Squares => _squares.AsSpan(0, Images.PaddedCount);

    /// <summary>B / rho, which takes x to p.</summary>
    public Triangle Map { get; }

    /// <summary>Whether the next <see cref="Set"/> includes the trend.</summary>
    public bool HasTrend { get; set; } = true;

    public PolynomialTerms Terms { get; private set; }

    public Cholesky Factor { get; }

    /// <summary>The variance of the white noise, over the process's.</summary>
    public double Roughness { get; private set; }

    public double Nugget { get; private set; }

    private double Rho { get; set; }

    /// <summary>That of the offsets, under a metric. <see cref="Set"/> must follow before any other use.</summary>
    public double MedianLength(Triangle metric)
    {
        Map.CopyFrom(metric);
        MapOffsets();
        return Math.Sqrt(Sample.Select(_squares.AsSpan(0, Offsets.Count), 0.5));
    }

    /// <summary>Factors the covariance of the offsets. False if no nugget allows that.</summary>
    public bool Set(Triangle map, ReadOnlySpan<double> scalars)
    {
        Rho = Math.Exp(scalars[Scalar.Length]);
        Roughness = Math.Exp(scalars[Scalar.Roughness]);
        double area = Rho * Rho;
        Terms = new PolynomialTerms(
            Math.Exp(scalars[Scalar.Bowl]) * area * area,
            HasTrend ? Math.Exp(scalars[Scalar.Linear]) * area : 0,
            HasTrend ? Math.Exp(scalars[Scalar.Quadratic]) * area * area : 0);
        Map.CopyFrom(map);
        Map.Scale(1 / Rho);
        MapOffsets();
        for (Nugget = LeastNugget; Nugget < 1; Nugget *= 10)
        {
            Fill(Factor.Matrix);
            if (Factor.Factor())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Writes the covariance of each of some pairs, and its Matern slope unless that span is empty.</summary>
    public void Between(PointPairs pairs, Span<double> covariances, Span<double> slopes)
    {
        _scratch.Kernels.Distances(pairs, covariances);
        _matern.Correlate(covariances, slopes);
        _scratch.Kernels.AddTerms(Terms, pairs, covariances);
    }

    /// <summary>
    /// The derivatives of the nll, which is half the sum of the entries of A * dK along any dK, with A = K^-1 - b b'. With M the entries of A
    /// times the Matern slopes and N those of A times t', the gradient in the points is W P, where W = M + N - diag(M 1) + 2 c diag(A |p|^2).
    /// That in B follows from P' W P.
    /// </summary>
    /// <param name="inverse">K^-1, which is spoilt.</param>
    /// <param name="b">K^-1 (y - mean) / tau, padded.</param>
    /// <param name="byMap">Receives the gradient in the entries of B. If B is diagonal and may not turn, only its diagonal is needed, and written.</param>
    /// <param name="turns">Whether it may turn.</param>
    /// <param name="byScalars">Receives that in its <see cref="Scalar"/>s.</param>
    public void Differentiate(PanelMatrix inverse, ReadOnlySpan<double> b, Triangle byMap, bool turns, Span<double> byScalars)
    {
        int n = Offsets.Count;
        double trace = 0;
        for (int i = 0; i < n; i++)
        {
            trace += NoiseShares[i] * (inverse[i, i] - (b[i] * b[i]));
        }

        Span<double> bowlPulls = _scratch.Vector(0, n);
        Span<double> rowSums = _scratch.Vector(1, n);
        _scratch.Engine.Kernels.MultiplySymmetric(inverse, Squares, bowlPulls);
        Vectors.AddScaled(b, -Vectors.Dot(b, Squares), bowlPulls);
        double bowl = Terms.Bowl * Vectors.Dot(Squares, bowlPulls);

        (double linear, double quadratic) = _scratch.Kernels.Weigh(Terms, _scratch.Products, b, inverse, _scratch.Slopes);
        Span<double> ones = _scratch.Vector(2, n);
        ones.Clear();
        ones[..n].Fill(1);
        _scratch.Engine.Kernels.MultiplySymmetric(inverse, ones, rowSums);
        for (int i = 0; i < n; i++)
        {
            _scratch.Slopes[i, i] += (Terms.Bowl * bowlPulls[i]) - (rowSums[i] / 2);
        }

        double byLogScale = PullBack(_scratch.Slopes, byMap, isDiagonal: !turns && Map.IsDiagonal);

        // Scaling B scales every p, as shortening rho does. But the polynomial terms do not depend on rho, so their parts are taken out.
        byScalars[Scalar.Length] = linear + (2 * quadratic) + (2 * bowl) - byLogScale;
        byScalars[Scalar.Linear] = 0.5 * linear;
        byScalars[Scalar.Quadratic] = 0.5 * quadratic;
        byScalars[Scalar.Bowl] = 0.5 * bowl;
        byScalars[Scalar.Roughness] = 0.5 * Roughness * trace;
    }

    /// <summary>Writes the gradient in B, P' W P Map'^-1 / rho, from an H with W = H + H'. Returns the trace of P' W P.</summary>
    private double PullBack(PanelMatrix half, Triangle byMap, bool isDiagonal)
    {
        ProductKernels products = _scratch.ProductKernels;
        PointSet pulled = _scratch.Pulled;
        Span<double> mirrored = _scratch.Coordinates;
        products.MultiplyLower(half, Images, pulled);
        byMap.Entries.Clear();
        double trace = 0;
        for (int j = 0; j < Map.Order; j++)
        {
            Span<double> row = byMap.Row(j);
            if (isDiagonal)
            {
                row[j] = 2 * Vectors.Dot(Images.Coordinate(j), pulled.Coordinate(j));
                trace += row[j];
                row[j] /= Map[j, j];
                continue;
            }

            products.MultiplyTransposed(Images, pulled.Coordinate(j), row);
            products.MultiplyTransposed(pulled, Images.Coordinate(j), mirrored[..row.Length]);
            Vectors.AddScaled(mirrored[..row.Length], 1, row);
            trace += row[j];
            Map.Solve(row);
        }

        byMap.Scale(1 / Rho);
        return trace;
    }

    /// <summary>The padding becomes the centre, so that it adds nothing to any sum over the points.</summary>
    private void MapOffsets()
    {
        Images.Count = Offsets.Count;
        Offsets.ClearPadding();
        Span<double> squares = _squares.AsSpan(0, Images.PaddedCount);
        squares.Clear();
        bool isDiagonal = Map.IsDiagonal;
        for (int j = 0; j < Map.Order; j++)
        {
            Span<double> p = Images.Coordinate(j);
            if (isDiagonal)
            {
                p.Clear();
                Vectors.AddScaled(Offsets.Coordinate(j), Map[j, j], p);
            }
            else
            {
                _scratch.ProductKernels.Multiply(Offsets, Map.Row(j), p);
            }

            Vectors.AddSquares(p, squares);
        }
    }

    private void Fill(PanelMatrix matrix)
    {
        int n = Offsets.Count;
        matrix.Order = n;
        _scratch.Slopes.Order = n;
        for (int row = 0; row < n; row += matrix.Height)
        {
            Span<double> products = _scratch.Products.Panel(row);
            _scratch.ProductKernels.Products(Images, row, Images, products);
            var pairs = new PointPairs(Squares.Slice(row, matrix.Height), Squares[..(row + matrix.Height)], products);
            Between(pairs, matrix.Panel(row), _scratch.Slopes.Panel(row));
        }

        // Not the entry as it came out, whose distance is only nearly zero.
        for (int i = 0; i < n; i++)
        {
            matrix[i, i] = ((1 + Nugget) * (1 + Terms.VarianceAt(_squares[i]))) + (Roughness * NoiseShares[i]);
        }

        matrix.PadWithIdentity();
    }
}
