using ReGP.Covariance;
using ReGP.LinearAlgebra;
using ReGP.Numerics;

namespace ReGP.Surrogates.Local;

/// <summary>
/// The covariance of a local model, over its variance: k(x, x') = r(|p - p'|) + q q' + t(p . p'), where x is an offset from the centre,
/// p = B x / rho and q = w |B x|^2. The second term is a bowl of unknown depth, whose contours are the metric's spheres. With
/// it a quadratic takes few points to learn, and the likelihood draws B'B towards the Hessian. The third is a
/// <see cref="QuadraticTrend"/> in B x, if it has one. Observations also carry a white noise.
/// </summary>
internal sealed class LocalCovariance
{
    /// <summary>The first share of each diagonal entry that is added to it. It is raised tenfold until the matrix can be factored.</summary>
    private const double LeastNugget = 2e-15;

    private readonly Engine _engine;
    private readonly PanelMatrix _slopes;
    private readonly PanelMatrix _products;
    private readonly double[] _ones;
    private readonly double[] _rowSums;
    private readonly double[] _bowlPull;
    private readonly double[] _byCoordinate;

    public LocalCovariance(LocalScratch scratch, double nu)
    {
        Engine engine = scratch.Engine;
        int capacity = scratch.Capacity;
        int dimension = scratch.Dimension;
        _engine = engine;
        _slopes = scratch.Slopes;
        _products = scratch.Products;
        _ones = engine.NewVector(capacity);
        _rowSums = engine.NewVector(capacity);
        _bowlPull = engine.NewVector(capacity);
        _byCoordinate = engine.NewVector(capacity);
        Matern = Matern.Create(engine);
        Matern.Nu = nu;
        Offsets = new PointSet(engine, capacity, dimension);
        Images = new PointSet(engine, capacity, dimension);
        Bowl = new PointSet(engine, capacity, dimension: 1);
        Factor = new Cholesky(engine, capacity);
        NoiseShares = [.. Enumerable.Repeat(1.0, capacity)];
        Map = new Triangle(dimension);
    }

    public Matern Matern { get; }

    /// <summary>The x of each point, for the caller to fill.</summary>
    public PointSet Offsets { get; }

    /// <summary>The multiple of the white noise that each point has, for the caller to fill.</summary>
    public double[] NoiseShares { get; }

    /// <summary>The p of each point.</summary>
    public PointSet Images { get; }

    /// <summary>The q of each point.</summary>
    public PointSet Bowl { get; }

    /// <summary>B / rho, which takes x to p.</summary>
    public Triangle Map { get; }

    /// <summary>w rho^2, which takes |p|^2 to q.</summary>
    public double BowlScale { get; private set; }

    /// <summary>Whether the next <see cref="Set"/> includes the <see cref="Trend"/>.</summary>
    public bool HasTrend { get; set; } = true;

    /// <summary>The trend, as a function of p . p'.</summary>
    public QuadraticTrend Trend { get; private set; }

    public Cholesky Factor { get; }

    /// <summary>The variance of the white noise, over the process's.</summary>
    public double Roughness { get; private set; }

    public double Nugget { get; private set; }

    private double Rho { get; set; }

