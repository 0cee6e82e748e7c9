using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Observations;
using ReGP.Surrogates;
using ReGP.Surrogates.Local;

namespace ReGP.Acquisition;

/// <summary>
/// The acquisition of one step, put together from the models that have just been fitted: a gain, a chance of success, and a chance for
/// each limit that is near. A new term is added here.
/// </summary>
internal sealed class StepAcquisition
{
    /// <summary>A pending point is counted on if each limit gives it at least this chance, as the middle of a narrow range does.</summary>
    private const double FairChance = 0.24;

    private readonly Problem _problem;
    private readonly Standings _standings;
    private readonly PointList _pending;
    private readonly GlobalSurrogate _global;
    private readonly LocalModels _models;
    private readonly CriterionTerm _globalGain;
    private readonly CriterionTerm _localGain;
    private readonly HypervolumeTerm _frontGain;
    private readonly FailureTerm _failure;
    private readonly LimitTerm[] _limitOf;
    private readonly LimitTerm[] _limits;
    private readonly AcquisitionSum _unlimited;
    private readonly AcquisitionSum _whole;
    private readonly Interval[] _bounds;
    private readonly double[] _promising;
    private readonly double[] _scores = new double[PredictionBatch.Size];
    private readonly double[] _sds = new double[PredictionBatch.Size];
    private int _limitCount;

    public StepAcquisition(Problem problem, History history, Standings standings, GlobalSurrogate global, LocalModels models, WorkBudget budget)
    {
        int d = problem.Dimension;
        _problem = problem;
        _standings = standings;
        _pending = history.Pending;
        _global = global;
        _models = models;
        _globalGain = new CriterionTerm(global, d);
        Objective = new PricedObjective(models[0], problem.Outputs, d);
        _localGain = new CriterionTerm(Objective, d) { Inflation = Tuning.LocalInflation };
        _frontGain = new HypervolumeTerm(problem, history.Sites, models, budget);
        _failure = new FailureTerm(models.Failure, d);
        _limitOf = [.. Enumerable.Range(0, problem.Outputs).Select(output => new LimitTerm(models[output], d))];
        _limits = new LimitTerm[problem.Outputs];
        _unlimited = new AcquisitionSum(capacity: 2, d);
        _whole = new AcquisitionSum(1 + problem.Outputs, d);
        _bounds = new Interval[d];
        _promising = new double[PredictionBatch.Size * d];
        LocalMean = new CriterionTerm(models[0], d);
    }

    /// <summary>The sum of all the terms.</summary>
    public IAcquisition Whole => _whole;

    /// <summary>That of all but the <see cref="Limits"/>, for a solver that keeps to those by itself.</summary>
    public IAcquisition Unlimited => _unlimited;

    public ReadOnlySpan<LimitTerm> Limits => _limits.AsSpan(0, _limitCount);

    /// <summary>The range of each coordinate outside which nothing can be gained.</summary>
    public ReadOnlySpan<Interval> Bounds => _bounds;

    /// <summary>Minus the mean of the first objective's local model, which must exist.</summary>
    public IAcquisition LocalMean { get; }

    /// <summary>The model behind the local gain of a single objective. It has no prices until a solver has found them.</summary>
    public PricedObjective Objective { get; }

    /// <summary>The value that the local model of a single objective must beat, standardized.</summary>
    public double Incumbent { get; private set; }

    /// <summary>Takes every term from the local models.</summary>
    public void PoseLocal(Aim aim)
    {
        GatherLimits();
        Objective.Clear();
        IAcquisition? gain = null;
        if (_problem.Objectives == 1 && _models[0].Exists)
        {
            Incumbent = Math.Min(_models[0].Incumbent(), LowestMean(_models[0], _models[0].Pending));
            _localGain.Criterion = CriterionFor(aim, Incumbent, Incumbent, noiseSd: 0);
            gain = _localGain;
        }
        else if (_problem.Objectives > 1 && _standings.Front.Count > 0)
        {
            _frontGain.Pose(_standings, aim);
            _frontGain.Expect(Promising(_pending.Units[^Math.Min(_pending.Units.Length, _promising.Length)..]));
            gain = _frontGain;
        }

        Assemble(gain);
    }

