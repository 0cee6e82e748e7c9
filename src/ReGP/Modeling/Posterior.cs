using ReGP.Covariance;
using ReGP.LinearAlgebra;

namespace ReGP.Modeling;

/// <summary>
/// A process with mean zero and variance one on the unit box, conditioned on values z: its mean is r' R^-1 z and its
/// variance 1 - |L^-1 r|^2. Predicting writes only to the batch, so threads that have their own may share it.
/// </summary>
internal sealed class Posterior(Engine engine, int capacity, int dimension, Cholesky factor)
{
    private readonly Matern _matern = Matern.Create(engine);
    private readonly PointSet _points = new(engine, capacity, dimension);
    private readonly double[] _inverseRho = new double[dimension], _weights = engine.NewVector(capacity);

    public ReadOnlySpan<double> InverseRho => _inverseRho;

    /// <summary>R^-1 z.</summary>
    public ReadOnlySpan<double> Weights => _weights;

    /// <summary>
    /// Conditions on the values, which belong to the first points. Any further points are taken to have come out at
    /// their predicted mean: they shrink the variance and leave the mean as it is.
    /// </summary>
    public void Condition(PointSet points, ReadOnlySpan<double> values, ReadOnlySpan<double> inverseRho, double nu, double noiseRatio, ReadOnlySpan<double> noiseShares = default)
    {
        Place(points, inverseRho, nu);
        _ = _matern.Factor(_points, noiseRatio, factor, shares: noiseShares);
        factor.SolveHead(values, _weights);
    }

    /// <summary>The same where the factor is already that of these points.</summary>
    public void ConditionFactored(PointSet points, ReadOnlySpan<double> values, ReadOnlySpan<double> inverseRho, double nu)
    {
        Place(points, inverseRho, nu);
        factor.SolveHead(values, _weights);
    }

    /// <summary>Adds a point to a batch that is not full.</summary>
    public void Enqueue(ReadOnlySpan<double> point, PredictionBatch batch) => batch.Points.Add(point, _inverseRho);

    /// <summary>Predicts at the batch's points, with one triangular solve for all, and empties it.</summary>
    public void Predict(PredictionBatch batch)
    {
        int count = batch.Points.Count;
        for (int first = 0; first < count; first += engine.Height)
        {
            Span<double> panel = batch.Panel(first, _points.Count);
            _matern.Distances(batch.Points, first, _points, panel);
            _matern.Correlate(panel, default);
        }

        batch.Solve(factor, _weights);
        for (int i = 0; i < count; i++)
        {
            batch.Sd[i] = SdFrom(batch.Sd[i]);
        }

        batch.Points.Count = 0;
    }

    /// <summary>Predicts at one point, with gradients. The point and the gradients are in units of rho.</summary>
    public (double Mean, double Sd) Differentiate(ReadOnlySpan<double> scaledPoint, PredictionBatch batch, Span<double> meanGradient, Span<double> sdGradient)
    {
        int n = _points.PaddedCount;
        Span<double> r = batch.Panels.Span[..n], slopes = batch.Scratch.Span[..n];
        _matern.Distances(scaledPoint, _points, r);
        _matern.Correlate(r, slopes);
        r[_points.Count..].Clear();
        double mean = engine.Kernels.Dot(r, _weights);
        factor.SolveLower(r);
        double sd = SdFrom(engine.Kernels.Dot(r, r)), bySd = sd > 0 ? -1 / sd : 0;
        factor.SolveUpper(r);
        for (int i = 0; i < n; i++)
        {
            r[i] *= slopes[i] * bySd;
            slopes[i] *= _weights[i];
        }

        _matern.WeightedOffsets(scaledPoint, _points, slopes, meanGradient);
        _matern.WeightedOffsets(scaledPoint, _points, r, sdGradient);
        return (mean, sd);
    }

    private static double SdFrom(double explained) => Math.Sqrt(Math.Max(0, 1 - explained));

    private void Place(PointSet points, ReadOnlySpan<double> inverseRho, double nu)
    {
        inverseRho.CopyTo(_inverseRho);
        _matern.Nu = nu;
        _points.SetScaled(points, inverseRho);
    }
}
