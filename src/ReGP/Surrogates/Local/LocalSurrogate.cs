using ReGP.Covariance;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Surrogates.Local;

/// <summary>
/// One output's model around one observation, under a metric that each fit improves a little. Its cost does not grow with
/// the run. The searches of a run share it, and each brings its own <see cref="LocalMemory"/>.
/// </summary>
internal sealed class LocalSurrogate : IObjective
{
    /// <summary>A neighbourhood has this many rows for each variable or, if that is more, for each coefficient of a quadratic.</summary>
    private const double RowsPerVariable = 7, RowsPerCoefficient = 1.5;

    /// <summary>More rows cost their cube, and reach too far from the centre to help.</summary>
    private const int MostRows = 160;

    /// <summary>The most sites, failures included, on which the odds are fitted.</summary>
    private const int MostExamples = 4 * MostRows;

    /// <summary>Noise takes more rows to average out: their number grows by this times the square of its share.</summary>
    private const double Widening = 25;

    /// <summary>The pending points that the model takes account of: the latest that are near.</summary>
    private const int MostPending = PredictionBatch.Size;

    /// <summary>The distance, in radii, beyond which a pending point says nothing about the next step.</summary>
    private const double PendingReach = 4;

    /// <summary>A plane and a bowl take d + 2 rows. Nothing else is fitted until there are this many more than d.</summary>
    private const int SpareRows = 5;

    /// <summary>The smoothness, unless the user has fixed another.</summary>
    private const double DefaultNu = 2.5;

    /// <summary>A fit is short on purpose: the next resumes it on more data, and a converged metric would follow chance.</summary>
    private static readonly SearchLimits Limits = new(Radius: 1, MaxRadius: 2, Tolerance: 0.05, MaxEvaluations: 4);

    /// <summary>The first step of a fit over its gradient. The prior alone would call for 1; bolder does better in so few steps.</summary>
    private const double FirstStride = 1.5;

    private readonly History _history;
    private readonly Ranking _ranking;
    private readonly WorkBudget _budget;
    private readonly LocalLikelihood _likelihood;
    private readonly QuasiNewton _minimizer;
    private readonly int _fullRows;
    private readonly double _keptUpTo;
    private readonly double[] _parameters;
    private readonly double[] _lower;
    private readonly double[] _upper;
    private readonly double[] _inverseHessian;
    private readonly double[] _standardized;
    private readonly double[] _offset;
    private readonly double[] _image;
    private bool _wasCut;

    public LocalSurrogate(ModelSettings settings, Engine engine, History history, Ranking ranking, WorkBudget budget)
    {
        int d = settings.Dimension;
        _history = history;
        _ranking = ranking;
        _budget = budget;
        _keptUpTo = KeptUpTo(settings, ranking.Goal);
        _fullRows = (int)Math.Min(MostRows, Math.Max(RowsPerVariable * d, RowsPerCoefficient * (d + 1) * (d + 2) / 2));
        int capacity = Math.Min(history.Capacity, MostRows + MostPending);
        _likelihood = new LocalLikelihood(engine, capacity, d, settings.Parameters.Nu ?? DefaultNu, settings.QpSolver);
        _minimizer = new QuasiNewton(_likelihood.Count);
        _parameters = new double[_likelihood.Count];
        _lower = new double[_likelihood.Count];
        _upper = new double[_likelihood.Count];
        _inverseHessian = new double[_likelihood.Count * _likelihood.Count];
        _standardized = new double[capacity];
        _offset = new double[d];
        _image = new double[d];
        Neighbourhood = new Neighbourhood(history, ranking);
        Posterior = new LocalPosterior(engine, _likelihood.Covariance, capacity, d);
        Odds = new SuccessOdds(Math.Min(history.Capacity, MostExamples), d);
        InverseMap = new Triangle(d);
    }

    public Neighbourhood Neighbourhood { get; }

    public LocalPosterior Posterior { get; }

    public SuccessOdds Odds { get; }

    /// <summary>The fitted metric, in radii of the neighbourhood.</summary>
    public Triangle Map => _likelihood.Metric.Map;

    public Triangle InverseMap { get; }

    /// <summary>The value to improve on, standardized: the lowest posterior mean at a row or a pending point.</summary>
    public double Incumbent { get; private set; }

    /// <summary>One standardized unit near the centre, in the unit of the values.</summary>
    public double Unit => _likelihood.Sd * _likelihood.Scale * _likelihood.Warp.Unit;

    /// <summary>The pending points that the last fit took account of.</summary>
    public int PendingCount { get; private set; }

    public FitReport Report => new(
        double.IsFinite(_likelihood.Warp.Threshold) ? Strategy.Concentration : Strategy.Power,
        new Interval(double.NegativeInfinity, _likelihood.Warp.Threshold),
        NoiseSd: 0,
        _likelihood.Covariance.Nugget,
        _wasCut);

    bool IObjective.CanEvaluate => CanEvaluate;

    private bool CanEvaluate => _budget.EvaluationsLeft(Neighbourhood.Rows.Length) > 0;

    private int Dimension => _offset.Length;

