using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Relaxation;
using ReGP.Selection;

namespace ReGP.Fitting;

/// <summary>One fit from cold, from the user's data to a <see cref="FitSummary"/>.</summary>
internal sealed class SingleFit
{
    /// <summary>Cold starts beyond the first. A selection needs fewer, since its candidates start from one another.</summary>
    private const int Restarts = 4, SelectionRestarts = 1;

    private readonly FitOptions _options;
    private readonly Engine _engine;
    private readonly DataBox _box;
    private readonly Sites _sites;
    private readonly double[] _values;
    private readonly double[] _variances;
    private readonly int[] _siteOf;
    private readonly TrainingSet _data;
    private readonly Likelihood _likelihood;
    private readonly WorkBudget _budget;
    private readonly ParameterSearch _search;
    private readonly Interval _interest;
    private readonly int _parameterCount;
    private Parameters _parameters;

    public SingleFit(ReadOnlySpan<double> points, double[] values, double[] variances, FitOptions options, Engine engine)
    {
        int dimension = points.Length / values.Length;
        _values = values;
        _variances = variances;
        _options = options;
        _engine = engine;
        _box = new DataBox(points, dimension);
        _sites = _box.ToSites(points, values, variances, options.NoiseVariance, out _siteOf);
        _interest = options.RangeOfInterest ?? BestValues();
        double? sd = options.Variance is double variance ? Math.Sqrt(variance) : null;
        _parameters = new Parameters(dimension, options.Rho is null ? null : _box.RhoToUnit(options.Rho), options.Nu, options.Mean, sd, options.NoiseSd);
        _parameterCount = _parameters.Count;
        _data = new TrainingSet(engine, _sites.Count, dimension);
        _likelihood = new Likelihood(engine, _sites.Count, dimension, options.QpSolver);
        _budget = new WorkBudget(TimeProvider.System, dimension);
        _search = new ParameterSearch(_likelihood, _budget, _parameterCount);
    }

    /// <summary>Storage that the fitted model can take over.</summary>
    public Cholesky Factor => _likelihood.Factor;

    public FitSummary Run()
    {
        Order(value => double.IsFinite(value) ? NestedRanges.Key(_interest, value) : double.PositiveInfinity);
        if (_parameters.NoiseSd is null)
        {
            var estimator = new NoiseEstimator(_likelihood, _search, _sites.Count, _box.Dimension);
            Interval informative = _options.RelaxationRange is { Count: 0 } ? Interval.Everything : _interest;
            _parameters = _parameters with { NoiseSd = estimator.Estimate(_data, informative, _parameters, NewStart(), ParameterSearch.Thorough, restart: 0) };
        }

        (Estimate estimate, Interval[] range) = _options.RelaxationRange is not null ? FitRange(Interval.Union(_options.RelaxationRange, nameof(FitOptions.RelaxationRange)))
            : _interest == Interval.Everything ? FitRange([])
            : SelectRange();
        Check.That(estimate.Exists || _likelihood.Constraints.Spread > 0, "values", $"There is nothing to fit: one constant satisfies every observation.");
        Check.That(estimate.Exists, "values", $"The likelihood overflows: the fixed parameters are far from the scale of the values.");
        return Summarize(estimate, range);
    }

    private (Estimate, Interval[]) FitRange(Interval[] range)
    {
        Order(value => Constraints.IsRelaxed(value, range) ? 1 : 0);
        var estimate = new Estimate(_sites.Count, _box.Dimension);
        WarmStart start = NewStart();
        if (_likelihood.Pose(_data, _data.Count, range, _parameters, start))
        {
            _search.Fit(start, estimate, ParameterSearch.Thorough);
            for (int attempt = 0; attempt < Restarts; attempt++)
            {
                _search.Restart(start, estimate, ParameterSearch.Thorough, attempt);
            }
        }

        return (estimate, range);
    }

