using ReGP.Acquisition;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Sequential;

/// <summary>All of a run that is sized by its capacity, and the questions that need a model.</summary>
internal sealed class Workspace
{
    /// <summary>What a scout must gain, as a share of the process's deviation or, if that is less, of the best value's depth below its mean.</summary>
    private const double ScoutMargin = 0.1;

    private readonly Setup _setup;
    private readonly WorkBudget _budget;
    private readonly Surrogate _surrogate;
    private readonly PredictionBatch _batch;
    private readonly Maximizer _maximizer;
    private readonly Anywhere _anywhere;
    private readonly Rng _queryRng = new(0);
    private readonly double? _beta;

    // Queries refit on a copy of the memory, so that asking them never changes a later suggestion.
    private readonly ModelMemory _queryMemory;

    // The number of observations for which the surrogate holds a query's fit, or -1.
    private int _queryCount = -1;

    public Workspace(Setup setup, Engine engine, WorkBudget budget, int capacity)
    {
        (_setup, _budget) = (setup, budget);
        History = new History(setup, capacity);
        (Memory, _queryMemory) = (new ModelMemory(setup, capacity), new ModelMemory(setup, capacity));
        _surrogate = new Surrogate(setup, engine, History, budget);
        _batch = new PredictionBatch(engine, capacity, setup.Space.FreeDimension);
        _maximizer = new Maximizer(_surrogate.Posterior, _batch, budget, setup.Space.FreeDimension);
        _anywhere = new Anywhere(setup.Space);
        _beta = setup.Options is OptimizerOptions { Criterion: Criterion.Ucb } options ? -Normal.Quantile(options.UcbQuantile) : null;
    }

    public History History { get; }

    public ModelMemory Memory { get; }

    /// <summary>Refits and maximizes the criterion. Unless the outcome says so, no point was written.</summary>
    public StepSummary Suggest(Rng rng, StepSummary step, Span<double> unit)
    {
        _queryCount = -1;
        if (!_surrogate.Fit(Memory, forSuggestion: true))
        {
            return step;
        }

        History.UpdateExclusions();
        Estimate estimate = _surrogate.Estimate;
        double margin = _surrogate.Turn.Scouts ? ScoutMargin * Math.Min(1, Math.Abs(_surrogate.Incumbent)) : 0;
        Utility utility = _setup.Level is double level ? Utility.Straddle(estimate.Standardize(level))
            : _beta is double beta ? Utility.LowerBound(beta)
            : Utility.LogImprovement(Math.Min(_surrogate.Incumbent, BestPendingMean()) - margin, _setup.IsNoisy ? Math.Sqrt(estimate.NoiseRatio) : 0);
        bool found = _maximizer.Maximize(utility, _surrogate.Data.Points, favourBest: _setup.Level is null && !_setup.IsNoisy, History, rng, unit);
        return step with
        {
            Outcome = found ? StepOutcome.Model : step.Outcome,
            Cuts = (_budget.CutFit ? StepCuts.Fit : 0) | (_budget.CutSearch ? StepCuts.RangeSearch : 0)
                | (_maximizer.WasCut ? StepCuts.Maximization : 0) | (_surrogate.Data.Count < History.Sites.Count ? StepCuts.Observations : 0),
            LikelihoodEvaluations = _budget.Evaluations,
            Unrelaxed = _setup.Orient(_surrogate.Unrelaxed),
            NoiseVariance = _setup.Options.NoiseVariance ?? (Memory.NoiseSd * Memory.NoiseSd),
            Strategy = _surrogate.Turn.Strategy,
            Nugget = estimate.Nugget,
        };
    }

    /// <summary>Makes the surrogate a model of all the values as they are. False if they do not determine one yet.</summary>
    public bool FitForQueries()
    {
        _budget.Start(null, null);
        if (_queryCount != History.Count)
        {
            _queryMemory.CopyFrom(Memory);
            _queryCount = _surrogate.Fit(_queryMemory, forSuggestion: false) ? History.Count : -1;
        }

        return _queryCount >= 0;
    }

    /// <summary>After <see cref="FitForQueries"/>: predicts in the user's units.</summary>
    public void Predict(ReadOnlySpan<double> points, Span<double> mean, Span<double> sd)
    {
        Estimate estimate = _surrogate.Estimate;
        new UserPrediction(_surrogate.Posterior, _setup.Space, _setup.Sign * estimate.ToUser(0), _setup.Sign * estimate.Sd * estimate.Scaling.Scale)
            .Predict(points, _batch, mean, sd);
    }

    /// <summary>After <see cref="FitForQueries"/>: writes the minimizer of the posterior mean.</summary>
    public bool MinimizeMean(Span<double> unit)
    {
        _queryRng.State = 0;
        return _maximizer.Maximize(Utility.LowerBound(0), _surrogate.Data.Points, favourBest: false, _anywhere, _queryRng, unit);
    }

    /// <summary>Pending points count as having come out at their mean, so an improvement that they promise is already made.</summary>
    private double BestPendingMean()
    {
        double best = double.PositiveInfinity;
        for (int first = 0; first < History.PendingCount; first += PredictionBatch.Size)
        {
            int count = Math.Min(PredictionBatch.Size, History.PendingCount - first);
            for (int i = 0; i < count; i++)
            {
                _surrogate.Posterior.Enqueue(History.PendingUnit(first + i), _batch);
            }

            _surrogate.Posterior.Predict(_batch);
            foreach (double mean in _batch.Mean.AsSpan(0, count))
            {
                best = Math.Min(best, mean);
            }
        }

        return best;
    }

    /// <summary>The whole space: a recommendation may be a point that was already evaluated.</summary>
    private sealed class Anywhere(SearchSpace space) : IDomain
    {
        public ReadOnlySpan<double> Spacing => space.Spacing;

        public void Snap(Span<double> point) => space.Snap(point);

        public bool Admits(ReadOnlySpan<double> point) => true;
    }
}
