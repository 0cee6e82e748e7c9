using ReGP.Covariance;
using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Surrogates.Local;

/// <summary>What a <see cref="LocalProcess"/> learns, beside a scale for each variable.</summary>
/// <param name="Turns">Directions across the axes.</param>
/// <param name="Warps">A power of the values.</param>
internal readonly record struct Freedoms(bool Turns, bool Warps = true);

/// <summary>
/// A process on some offsets from a centre, under a metric that each fit improves a little. The caller fills its
/// <see cref="Offsets"/> and loads its <see cref="Warp"/>, and then fits and conditions it.
/// </summary>
internal sealed class LocalProcess : IObjective
{
    /// <summary>The pending points that it takes account of: the latest that are near.</summary>
    public const int MostPending = PredictionBatch.Size;

    /// <summary>The smoothness, unless the user has fixed another.</summary>
    private const double DefaultNu = 2.5;

    private static readonly SearchLimits Limits = new(Radius: 1, MaxRadius: 2, Tolerance: 0.05, MaxEvaluations: 0);

    private readonly bool _warps;
    private readonly WorkBudget _budget;
    private readonly LocalLikelihood _likelihood;
    private readonly QuasiNewton _minimizer;
    private readonly double[] _parameters;
    private readonly double[] _lower;
    private readonly double[] _upper;
    private readonly double[] _inverseHessian;
    private readonly double[] _standardized;
    private readonly double[] _offset;
    private readonly double[] _image;
    private readonly double[] _pending;
    private int _pendingCount;
    private int _gradientsLeft;

    // Whether the likelihood was last evaluated at the parameters.
    private bool _isEvaluated;

    /// <param name="scratch">The matrices of a fit.</param>
    /// <param name="nu">The user's smoothness, if any.</param>
    /// <param name="budget">The step's limits.</param>
    /// <param name="freedoms">What it may learn.</param>
    public LocalProcess(LocalScratch scratch, double? nu, WorkBudget budget, Freedoms freedoms)
    {
        _budget = budget;
        _likelihood = new LocalLikelihood(scratch, nu ?? DefaultNu, freedoms.Turns);
        _warps = freedoms.Warps;
        _minimizer = new QuasiNewton(_likelihood.Count);
        _parameters = new double[_likelihood.Count];
        _lower = new double[_likelihood.Count];
        _upper = new double[_likelihood.Count];
        _inverseHessian = new double[_likelihood.Count * _likelihood.Count];
        _standardized = new double[scratch.Capacity];
        _offset = new double[scratch.Dimension];
        _image = new double[scratch.Dimension];
        _pending = new double[MostPending * scratch.Dimension];
        Posterior = new LocalPosterior(scratch, _likelihood.Covariance);
    }

    public PointSet Offsets => _likelihood.Covariance.Offsets;

    /// <inheritdoc cref="LocalCovariance.NoiseShares"/>
    public double[] NoiseShares => _likelihood.Covariance.NoiseShares;

    public ValueWarp Warp => _likelihood.Warp;

    public LocalPosterior Posterior { get; }

    /// <summary>The fitted metric, in radii.</summary>
    public Triangle Map => _likelihood.Metric.Map;

    /// <summary>The warped value that the posterior calls zero.</summary>
    public double Level { get; private set; }

    /// <summary>One unit of the posterior, in warped values.</summary>
    public double Sd => _likelihood.Sd * _likelihood.Scale;

    public double Nugget => _likelihood.Covariance.Nugget;

    /// <summary>The variance of its white noise, in units of the posterior.</summary>
    public double Roughness => _likelihood.Covariance.Roughness;

    /// <summary>The pending points that it was last conditioned on, one after another.</summary>
    public ReadOnlySpan<double> Pending => _pending.AsSpan(0, _pendingCount * _offset.Length);

    bool IObjective.CanEvaluate => _budget.EvaluationsLeft(Rows) > 0;

    private int Rows => Warp.Warped.Length;