    private (Estimate, Interval[]) SelectRange()
    {
        foreach (double value in _sites.Values())
        {
            Check.That(double.IsFinite(value) || !_interest.Contains(value), "values", $"A value of {value} lies in the range of interest {_interest}, where no model can predict it.");
        }

        var ranges = new NestedRanges(_interest, FiniteKeys(value => NestedRanges.Key(_interest, value)), _options.Candidates);
        var memory = new SelectionMemory(ranges.Count, _parameterCount, _sites.Count);
        var selector = new RangeSelector(_likelihood, _search, _budget, _data, ranges.Count, _sites.Count);
        selector.Select(ranges, _parameters, _options.Search, memory);
        selector.Refine(_options.Search, _options.Search == RangeSearch.Exhaustive ? Restarts : SelectionRestarts);
        return (selector.Best, ranges.Range(memory.Choice, new Interval[2]).ToArray());
    }

    private FitSummary Summarize(Estimate estimate, Interval[] range)
    {
        ValueScaling scaling = estimate.Scaling;
        Constraints constraints = _likelihood.Constraints;
        constraints.Set(_data.Values, range, _parameters.Mean);
        var rowOf = new int[_data.Count];
        for (int row = 0; row < _data.Count; row++)
        {
            rowOf[_data.SiteOf[row]] = row;
        }

        IReadOnlyList<double> ByObservation(Func<int, double> byRow) => [.. _siteOf.Select(site => byRow(rowOf[site]))];

        // With noise, a replicate keeps its own value unless its site is relaxed, and varies more than its site's mean does.
        double noiseSd = _parameters.NoiseSd ?? 0;
        double ShareOf(int i) => _variances.Length > 0 && _variances[i] >= 0 ? _variances[i] / (noiseSd * noiseSd) : 1;
        double OwnNoise(int i) => noiseSd * Math.Sqrt(Math.Max(0, ShareOf(i) - _data.NoiseShares[rowOf[_siteOf[i]]]));
        bool IsKept(int i) => noiseSd > 0 && Math.Abs(_values[i]) <= Limits.LargestValue && !Constraints.IsRelaxed(_data.Values[rowOf[_siteOf[i]]], range);
        IReadOnlyList<double> relaxed = ByObservation(row => Math.Clamp(scaling.ToUser(estimate.Relaxed[row]), constraints[row].Lower, constraints[row].Upper));

        var summary = new FitSummary
        {
            Nll = estimate.Nll + (_data.Count * Math.Log(scaling.Scale)) + (noiseSd > 0 ? _data.ReplicatesOf(_data.Count).Nll(noiseSd) : 0),
            Mean = scaling.ToUser(estimate.Mean),
            Sd = estimate.Sd * scaling.Scale,
            Rho = [.. _options.Rho ?? _box.RhoToUser(estimate.InverseRho)],
            Nu = estimate.Nu,
            NoiseSd = noiseSd,
            Nugget = estimate.Nugget,
            RelaxationRange = [.. range],
            RangeOfInterest = _interest,
            LooTcrps = RangeSelector.Score(estimate, _data.Values, _interest),
            RelaxedValues = [.. relaxed.Select((value, i) => IsKept(i) ? _values[i] : value)],
            LooMean = ByObservation(row => scaling.ToUser(estimate.LeaveOneOutMean[row])),
            LooSd = [.. _siteOf.Select((site, i) => double.Hypot(estimate.LeaveOneOutSd[rowOf[site]] * scaling.Scale, OwnNoise(i)))],
            ConflictingReplicates = _sites.Conflicts,
            LikelihoodEvaluations = _budget.Evaluations,
            Backend = _engine.Backend,
            VectorBits = _engine.VectorBits,
        };
        Check.That(summary.Sd > 0 && double.IsFinite(summary.Sd), "values", $"The values are too large or too small for their variance to be represented: rescale them.");
        return summary;
    }

    private Interval BestValues() => _options.Maximize
        ? new(-NestedRanges.Threshold(FiniteKeys(value => -value), _options.Quantile), double.PositiveInfinity)
        : new(double.NegativeInfinity, NestedRanges.Threshold(FiniteKeys(value => value), _options.Quantile));

    private WarmStart NewStart() => new(_parameterCount, _sites.Count);

    private double[] FiniteKeys(Func<double, double> key) => [.. _sites.Values().ToArray().Where(double.IsFinite).Select(key).Order()];

    private void Order(Func<double, double> key) => _data.Load(_sites, [.. Enumerable.Range(0, _sites.Count).OrderBy(site => key(_sites.Values()[site]))]);
}