    /// <summary>Factors the covariance of the offsets. False if no nugget allows that.</summary>
    public bool Set(Triangle map, ReadOnlySpan<double> scalars)
    {
        Rho = Math.Exp(scalars[Scalar.Length]);
        Roughness = Math.Exp(scalars[Scalar.Roughness]);
        BowlScale = Math.Exp(scalars[Scalar.Bowl] / 2) * Rho * Rho;
        Trend = HasTrend ? new QuadraticTrend(Math.Exp(scalars[Scalar.Linear]) * Rho * Rho, Math.Exp(scalars[Scalar.Quadratic]) * Math.Pow(Rho, 4)) : default;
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

    /// <summary>
    /// The derivatives of the nll, which is half the sum of the entries of A * dK along any dK, with A = K^-1 - b b'. With M the
    /// entries of A times the Matern slopes and N those of A times t', the gradient in the points p is (M + N) P - diag(M 1) P + 2 w rho^2 diag(A q) P.
    /// </summary>
    /// <param name="inverse">K^-1.</param>
    /// <param name="b">K^-1 (y - mean) / tau, padded.</param>
    /// <param name="byMap">Receives the gradient in the entries of B.</param>
    /// <param name="byScalars">Receives that in its <see cref="Scalar"/>s.</param>
    public void Differentiate(PanelMatrix inverse, ReadOnlySpan<double> b, Triangle byMap, Span<double> byScalars)
    {
        int n = Offsets.Count;
        ReadOnlySpan<double> q = Bowl.Coordinate(0);
        q.CopyTo(_bowlPull);
        Factor.SolveLower(_bowlPull);
        Factor.SolveUpper(_bowlPull);
        Vectors.AddScaled(b[..n], -Vectors.Dot(q[..n], b), _bowlPull);

        Matern.WeighSlopes(inverse, b, _slopes);
        Array.Clear(_ones);
        Array.Fill(_ones, 1, 0, n);
        _engine.Kernels.MultiplySymmetric(_slopes, _ones, _rowSums);

        // The trend does not depend on rho, so its part in the sum below is taken out.
        (double linear, double quadratic) = Trend.Weigh(inverse, b, _products, _slopes);
        double byLogRho = linear + (2 * quadratic);
        Span<double> byCoordinate = _byCoordinate.AsSpan(0, n);
        for (int j = 0; j < Map.Order; j++)
        {
            ReadOnlySpan<double> p = Images.Coordinate(j);
            _engine.Kernels.MultiplySymmetric(_slopes, p, _byCoordinate);
            for (int i = 0; i < n; i++)
            {
                double throughProducts = byCoordinate[i] - (_rowSums[i] * p[i]);
                byLogRho -= throughProducts * p[i];
                byCoordinate[i] = throughProducts + (2 * BowlScale * _bowlPull[i] * p[i]);
            }

            for (int k = 0; k <= j; k++)
            {
                byMap[j, k] = Vectors.Dot(byCoordinate, Offsets.Coordinate(k)) / Rho;
            }
        }

        double trace = 0;
        for (int i = 0; i < n; i++)
        {
            trace += NoiseShares[i] * (inverse[i, i] - (b[i] * b[i]));
        }

        byScalars[Scalar.Length] = byLogRho;
        byScalars[Scalar.Linear] = 0.5 * linear;
        byScalars[Scalar.Quadratic] = 0.5 * quadratic;
        byScalars[Scalar.Bowl] = 0.5 * Vectors.Dot(q[..n], _bowlPull);
        byScalars[Scalar.Roughness] = 0.5 * Roughness * trace;
    }

    private void MapOffsets()
    {
        int n = Offsets.Count;
        Images.Count = n;
        Bowl.Count = n;
        Span<double> q = Bowl.Coordinate(0);
        q.Clear();
        for (int j = 0; j < Map.Order; j++)
        {
            Span<double> p = Images.Coordinate(j);
            p.Clear();
            for (int k = 0; k <= j; k++)
            {
                Vectors.AddScaled(Offsets.Coordinate(k)[..n], Map[j, k], p);
            }

            for (int i = 0; i < n; i++)
            {
                q[i] += BowlScale * p[i] * p[i];
            }
        }
    }

    private void Fill(PanelMatrix matrix)
    {
        int n = Offsets.Count;
        matrix.Order = n;
        _slopes.Order = n;
        for (int row = 0; row < n; row += matrix.Height)
        {
            Matern.Distances(Images, row, Images, matrix.Panel(row));
            Matern.Correlate(matrix.Panel(row), _slopes.Panel(row));
            Matern.AddProducts(Bowl, row, Bowl, matrix.Panel(row));
            _products.Panel(row).Clear();
            Matern.AddProducts(Images, row, Images, _products.Panel(row));
            Trend.AddTo(_products.Panel(row), matrix.Panel(row));
        }

        for (int i = 0; i < n; i++)
        {
            matrix[i, i] += (Nugget * matrix[i, i]) + (Roughness * NoiseShares[i]);
        }

        matrix.PadWithIdentity();
    }
}
