using ReGP.Covariance;
using ReGP.LinearAlgebra;
using ReGP.Numerics;
using ReGP.Relaxation;

namespace ReGP.Modeling;

/// <summary>
/// nll(theta) = (log det K + (z - c)' K^-1 (z - c) + n log 2 pi) / 2 with K = tau^2 (R + lambda I), already minimized
/// over the relaxed values z, the mean c and, where it has a closed form, the variance tau^2. Being optimal, they add
/// nothing to the gradient. With noise, a site of r replicates has lambda / r, and their scatter adds the terms that make this the
/// nll of all the observations. It owns all the large matrices of a fit: four triangles.
/// </summary>
internal sealed class Likelihood
{
    private readonly Engine _engine;
    private readonly Matern _matern;
    private readonly PointSet _scaled;
    private readonly PanelMatrix _slopes, _inverse, _scratch;
    private readonly RelaxedValues _relaxed;
    private readonly double[] _inverseRho, _weights;
    private TrainingSet _data = null!;
    private Replicates _replicates;
    private double _nll, _variance, _noiseRatio, _nugget;

    public Likelihood(Engine engine, int capacity, int dimension, QpSolver solver)
    {
        _engine = engine;
        _matern = Matern.Create(engine);
        _scaled = new PointSet(engine, capacity, dimension);
        (_slopes, _inverse, _scratch) = (engine.NewMatrix(capacity), engine.NewMatrix(capacity), engine.NewMatrix(capacity));

        // The QP is over before the inverse begins, so they share their matrices.
        _relaxed = new RelaxedValues(engine, capacity, solver, _inverse, _scratch);
        (_inverseRho, _weights) = (new double[dimension], engine.NewVector(capacity));
        Factor = new Cholesky(engine, capacity);
        Constraints = new Constraints(capacity);
    }

    public Cholesky Factor { get; }

    public Constraints Constraints { get; }

    public Parameters Parameters { get; private set; }

    /// <summary>The estimate that the <see cref="Factor"/> belongs to, if the last evaluation was recorded.</summary>
    public Estimate? Recorded { get; private set; }

    /// <summary>The last evaluation's quadratic form over n: one if the variance is at its best.</summary>
    public double Misfit { get; private set; }

    private double SquaredScatter => Math.Pow(_replicates.Scatter / Constraints.Scaling.Scale, 2);

    /// <summary>Poses a problem on the first rows of the data. False if a constant fits them, and so no variance does.</summary>
    public bool Pose(TrainingSet data, int rows, ReadOnlySpan<Interval> range, Parameters parameters, WarmStart start)
    {
        (_data, Parameters) = (data, parameters);
        Constraints.Set(data.Values[..rows], range, parameters.Mean);

        // Under a known noise the scatter adds only a constant, which could dwarf the rest.
        _replicates = parameters.NoiseSd is null ? data.ReplicatesOf(rows) : default;
        for (int i = 0; i < rows; i++)
        {
            _relaxed.Sides[i] = start.Sides[data.SiteOf[i]];
        }

        return Constraints.Spread > 0 || parameters.Sd is not null;
    }

    /// <summary>The nll in working units. <see cref="Differentiate"/> may follow.</summary>
    public double Evaluate(ReadOnlySpan<double> theta)
    {
        int n = Constraints.Count;
        Recorded = null;
        double? variance = Decode(theta);
        _scaled.SetScaled(_data.Points, _inverseRho);
        _scaled.Count = n;
        _nugget = _matern.Factor(_scaled, _noiseRatio, Factor, _slopes, _data.NoiseShares);
        _relaxed.Solve(Factor, Constraints, estimateMean: Parameters.Mean is null);

        ReadOnlySpan<double> whitened = _relaxed.Whitened.AsSpan(0, _engine.Pad(n));
        double meanSquare = _engine.Kernels.Dot(whitened, whitened) / n;
        _variance = variance ?? (_replicates.Surplus > 0 ? ((n * meanSquare) + (SquaredScatter / _noiseRatio)) / (n + _replicates.Surplus) : meanSquare);
        Misfit = meanSquare / _variance;
        _nll = (0.5 * (Factor.LogDeterminant() + (n * (Math.Log(_variance) + Misfit)))) + (n * Normal.LogSqrtTwoPi);
        return _nll += NllOfScatter(out _);
    }

