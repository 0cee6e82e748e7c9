using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Selection;

namespace ReGP.Surrogates;

/// <summary>The paper's model of the first output over the whole box, refitted in place under any <see cref="Treatment"/>.</summary>
internal sealed class GlobalSurrogate : ISurrogate
{
    /// <summary>The steps between cold restarts. It is prime, so that they reach every treatment of a run that takes turns.</summary>
    private const int RestartPeriod = 11;

    /// <summary>The rounds between those in which even a large model compares two ranges. It is odd, so that they look both ways in turn.</summary>
    private const int ComparisonPeriod = 3;

    /// <summary>The fewest evaluations in a step's <see cref="WorkBudget.Ration"/> under noise, whose estimate is a second fit.</summary>
    private const int NoisyRation = 4;

    private readonly ModelSettings _settings;
    private readonly Problem _problem;
    private readonly History _history;
    private readonly Standings _standings;
    private readonly Ranking _ranking;
    private readonly WorkBudget _budget;
    private readonly InterestHeuristics _heuristics;
    private readonly Likelihood _likelihood;
    private readonly ParameterSearch _search;
    private readonly RangeSelector _selector;
    private readonly NoiseEstimator _noise;
    private readonly Estimate _plain;
    private readonly double[] _standardized;
    private readonly double[] _scaled;
    private readonly double[] _unwanted;

    // Queries refit on a copy of the memory, so that asking them never changes a later suggestion.
    private readonly ModelMemory _queryMemory;

    // The version of the history for which this holds a query's fit, or -1.
    private long _queryVersion = -1;

    public GlobalSurrogate(ModelSettings settings, Engine engine, Problem problem, History history, Ranking ranking, Standings standings, WorkBudget budget)
    {
        int capacity = history.Sites.Capacity;
        int dimension = settings.Dimension;
        _settings = settings;
        _problem = problem;
        _history = history;
        _standings = standings;
        _ranking = ranking;
        _budget = budget;
        _heuristics = new InterestHeuristics(settings, history.Sites, ranking, budget);
        Data = new TrainingSet(engine, capacity, dimension);
        _likelihood = new Likelihood(engine, capacity, dimension, settings.QpSolver);
        _search = new ParameterSearch(_likelihood, budget, settings.SmoothingParameters.Count);
        _selector = new RangeSelector(_likelihood, _search, budget, Data, settings.Candidates, capacity);
        _noise = new NoiseEstimator(_likelihood, _search, capacity, dimension);
        _plain = new Estimate(capacity, dimension);
        _standardized = new double[capacity];
        _scaled = new double[dimension];
        _unwanted = new double[dimension];
        _queryMemory = new ModelMemory(settings, history.Sites);
        Memory = new ModelMemory(settings, history.Sites);
        Estimate = _plain;
        Posterior = new Posterior(engine, capacity, dimension, _likelihood.Factor);
        Batch = new PredictionBatch(engine, capacity, dimension);
        history.Sites.Vacated += Memory.Vacate;
        history.Sites.Vacated += _queryMemory.Vacate;
    }

    public ModelMemory Memory { get; }

    /// <summary>The rows of the last fit, the most promising first.</summary>
    public TrainingSet Data { get; }

    public Estimate Estimate { get; private set; }

    public Posterior Posterior { get; }

    /// <summary>The scratch space of its predictions.</summary>
    public PredictionBatch Batch { get; }

    public FitReport Report { get; private set; }

    /// <summary>The lowest posterior mean at a feasible row or, if there is none, the highest at any. Without noise it is the best value, standardized.</summary>
    public double Incumbent { get; private set; }

    /// <summary>Refits on the ranking as it stands, with the pending points, and advances the memory. False if the data do not determine a model yet.</summary>
    public bool FitForStep(IWorkingSet workingSet, Treatment treatment)
    {
        _queryVersion = -1;
        if (!_settings.IsAuto)
        {
            return Fit(workingSet, treatment, Memory, _history.Pending.Count);
        }

        // One evaluation a step keeps a search going, and a second now and then compares two ranges.
        int least = _problem.IsNoisy ? NoisyRation : treatment.Relaxes && Memory.Ranges.Round % ComparisonPeriod == 0 ? 2 : 1;
        using WorkBudget.Ration ration = _budget.Rationed(workingSet.Count, least);
        return Fit(workingSet, treatment, Memory, _history.Pending.Count);
    }

