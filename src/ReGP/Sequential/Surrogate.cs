using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Selection;

namespace ReGP.Sequential;

/// <summary>The model of a run: refitted in place at each step, in the way that the strategy says.</summary>
internal sealed class Surrogate
{
    /// <summary>The steps between cold restarts. It is prime, so that they reach every turn of a cycle.</summary>
    private const int RestartPeriod = 11;

    private readonly Setup _setup;
    private readonly History _history;
    private readonly WorkBudget _budget;
    private readonly Ranking _ranking;
    private readonly InterestHeuristics _heuristics;
    private readonly AutoSchedule _schedule;
    private readonly Likelihood _likelihood;
    private readonly ParameterSearch _search;
    private readonly RangeSelector _selector;
    private readonly NoiseEstimator _noise;
    private readonly Estimate _plain;
    private readonly double[] _standardized;

    public Surrogate(Setup setup, Engine engine, History history, WorkBudget budget)
    {
        int capacity = history.Capacity, dimension = setup.Space.FreeDimension;
        (_setup, _history, _budget) = (setup, history, budget);
        _ranking = new Ranking(setup, history.Sites, capacity);
        _heuristics = new InterestHeuristics(setup, history.Sites, capacity);
        _schedule = new AutoSchedule(setup, history.Sites, capacity);
        Data = new TrainingSet(engine, capacity, dimension);
        _likelihood = new Likelihood(engine, capacity, dimension, setup.Options.QpSolver);
        _search = new ParameterSearch(_likelihood, budget, setup.SmoothingParameters.Count);
        _selector = new RangeSelector(_likelihood, _search, budget, Data, setup.Options.Candidates, capacity);
        _noise = new NoiseEstimator(_likelihood, _search, capacity, dimension);
        Estimate = _plain = new Estimate(capacity, dimension);
        _standardized = new double[capacity];
        Posterior = new Posterior(engine, capacity, dimension, _likelihood.Factor);
    }

    /// <summary>The rows of the last fit, the most promising first.</summary>
    public TrainingSet Data { get; }

    public Turn Turn { get; private set; }

    public Estimate Estimate { get; private set; }

    public Posterior Posterior { get; }

    /// <summary>The oriented values that the last fit did not relax.</summary>
    public Interval Unrelaxed { get; private set; }

    /// <summary>The lowest posterior mean at an observation, standardized: without noise, the best value.</summary>
    public double Incumbent { get; private set; }

    /// <summary>
    /// Refits, and advances the memory. A fit for a suggestion may transform the values and takes account of pending
    /// points; any other predicts the values as they are. False if the data do not determine a model yet.
    /// </summary>
    public bool Fit(ModelMemory memory, bool forSuggestion)
    {
        _ranking.Update();
        ReadOnlySpan<double> keys = _ranking.Keys;
        if (_history.Sites.Count < 3 || keys.IsEmpty)
        {
            return false;
        }

        int pending = forSuggestion ? _history.PendingCount : 0;
        int rows = _budget.AffordableOrder(least: (2 * _setup.Space.FreeDimension) + 12, most: _history.Sites.Count);
        int finiteCount = _ranking.Load(rows, Data);
        Span<double> finite = Data.Values[..finiteCount];
        if (Sample.IndexOfOther(finite) == 0)
        {
            return false;
        }

        Turn = (_setup.Strategy, forSuggestion) switch
        {
            (Strategy.Auto, true) => _schedule.Choose(Data, keys[^1], _history.Count + pending),
            (Strategy.Auto, false) => new Turn(Strategy.Concentration),
            (Strategy.Clipped or Strategy.Power, false) => new Turn(Strategy.None),
            _ => new Turn(_setup.Strategy),
        };
        int step = memory.Steps++;
        int? restart = step % RestartPeriod == RestartPeriod - 1 ? step / RestartPeriod : null;
        bool relaxes = Turn.Strategy is Strategy.Constant or Strategy.Concentration or Strategy.Spatial;
        Interval interest = relaxes ? _heuristics.Choose(keys, memory) : Interval.Everything;
        Parameters parameters = _setup.Parameters;
        if (parameters.NoiseSd is null)
        {
            memory.NoiseSd = _noise.Estimate(Data, interest, parameters, memory.Noise, ParameterSearch.Quick, restart);
            parameters = parameters with { NoiseSd = memory.NoiseSd };
        }

        if (relaxes)
        {
            var ranges = new NestedRanges(interest, keys, _setup.Options.Candidates);
            _selector.Select(ranges, parameters, _setup.Options.Search, memory.Ranges);
            (Estimate, Unrelaxed) = (_selector.Best, ranges.Kept(memory.Ranges.Choice));
        }
        else
        {
            FitPlain(finite, parameters, memory, restart);
        }

        if (Estimate.Exists)
        {
            Condition(memory, pending);
        }

        return Estimate.Exists;
    }

    private void FitPlain(Span<double> finite, Parameters parameters, ModelMemory memory, int? restart)
    {
        WarmStart start = Turn.Smooths ? memory.Noise : Turn.Strategy == Strategy.None ? memory.Plain : memory.Transformed;
        parameters = Turn.Smooths ? _setup.SmoothingParameters : parameters;
        if (Turn.Strategy == Strategy.Clipped)
        {
            Transforms.Clip(finite);
        }
        else if (Turn.Strategy == Strategy.Power)
        {
            Transforms.BoxCox(finite);
        }

        (Estimate, Unrelaxed, _plain.Nll) = (_plain, Interval.Everything, double.PositiveInfinity);
        if (_likelihood.Pose(Data, Data.Count, [], parameters, start))
        {
            _search.Fit(start, _plain, ParameterSearch.Quick);
            if (restart is int attempt)
            {
                _search.Restart(start, _plain, ParameterSearch.Quick, attempt);
            }
        }
    }

    private void Condition(ModelMemory memory, int pending)
    {
        int rows = Data.Count;
        for (int i = 0; i < rows; i++)
        {
            _standardized[i] = (Estimate.Relaxed[i] - Estimate.Mean) / Estimate.Sd;
        }

        for (int i = 0; i < pending; i++)
        {
            Data.Points.Add(_history.PendingUnit(i));
        }

        Posterior.Condition(Data.Points, _standardized.AsSpan(0, rows), Estimate.InverseRho, Estimate.Nu, Estimate.NoiseRatio);
        Data.Points.Count = rows;
        Incumbent = double.PositiveInfinity;
        for (int i = 0; i < rows; i++)
        {
            double mean = _standardized[i] - (Estimate.NoiseRatio * Posterior.Weights[i]);
            Incumbent = Math.Min(Incumbent, mean);
            if (_setup.IsNoisy)
            {
                memory.Smoothed[Data.SiteOf[i]] = Estimate.ToUser(mean);
            }
        }
    }
}