    /// <summary>Takes only the limits from them.</summary>
    public void PoseLocalLimits()
    {
        GatherLimits();
        Assemble(gain: null);
    }

    /// <summary>Takes the gain from the global model, and the rest from the local ones.</summary>
    public void PoseGlobal(Aim aim)
    {
        GatherLimits();
        double best = Math.Min(_global.Incumbent, LowestMean(_global, _pending.Units));
        _globalGain.Criterion = _problem.Goal.Level is double level
            ? SamplingCriterion.Straddle(_global.Estimate.Standardize(level))
            : CriterionFor(aim, best, _global.Incumbent, _problem.IsNoisy ? Math.Sqrt(_global.Estimate.NoiseRatio) : 0);
        Assemble(_globalGain);
    }

    /// <summary>Has some limits of the caller's and no gain, for a solver that is handed its objective.</summary>
    public void PoseLimits(ReadOnlySpan<LimitTerm> limits)
    {
        _models.Clear();
        limits.CopyTo(_limits);
        _limitCount = limits.Length;
        Assemble(gain: null);
    }

    /// <summary>The log chance that a point meets every limit.</summary>
    public double LogChance(ReadOnlySpan<double> point)
    {
        double sum = 0;
        foreach (LimitTerm limit in Limits)
        {
            limit.AddTo(point, double.NegativeInfinity, new Span<double>(ref sum));
        }

        return sum;
    }

    private static SamplingCriterion CriterionFor(Aim aim, double best, double depth, double noiseSd) =>
        aim.Optimism is double beta ? SamplingCriterion.LowerBound(beta) : SamplingCriterion.LogImprovement(best - (aim.Margin * Math.Min(1, Math.Abs(depth))), noiseSd);

    private void GatherLimits()
    {
        _limitCount = 0;
        for (int output = 0; output < _problem.Outputs; output++)
        {
            OutputModel model = _models[output];
            if (model.Exists && _problem.Goals[output].Range is Interval range)
            {
                _limitOf[output].Range = new Interval(model.Standardize(range.Lower), model.Standardize(range.Upper));
                _limits[_limitCount++] = _limitOf[output];
            }
        }
    }

    /// <summary>With no gain, a step only looks for a feasible point.</summary>
    private void Assemble(IAcquisition? gain)
    {
        _unlimited.Clear();
        if (gain is not null)
        {
            _unlimited.Add(gain);
        }

        if (_models.Failure.AnyFailed)
        {
            _unlimited.Add(_failure);
        }

        _whole.Clear();
        _whole.Add(_unlimited);
        foreach (LimitTerm limit in Limits)
        {
            _whole.Add(limit);
        }

        for (int j = 0; j < _bounds.Length; j++)
        {
            (double lower, double upper) = _problem.Space.Allowed(j);
            _bounds[j] = new Interval(Math.Clamp(_models.Allowed(j).Lower, lower, upper), Math.Clamp(_models.Allowed(j).Upper, lower, upper));
        }
    }

    /// <summary>Pending points count as having come out at their mean, so an improvement that they promise is already made.</summary>
    private double LowestMean(ISurrogate model, ReadOnlySpan<double> pending)
    {
        double lowest = double.PositiveInfinity;
        for (int start = 0; start < pending.Length; start += _promising.Length)
        {
            ReadOnlySpan<double> points = Promising(pending[start..Math.Min(start + _promising.Length, pending.Length)]);
            Span<double> means = _scores.AsSpan(0, points.Length / _problem.Dimension);
            model.Predict(points, means, _sds);
            foreach (double mean in means)
            {
                lowest = Math.Min(lowest, mean);
            }
        }

        return lowest;
    }

    /// <summary>Those of a batch of points that look feasible.</summary>
    private ReadOnlySpan<double> Promising(ReadOnlySpan<double> points)
    {
        int length = 0;
        for (int start = 0; start < points.Length; start += _problem.Dimension)
        {
            ReadOnlySpan<double> point = points.Slice(start, _problem.Dimension);
            if (LogChance(point) >= _limitCount * Math.Log(FairChance))
            {
                point.CopyTo(_promising.AsSpan(length));
                length += point.Length;
            }
        }

        return _promising.AsSpan(0, length);
    }
}
