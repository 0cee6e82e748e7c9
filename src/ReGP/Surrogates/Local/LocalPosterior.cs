using ReGP.Covariance;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Surrogates.Local;

/// <summary>
/// A process with mean zero and a <see cref="LocalCovariance"/>, conditioned on values z: its mean is k' K^-1 z and its
/// variance k(x, x) - |L^-1 k|^2. Points are offsets from the centre.
/// </summary>
internal sealed class LocalPosterior(LocalScratch scratch, LocalCovariance covariance)
{
    private readonly Engine _engine = scratch.Engine;
    private readonly PredictionBatch _batch = scratch.Batch;
    private readonly double[] _weights = scratch.Engine.NewVector(scratch.Capacity);
    private readonly double[] _image = new double[scratch.Dimension];
    private readonly double[] _squares = new double[PredictionBatch.Size];

    // The |p|^2 of the point last mapped.
    private double _square;

    /// <summary>The means of the last batch.</summary>
    public ReadOnlySpan<double> Means => _batch.Mean;

    /// <summary>Its standard deviations.</summary>
    public ReadOnlySpan<double> Sds => _batch.Sd;

    /// <summary>K^-1 z.</summary>
    public ReadOnlySpan<double> Weights => _weights;

    private PointSet Images => covariance.Images;

    // For each row, with the point of the last mean.
    private Span<double> Products => scratch.Vector(0, Images.Count);

    private Span<double> Covariances => scratch.Vector(1, Images.Count);

    private Span<double> Slopes => scratch.Vector(2, Images.Count);

    /// <summary>The values belong to the first points of the covariance. Any further ones come out at their predicted mean.</summary>
    public void Condition(ReadOnlySpan<double> values) => covariance.Factor.SolveHead(values, _weights);

    /// <summary>Adds a point to a batch that is not full.</summary>
    public void Enqueue(ReadOnlySpan<double> offset)
    {
        Map(offset);
        _squares[_batch.Points.Count] = _square;
        _batch.Points.Add(_image);
    }

    /// <summary>Predicts at the batch's points, and empties it.</summary>
    public void Predict()
    {
        for (int first = 0; first < _batch.Points.Count; first += _engine.Height)
        {
            Span<double> panel = _batch.Panel(first, Images.Count);
            Span<double> products = _batch.Scratch.Span[..panel.Length];
            scratch.ProductKernels.Products(_batch.Points, first, Images, products);
            covariance.Between(new PointPairs(_squares.AsSpan(first, _engine.Height), covariance.Squares, products), panel, slopes: default);
        }

        _batch.Solve(covariance.Factor, _weights);
        for (int i = 0; i < _batch.Points.Count; i++)
        {
            _batch.Sd[i] = SdAt(_squares[i], explained: _batch.Sd[i]);
        }

        _batch.Points.Count = 0;
    }

    /// <summary>The mean at one point, and its gradient.</summary>
    public double Mean(ReadOnlySpan<double> offset, Span<double> gradient)
    {
        Span<double> k = Covariances;
        Map(offset);
        scratch.ProductKernels.Multiply(Images, _image, Products);
        covariance.Between(new PointPairs(covariance.Squares, [_square], Products), k, Slopes);
        k[Images.Count..].Clear();
        PullBack(_weights, byPrior: 0, gradient);
        return _engine.Kernels.Dot(k, _weights);
    }

    /// <summary>The standard deviation and its gradient at the point of a <see cref="Mean"/>, which must be the last use of the scratch.</summary>
    public double Sd(Span<double> gradient)
    {
        Span<double> solved = Covariances;
        covariance.Factor.SolveLower(solved);
        double sd = SdAt(_square, explained: _engine.Kernels.Dot(solved, solved));
        covariance.Factor.SolveUpper(solved);
        PullBack(solved, byPrior: -0.5, gradient);
        Vectors.Scale(gradient, sd > 0 ? -1 / sd : 0);
        return sd;
    }

    private double SdAt(double square, double explained) => Math.Sqrt(Math.Max(0, 1 + covariance.Terms.VarianceAt(square) - explained));

    private void Map(ReadOnlySpan<double> offset)
    {
        covariance.Map.Multiply(offset, _image);
        _square = Vectors.Dot(_image, _image);
    }

    /// <summary>The gradient, at the point last mapped, of weights' k + byPrior k(x, x).</summary>
    private void PullBack(ReadOnlySpan<double> weights, double byPrior, Span<double> gradient)
    {
        // The Matern term pulls along p_i - p for each row p_i, the trend along p_i, and the bowl along p.
        Span<double> pulls = scratch.Vector(3, Images.Count);
        Span<double> byImage = scratch.Coordinates;
        double alongPoint = scratch.Kernels.Pull(covariance.Terms, new PointPairs(covariance.Squares, [_square], Products), Slopes, weights, pulls);
        scratch.ProductKernels.MultiplyTransposed(Images, pulls, byImage);
        Vectors.AddScaled(_image, alongPoint + (2 * byPrior * covariance.Terms.SlopeAt(_square)), byImage);
        covariance.Map.MultiplyTransposed(byImage, gradient);
    }
}