    /// <summary>With b = R^-1 (z - c) / tau, the derivative along dR is half the sum of the entries of (R^-1 - b b') * dR.</summary>
    public void Differentiate(Span<double> gradient)
    {
        int n = Constraints.Count, padded = _engine.Pad(n);
        double inverseSd = 1 / Math.Sqrt(_variance);
        for (int i = 0; i < padded; i++)
        {
            _weights[i] = _relaxed.Whitened[i] * inverseSd;
        }

        Factor.SolveUpper(_weights);
        Factor.Invert(_scratch, _inverse);
        if (Parameters.Rho is null)
        {
            _matern.RangeGradient(_scaled, _inverse, _weights, _slopes, gradient[..Parameters.RhoCount]);
        }

        if (Parameters.Nu is null)
        {
            gradient[Parameters.RhoCount] = _matern.RegularityGradient(_scaled, _inverse, _weights, _scratch);
        }

        if (Parameters.HasAmplitude)
        {
            double byNoiseRatio = 0;
            for (int i = 0; i < n; i++)
            {
                byNoiseRatio += 0.5 * _noiseRatio * _data.NoiseShares[i] * (_inverse[i, i] - (_weights[i] * _weights[i]));
            }

            _ = NllOfScatter(out double throughScatter);
            gradient[Parameters.Count - 1] = Parameters.NoiseSd is null ? byNoiseRatio + throughScatter : (0.5 * n * (1 - Misfit)) - byNoiseRatio;
        }
    }

    /// <summary>
    /// Records the point last differentiated. Leaving out observation i gives the mean z_i - tau b_i / (R^-1)_ii and
    /// the variance tau^2 / (R^-1)_ii.
    /// </summary>
    public void Record(Estimate estimate, WarmStart start)
    {
        double sd = Math.Sqrt(_variance);
        Recorded = estimate;
        (estimate.Nll, estimate.Scaling, estimate.Nu, estimate.Nugget) = (_nll, Constraints.Scaling, _matern.Nu, _nugget);
        (estimate.Mean, estimate.Sd, estimate.NoiseRatio) = (_relaxed.Mean, sd, _noiseRatio);
        _inverseRho.CopyTo(estimate.InverseRho, 0);
        for (int i = 0; i < Constraints.Count; i++)
        {
            double precision = _inverse[i, i];
            estimate.Relaxed[i] = _relaxed.Values[i];
            estimate.LeaveOneOutMean[i] = _relaxed.Values[i] - (sd * _weights[i] / precision);
            estimate.LeaveOneOutSd[i] = sd / Math.Sqrt(precision);

            // Should an exact value be relaxed later, it will press on the bound that it pulls away from now.
            start.Sides[_data.SiteOf[i]] = i >= Constraints.Exact ? _relaxed.Sides[i] : (sbyte)(_weights[i] > 0 ? 1 : -1);
        }
    }

    /// <summary>What the replicates add to the nll, and its derivative in the logarithm of the noise variance.</summary>
    private double NllOfScatter(out double byLogNoise)
    {
        double noise = _noiseRatio * _variance;
        byLogNoise = _replicates.Surplus > 0 ? 0.5 * (_replicates.Surplus - (SquaredScatter / noise)) : 0;
        return _replicates.Nll(Math.Sqrt(noise), Constraints.Scaling.Scale);
    }

    /// <summary>Sets rho, nu and lambda, and returns tau^2 unless the data are to give it.</summary>
    private double? Decode(ReadOnlySpan<double> theta)
    {
        for (int j = 0; j < _inverseRho.Length; j++)
        {
            _inverseRho[j] = Parameters.Rho is null ? Math.Exp(-theta[j]) : 1 / Parameters.Rho[j];
        }

        _matern.Nu = Parameters.Nu ?? Math.Exp(theta[Parameters.RhoCount]);
        double scale = Constraints.Scaling.Scale;
        double? sd = Parameters.Sd / scale;
        if (Parameters.NoiseSd is not double noiseSd)
        {
            _noiseRatio = Math.Exp(theta[^1]);
            return sd * sd;
        }

        sd ??= noiseSd > 0 ? Constraints.Spread / scale * Math.Exp(theta[^1] / 2) : null;
        _noiseRatio = noiseSd > 0 && sd is double known ? Parameters.NoiseRatio(noiseSd / scale, known) : 0;
        return sd * sd;
    }
}