    /// <summary>Chooses the <see cref="Neighbourhood"/>.</summary>
    public void Gather(int centre, LocalMemory memory)
    {
        double widened = _fullRows * (1 + (Widening * memory.NoiseShare * memory.NoiseShare));
        int wanted = Math.Min(_history.Sites.Count, (int)Math.Min(widened, MostRows));
        int rows = _budget.AffordableOrder(wanted);
        _wasCut = rows < wanted;
        Neighbourhood.Gather(centre, memory.Metric, rows);
    }

    /// <summary>Fits the neighbourhood, and advances the memory. False if its values are all equal, or its points.</summary>
    public bool Fit(LocalMemory memory)
    {
        if (!Pose(memory))
        {
            return false;
        }

        Array.Clear(_parameters);
        if (Neighbourhood.Rows.Length >= Dimension + SpareRows)
        {
            Learn();
        }

        if (!double.IsFinite(_likelihood.Evaluate(_parameters)))
        {
            return false;
        }

        double noiseShare = Math.Sqrt(_likelihood.Covariance.Roughness) * _likelihood.Sd * _likelihood.Scale;
        memory.Learn(Map, Neighbourhood.Radius, _likelihood.Scalars, Math.Min(1, noiseShare));
        return true;
    }

    /// <summary>After a fit: makes the posterior, with the pending points, and the odds. False if that is singular.</summary>
    public bool Condition()
    {
        int rows = Neighbourhood.Rows.Length;
        for (int i = 0; i < rows; i++)
        {
            _standardized[i] = (_likelihood.Relaxed.Values[i] - _likelihood.Relaxed.Mean) / _likelihood.Sd;
        }

        AddPending();
        if (PendingCount > 0 && !_likelihood.Covariance.Set(Map, _likelihood.Scalars))
        {
            return false;
        }

        Posterior.Condition(_standardized.AsSpan(0, rows));
        Incumbent = double.PositiveInfinity;
        for (int i = 0; i < rows; i++)
        {
            Incumbent = Math.Min(Incumbent, _standardized[i] - (_likelihood.Covariance.Roughness * Posterior.Weights[i]));
        }

        for (int i = rows; i < rows + PendingCount; i++)
        {
            _likelihood.Covariance.Offsets.CopyPoint(i, _offset);
            Incumbent = Math.Min(Incumbent, Posterior.Mean(_offset, _image));
        }

        InverseMap.SetInverse(Map);
        FitOdds();
        return true;
    }

    double IObjective.Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        long startedAt = _budget.Now;
        double value = _likelihood.Evaluate(x);
        if (double.IsFinite(value))
        {
            _likelihood.Differentiate(x, gradient);
        }

        _budget.Charge(startedAt, Neighbourhood.Rows.Length);
        return value;
    }

    /// <summary>The value up to which nothing may be relaxed.</summary>
    private static double KeptUpTo(ModelSettings settings, Goal goal)
    {
        if (!settings.Relaxes)
        {
            return double.PositiveInfinity;
        }

        return goal.RangeOfInterest is Interval interest ? goal.Orient(interest).Upper : double.NegativeInfinity;
    }

    private bool Pose(LocalMemory memory)
    {
        if (!(Neighbourhood.Radius > 0) || !_likelihood.Warp.Load(Neighbourhood.Values, _keptUpTo))
        {
            return false;
        }

        PointSet offsets = _likelihood.Covariance.Offsets;
        offsets.Count = 0;
        foreach (int site in Neighbourhood.Rows)
        {
            offsets.Add(OffsetOf(_history.Sites.Point(site)));
        }

        _likelihood.Metric.Pose(memory.Metric, 1 / Neighbourhood.Radius, evidence: Math.Min(1, (double)offsets.Count / _fullRows));
        _likelihood.Pose(memory.Scalars, _lower, _upper);
        return true;
    }

    private void Learn()
    {
        if (CanEvaluate)
        {
            QuasiNewton.Reset(_inverseHessian, _parameters.Length, FirstStride);
            _ = _minimizer.Minimize(this, _lower, _upper, Limits, _parameters, _inverseHessian);
        }

        _budget.CutFit |= !CanEvaluate;
    }

    private void AddPending()
    {
        PendingCount = 0;
        for (int i = _history.Pending.Count - 1; i >= 0 && PendingCount < MostPending; i--)
        {
            Map.Multiply(OffsetOf(_history.Pending.Unit(i)), _image);
            if (Vectors.Length(_image) < PendingReach)
            {
                _likelihood.Covariance.Offsets.Add(_offset);
                PendingCount++;
            }
        }
    }

    private void FitOdds()
    {
        Odds.Clear();
        foreach (int site in Neighbourhood.Sites)
        {
            bool isOnCliff = _ranking.Values[site] > _likelihood.Warp.Threshold;
            Odds.Add(Map, OffsetOf(_history.Sites.Point(site)), succeeded: !_ranking.HasFailed(site) && !isOnCliff);
        }

        Odds.Fit();
    }

    private double[] OffsetOf(ReadOnlySpan<double> point)
    {
        Vectors.Subtract(point, Neighbourhood.Centre, _offset);
        return _offset;
    }
}
