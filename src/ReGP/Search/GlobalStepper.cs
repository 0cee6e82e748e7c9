using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates;
using ReGP.Surrogates.Local;

namespace ReGP.Search;

/// <summary>One step on models of the whole box: fit them, and maximize the acquisition with one population near the best sites and one all over.</summary>
internal sealed class GlobalStepper(
    Problem problem, Sites sites, Standings standings, SpreadSet? spread, GlobalSurrogate global, LocalModels models, StepAcquisition acquisition, Maximizer maximizer)
{
    private readonly Population _near = new(problem.Space, sites);
    private readonly Population _far = new(problem.Space, sites);
    private readonly int[] _seeds = new int[sites.Capacity];
    private readonly int _batches = 2 + (Math.Min(problem.Dimension, 30) / 3);
    private readonly Triangle _identity = Triangle.Identity(problem.Dimension);

    /// <summary>What the local kind of model has learnt at the scale of the box.</summary>
    public LocalMemories Memories { get; } = new(problem);

    /// <summary>The paper's step, on its model of the objective. Any limit and any failure is one more term.</summary>
    public Suggestion? Step(IWorkingSet rows, Treatment treatment, Aim aim, Rng rng, Span<double> unit)
    {
        if (!global.FitForStep(rows, treatment))
        {
            return null;
        }

        _ = FitLocalKind(withObjectives: false);
        acquisition.PoseGlobal(aim);
        return Maximize(rows.Grain, rng, unit) ? new Suggestion(global.Report) : null;
    }

    /// <summary>A step on the local kind of model for every output, which costs less than the paper's and serves several objectives.</summary>
    public Suggestion? StepOnAllOutputs(Aim aim, Rng rng, Span<double> unit)
    {
        if (!FitLocalKind(withObjectives: true))
        {
            return null;
        }

        acquisition.PoseLocal(aim);
        _near.Spread([], problem.Space.Grain, batches: 1, generations: 0);
        _near.Surround(standings.Front.Members, favoursFirst: false);
        _far.Spread([], problem.Space.Grain, batches: 1, generations: 0);
        return maximizer.Maximize(rng, unit, _near, _far) ? new Suggestion(models.Report) : null;
    }

    /// <summary>Writes the point at which the mean of the paper's model, as it was last fitted, is least.</summary>
    public bool MinimizeMean(Rng rng, Span<double> unit)
    {
        models.Clear();
        acquisition.PoseGlobal(new Aim(Optimism: 0));
        return Maximize(grain: 0, rng, unit);
    }

    private bool Maximize(double grain, Rng rng, Span<double> unit)
    {
        ReadOnlySpan<double> inverseRho = global.Posterior.InverseRho;

        // A population climbs the ridges that it starts on. With few points it would refine one part of a level's boundary for ever.
        bool hasRidges = problem.Goal.Level is not null;

        // Where all that is finer than a grain is left to a local search, one batch and its polishing do as well.
        (int batches, int generations) = grain > 0 ? (1, 0) : (_batches, _batches);
        _near.Spread(inverseRho, grain, batches, generations);
        _near.Surround(GoodRows(), favoursFirst: !hasRidges && !problem.IsNoisy);
        _far.Spread(inverseRho, grain, batches + (hasRidges ? Tuning.RidgeBatches : 0), generations);
        return maximizer.Maximize(rng, unit, _near, _far);
    }

    /// <summary>The paper's strategies have no spread set, and go by their one model alone.</summary>
    private bool FitLocalKind(bool withObjectives)
    {
        if (spread is null)
        {
            return false;
        }

        ReadOnlySpan<int> rows = spread.Choose(models.AffordableRows(Math.Min(spread.Count, Tuning.MostRowsOfEachOutput)));
        bool canLead = models.Fit(rows, standings.Best.GetValueOrDefault(), Memories, models.IsTurnToLearn(rows.Length), withObjectives);
        models.FitFailure(rows, _identity);
        return canLead;
    }

    /// <summary>The best quarter of the model's feasible rows, and at least four.</summary>
    private ReadOnlySpan<int> GoodRows()
    {
        int count = 0;
        foreach (int site in global.Data.SiteOf)
        {
            if (standings[site].IsFeasible)
            {
                _seeds[count++] = site;
            }
        }

        return _seeds.AsSpan(0, Math.Min(count, Math.Max(4, count / 4)));
    }
}