    /// <summary>Becomes a model of all the values as they are, with no effect on later steps. False if they do not determine one yet.</summary>
    public bool FitForQueries(IWorkingSet workingSet)
    {
        if (_queryVersion != _history.Version)
        {
            bool transforms = _settings.Strategy is Strategy.Clipped or Strategy.Power;
            _standings.Update();

            // A fit that is cut short is resumed by the next query, as a step's is by the next step.
            if (!_budget.IsLimited || _queryMemory.Steps == 0)
            {
                _queryMemory.CopyFrom(Memory);
            }

            bool fitted = Fit(workingSet, new Treatment(transforms ? Strategy.None : _settings.Strategy), _queryMemory, pending: 0);
            _queryVersion = fitted ? _history.Version : -1;
        }

        return _queryVersion >= 0;
    }

    public void Predict(ReadOnlySpan<double> points, Span<double> means, Span<double> sds)
    {
        for (int i = 0; i < means.Length; i++)
        {
            Posterior.Enqueue(points.Slice(i * _scaled.Length, _scaled.Length), Batch);
        }

        Posterior.Predict(Batch);
        Batch.Mean.AsSpan(0, means.Length).CopyTo(means);
        Batch.Sd.AsSpan(0, means.Length).CopyTo(sds);
    }

    public (double Mean, double Sd) Differentiate(ReadOnlySpan<double> point, Span<double> meanGradient, Span<double> sdGradient)
    {
        ReadOnlySpan<double> inverseRho = Posterior.InverseRho;
        Span<double> bySd = sdGradient.IsEmpty ? _unwanted : sdGradient;
        Vectors.Multiply(point, inverseRho, _scaled);
        (double mean, double sd) = Posterior.Differentiate(_scaled, Batch, meanGradient, bySd);
        Vectors.Multiply(inverseRho, meanGradient, meanGradient);
        Vectors.Multiply(inverseRho, bySd, bySd);
        return (mean, sdGradient.IsEmpty ? 0 : sd);
    }

    private bool Fit(IWorkingSet workingSet, Treatment treatment, ModelMemory memory, int pending)
    {
        if (_history.Sites.Count < 3 || _ranking.Keys.IsEmpty)
        {
            return false;
        }

        int wanted = workingSet.Count;
        int rows = _budget.AffordableOrder(wanted);
        Span<double> finite = Load(workingSet.Choose(rows));
        if (Sample.IndexOfOther(finite) == 0)
        {
            return false;
        }

        int step = memory.CountStep();
        int? restart = step % RestartPeriod == RestartPeriod - 1 ? step / RestartPeriod : null;
        Interval interest = treatment.Relaxes ? _heuristics.Choose(treatment.Strategy, FromBestFeasible(workingSet.Keys), memory) : Interval.Everything;
        Parameters parameters = _settings.Parameters;
        if (parameters.NoiseSd is null)
        {
            memory.NoiseSd = _history.Sites.KnownNoiseSd() ?? _noise.Estimate(Data, interest, parameters, memory.Noise, ParameterSearch.Quick, restart);
            parameters = parameters with { NoiseSd = memory.NoiseSd };
        }

        Interval unrelaxed = Interval.Everything;
        if (treatment.Relaxes)
        {
            unrelaxed = FitRelaxed(new NestedRanges(interest, workingSet.Keys, _settings.Candidates), parameters, memory.Ranges);
        }
        else
        {
            Transforms.Apply(treatment.Strategy, finite);
            FitPlain(treatment.Smooths ? _settings.SmoothingParameters : parameters, StartOf(treatment, memory), restart);
        }

        if (!Estimate.Exists)
        {
            return false;
        }

        Condition(memory, pending);
        Report = new FitReport(treatment.Strategy, unrelaxed, memory.NoiseSd, Estimate.Nugget, CutObservations: rows < wanted);
        return true;
    }