    /// <summary>Fits the rows, and advances the memory. False if most are at the centre, or they cannot be factored.</summary>
    /// <param name="memory">What the last fit learnt.</param>
    /// <param name="evidence">See <see cref="MetricUpdate.Pose"/>.</param>
    /// <param name="evaluations">The most to spend on learning; zero for none.</param>
    /// <param name="hasTrend">Whether the covariance has its trend.</param>
    public bool Fit(LocalMemory memory, double evidence, int evaluations, bool hasTrend)
    {
        double radius = _likelihood.Covariance.MedianLength(memory.Metric);
        if (!(radius > 0))
        {
            return false;
        }

        _likelihood.Covariance.HasTrend = hasTrend;
        _likelihood.Metric.Pose(memory.Metric, 1 / radius, evidence);
        _likelihood.Pose(memory.Scalars, learns: evaluations > 0, _lower, _upper);
        if (!_warps)
        {
            _lower[Scalar.Power] = 0;
            _upper[Scalar.Power] = 0;
        }

        Array.Clear(_parameters);
        _isEvaluated = false;
        bool learns = evaluations > 0 && Rows >= _offset.Length + Tuning.SpareRows;
        if (learns)
        {
            Learn(evaluations);
        }

        if (!_isEvaluated && !double.IsFinite(_likelihood.Evaluate(_parameters)))
        {
            return false;
        }

        if (learns)
        {
            _likelihood.Straighten();
        }

        double noiseShare = Math.Sqrt(Roughness) * _likelihood.Sd * _likelihood.Scale;
        memory.Learn(Map, radius, _likelihood.Scalars, Math.Min(1, noiseShare));
        return true;
    }

    /// <summary>Right after a fit: makes the posterior, with the pending points. False if that is singular.</summary>
    public bool Condition(PointList pending, ReadOnlySpan<double> centre)
    {
        Level = _likelihood.Level;
        for (int i = 0; i < Rows; i++)
        {
            _standardized[i] = (_likelihood.Relaxed.Values[i] - _likelihood.Relaxed.Mean) / _likelihood.Sd;
        }

        AddPending(pending, centre);
        if (_pendingCount > 0 && !_likelihood.Covariance.Set(Map, _likelihood.Scalars))
        {
            return false;
        }

        Posterior.Condition(_standardized.AsSpan(0, Rows));
        return true;
    }

    /// <summary>The posterior mean at a row.</summary>
    public double MeanAt(int row) => _standardized[row] - (Roughness * NoiseShares[row] * Posterior.Weights[row]);

    /// <summary>No step follows the last evaluation of a fit, so that one goes without its gradient, which is most of its cost.</summary>
    double IObjective.Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        long startedAt = _budget.Now;
        double value = _likelihood.Evaluate(x);
        _isEvaluated = false;
        if (--_gradientsLeft >= 0 && double.IsFinite(value))
        {
            _likelihood.Differentiate(x, gradient);
            _budget.Charge(startedAt, Rows);
        }
        else
        {
            gradient.Clear();
            _budget.ChargeProbe();
        }

        return value;
    }

    void IObjective.Accept() => _isEvaluated = true;

    private void Learn(int evaluations)
    {
        _gradientsLeft = Math.Max(1, evaluations - 1);
        QuasiNewton.Reset(_inverseHessian, _parameters.Length, Tuning.FirstFitStep);
        _ = _minimizer.Minimize(this, _lower, _upper, Limits with { MaxEvaluations = evaluations }, _parameters, _inverseHessian);
    }

    private void AddPending(PointList pending, ReadOnlySpan<double> centre)
    {
        _pendingCount = 0;
        for (int i = pending.Count - 1; i >= 0 && _pendingCount < MostPending; i--)
        {
            Vectors.Subtract(pending.Unit(i), centre, _offset);
            Map.Multiply(_offset, _image);
            if (Vectors.Length(_image) < Tuning.PendingReach)
            {
                NoiseShares[Offsets.Count] = 1;
                Offsets.Add(_offset);
                pending.Unit(i).CopyTo(_pending.AsSpan(_pendingCount++ * _offset.Length));
            }
        }
    }
}
