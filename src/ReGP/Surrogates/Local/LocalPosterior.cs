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
    private readonly PointSet _batchBowl = new(scratch.Engine, PredictionBatch.Size, dimension: 1);
    private readonly double[] _weights = scratch.Engine.NewVector(scratch.Capacity);
    private readonly double[] _covariances = scratch.Engine.NewVector(scratch.Capacity);
    private readonly double[] _slopes = scratch.Engine.NewVector(scratch.Capacity);
    private readonly double[] _weightedSlopes = scratch.Engine.NewVector(scratch.Capacity);
    private readonly double[] _image = new double[scratch.Dimension];
    private readonly double[] _byImage = new double[scratch.Dimension];
    private readonly double[] _products = scratch.Engine.NewVector(scratch.Capacity);
    private readonly double[] _priors = new double[PredictionBatch.Size];

    // The |p|^2 and the q of the point last mapped.
    private double _square;
    private double _bowl;

    /// <summary>The means of the last batch.</summary>
    public ReadOnlySpan<double> Means => _batch.Mean;

    /// <summary>Its standard deviations.</summary>
    public ReadOnlySpan<double> Sds => _batch.Sd;

    /// <summary>K^-1 z.</summary>
    public ReadOnlySpan<double> Weights => _weights;

    private PointSet Images => covariance.Images;

    /// <summary>The variance at the point last mapped, before any observation.</summary>
    private double Prior => 1 + (_bowl * _bowl) + covariance.Trend.At(_square);

    /// <summary>The values belong to the first points of the covariance. Any further ones come out at their predicted mean.</summary>
    public void Condition(ReadOnlySpan<double> values) => covariance.Factor.SolveHead(values, _weights);

    /// <summary>Adds a point to a batch that is not full.</summary>
    public void Enqueue(ReadOnlySpan<double> offset)
    {
        Map(offset);
        _priors[_batch.Points.Count] = Prior;
        _batch.Points.Add(_image);
        _batchBowl.Add([_bowl]);
    }

    /// <summary>Predicts at the batch's points, and empties it.</summary>
    public void Predict()
    {
        for (int first = 0; first < _batch.Points.Count; first += _engine.Height)
        {
            Span<double> panel = _batch.Panel(first, Images.Count);
            covariance.Matern.Distances(_batch.Points, first, Images, panel);
            covariance.Matern.Correlate(panel, default);
            covariance.Matern.AddProducts(_batchBowl, first, covariance.Bowl, panel);
            Span<double> products = _batch.Scratch.Span[..panel.Length];
            products.Clear();
            covariance.Matern.AddProducts(_batch.Points, first, Images, products);
            covariance.Trend.AddTo(products, panel);
        }

        _batch.Solve(covariance.Factor, _weights);
        for (int i = 0; i < _batchBowl.Count; i++)
        {
            _batch.Sd[i] = SdFrom(_priors[i], explained: _batch.Sd[i]);
        }

        _batch.Points.Count = 0;
        _batchBowl.Count = 0;
    }

    /// <summary>The mean at one point, and its gradient.</summary>
    public double Mean(ReadOnlySpan<double> offset, Span<double> gradient)
    {
        Span<double> k = _covariances.AsSpan(0, Images.PaddedCount);
        Map(offset);
        covariance.Matern.Distances(_image, Images, k);
        covariance.Matern.Correlate(k, _slopes);
        Vectors.AddScaled(covariance.Bowl.Coordinate(0), _bowl, k);
        Span<double> products = _products.AsSpan(0, k.Length);
        products.Clear();
        for (int j = 0; j < _image.Length; j++)
        {
            Vectors.AddScaled(Images.Coordinate(j), _image[j], products);
        }

        covariance.Trend.AddTo(products, k);
        k[Images.Count..].Clear();
        PullBack(_weights, byPrior: 0, gradient);
        return _engine.Kernels.Dot(k, _weights);
    }

    /// <summary>The standard deviation and its gradient at the point of the last <see cref="Mean"/>.</summary>
    public double Sd(Span<double> gradient)
    {
        Span<double> solved = _covariances.AsSpan(0, Images.PaddedCount);
        covariance.Factor.SolveLower(solved);
        double sd = SdFrom(Prior, explained: _engine.Kernels.Dot(solved, solved));
        covariance.Factor.SolveUpper(solved);
        PullBack(solved, byPrior: -0.5, gradient);
        Vectors.Scale(gradient, sd > 0 ? -1 / sd : 0);
        return sd;
    }

    private static double SdFrom(double prior, double explained) => Math.Sqrt(Math.Max(0, prior - explained));

    private void Map(ReadOnlySpan<double> offset)
    {
        covariance.Map.Multiply(offset, _image);
        _square = Vectors.Dot(_image, _image);
        _bowl = covariance.BowlScale * _square;
    }

    /// <summary>The gradient, at the point last mapped, of weights' k + byPrior k(x, x).</summary>
    private void PullBack(ReadOnlySpan<double> weights, double byPrior, Span<double> gradient)
    {
        // The Matern term pulls towards each row p_i along p_i - p, and the trend along p_i.
        QuadraticTrend trend = covariance.Trend;
        Span<double> pulls = _weightedSlopes.AsSpan(0, Images.PaddedCount);
        double alongPoint = trend.Pull(_products, _slopes, weights, pulls);
        covariance.Matern.WeightedOffsets(_image, Images, pulls, _byImage);
        double byBowl = Vectors.Dot(covariance.Bowl.Coordinate(0), weights) + (2 * byPrior * _bowl);
        alongPoint += 2 * ((covariance.BowlScale * byBowl) + (byPrior * trend.SlopeAt(_square)));
        Vectors.AddScaled(_image, alongPoint, _byImage);
        covariance.Map.MultiplyTransposed(_byImage, gradient);
    }
}