    private static WarmStart StartOf(Treatment treatment, ModelMemory memory) => treatment switch
    {
        { Smooths: true } => memory.Noise,
        { Strategy: Strategy.None } => memory.Plain,
        _ => memory.Transformed,
    };

    /// <summary>Loads the rows, makes penalties infinite, and returns the other values, which come first.</summary>
    private Span<double> Load(ReadOnlySpan<int> sites)
    {
        Data.Load(_history.Sites, sites);
        int usable = sites.Length;
        while (usable > 0 && _ranking.HasFailed(sites[usable - 1]))
        {
            usable--;
            bool isBelow = Data.Values[usable] < _ranking.Goal.Level;
            Data.Values[usable] = isBelow ? double.NegativeInfinity : double.PositiveInfinity;
        }

        return Data.Values[..usable];
    }

    /// <summary>Lower values than the best feasible one would draw the range of interest below the value to beat.</summary>
    private ReadOnlySpan<double> FromBestFeasible(ReadOnlySpan<double> keys)
    {
        Merit best = _standings.Best is int site ? _standings[site] : Merit.Worst;
        int first = 0;
        while (best.IsFeasible && first < keys.Length && keys[first] < best.Value)
        {
            first++;
        }

        return _problem.Objectives == 1 && Sample.IndexOfOther(keys[first..]) > 0 ? keys[first..] : keys;
    }

    /// <summary>Returns the values that the chosen range does not relax.</summary>
    private Interval FitRelaxed(NestedRanges ranges, Parameters parameters, SelectionMemory memory)
    {
        _selector.Select(ranges, parameters, _settings.Search, memory);
        Estimate = _selector.Best;
        return ranges.Kept(memory.Choice);
    }

    private void FitPlain(Parameters parameters, WarmStart start, int? restart)
    {
        Estimate = _plain;
        _plain.Nll = double.PositiveInfinity;
        if (!_likelihood.Pose(Data, Data.Count, [], parameters, start))
        {
            return;
        }

        _search.Fit(start, _plain, ParameterSearch.Quick);
        if (restart is int attempt)
        {
            _search.Restart(start, _plain, ParameterSearch.Quick, attempt);
        }
    }

    private void Condition(ModelMemory memory, int pending)
    {
        int rows = Data.Count;
        for (int i = 0; i < rows; i++)
        {
            _standardized[i] = (Estimate.Relaxed[i] - Estimate.Mean) / Estimate.Sd;
        }

        ReadOnlySpan<double> shares = Data.NoiseShares;

        // The latest, if there is no room for all.
        for (int i = Math.Max(0, rows + pending - _history.Sites.Capacity); i < pending; i++)
        {
            Data.Points.Add(_history.Pending.Unit(i));
        }

        if (Data.Count == rows && _likelihood.Recorded == Estimate)
        {
            Posterior.ConditionFactored(Data.Points, _standardized.AsSpan(0, rows), Estimate.InverseRho, Estimate.Nu);
        }
        else
        {
            Posterior.Condition(Data.Points, _standardized.AsSpan(0, rows), Estimate.InverseRho, Estimate.Nu, Estimate.NoiseRatio, shares);
        }

        Data.Points.Count = rows;
        Incumbent = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        for (int i = 0; i < rows; i++)
        {
            double mean = _standardized[i] - (Estimate.NoiseRatio * shares[i] * Posterior.Weights[i]);
            Incumbent = _standings[Data.SiteOf[i]].IsFeasible ? Math.Min(Incumbent, mean) : Incumbent;
            highest = Math.Max(highest, mean);
            if (_problem.IsNoisy)
            {
                memory.Smoothed[Data.SiteOf[i]] = Estimate.ToUser(mean);
            }
        }

        Incumbent = Math.Min(Incumbent, highest);
    }
}
