using ReGP.Covariance;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Surrogates.Local;

/// <summary>
/// A process with mean zero and a <see cref="LocalCovariance"/>, conditioned on values z: its mean is k' K^-1 z and its
/// variance 1 + q^2 - |L^-1 k|^2. Points are offsets from the centre.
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

    // The q of the point last mapped.
    private double _bowl;

    /// <summary>The means of the last batch.</summary>
    public ReadOnlySpan<double> Means => _batch.Mean;

    /// <summary>Its standard deviations.</summary>
    public ReadOnlySpan<double> Sds => _batch.Sd;

    /// <summary>K^-1 z.</summary>
    public ReadOnlySpan<double> Weights => _weights;

    private PointSet Images => covariance.Images;

    /// <summary>The values belong to the first points of the covariance. Any further ones come out at their predicted mean.</summary>
    public void Condition(ReadOnlySpan<double> values) => covariance.Factor.SolveHead(values, _weights);

    /// <summary>Adds a point to a batch that is not full.</summary>
    public void Enqueue(ReadOnlySpan<double> offset)
    {
        Map(offset);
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
        }

        _batch.Solve(covariance.Factor, _weights);
        ReadOnlySpan<double> bowl = _batchBowl.Coordinate(0);
        for (int i = 0; i < _batchBowl.Count; i++)
        {
            _batch.Sd[i] = SdFrom(bowl[i], explained: _batch.Sd[i]);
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
        k[Images.Count..].Clear();
        PullBack(_weights, byBowl: 0, gradient);
        return _engine.Kernels.Dot(k, _weights);
    }

    /// <summary>The standard deviation and its gradient at the point of the last <see cref="Mean"/>.</summary>
    public double Sd(Span<double> gradient)
    {
        Span<double> solved = _covariances.AsSpan(0, Images.PaddedCount);
        covariance.Factor.SolveLower(solved);
        double sd = SdFrom(_bowl, explained: _engine.Kernels.Dot(solved, solved));
        covariance.Factor.SolveUpper(solved);
        PullBack(solved, byBowl: -_bowl, gradient);
        Vectors.Scale(gradient, sd > 0 ? -1 / sd : 0);
        return sd;
    }

    private static double SdFrom(double bowl, double explained) => Math.Sqrt(Math.Max(0, 1 + (bowl * bowl) - explained));

    private void Map(ReadOnlySpan<double> offset)
    {
        covariance.Map.Multiply(offset, _image);
        _bowl = covariance.BowlScale * Vectors.Dot(_image, _image);
    }

    /// <summary>The gradient, at the point last mapped, of weights' k + byBowl q.</summary>
    private void PullBack(ReadOnlySpan<double> weights, double byBowl, Span<double> gradient)
    {
        for (int i = 0; i < Images.PaddedCount; i++)
        {
            _weightedSlopes[i] = weights[i] * _slopes[i];
        }

        covariance.Matern.WeightedOffsets(_image, Images, _weightedSlopes, _byImage);
        byBowl += Vectors.Dot(covariance.Bowl.Coordinate(0), weights);
        Vectors.AddScaled(_image, 2 * covariance.BowlScale * byBowl, _byImage);
        covariance.Map.MultiplyTransposed(_byImage, gradient);
    }
}
