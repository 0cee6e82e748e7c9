using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Search;
using ReGP.State;
using ReGP.Surrogates;

namespace ReGP.Sequential;

/// <summary>The ask/tell loop, on arguments that are already checked. Its properties are the whole state of a run.</summary>
internal sealed class Run
{
    /// <summary>A full workspace grows by half, and by at least this many points.</summary>
    private const int LeastGrowth = 16;

    private readonly Engine _engine;
    private readonly WorkBudget _budget;

    public Run(Setup setup)
    {
        Setup = setup;
        _engine = new Engine(setup.Options.Backend, setup.Options.VectorBits);
        _budget = new WorkBudget(setup.Options.Clock, setup.Space.FreeDimension);
        Rng = new Rng(setup.Seed);
        Workspace = new Workspace(setup, _engine, _budget, setup.Options.Capacity);
    }

    public Setup Setup { get; }

    public Rng Rng { get; }

    public Workspace Workspace { get; private set; }

    public History History => Workspace.History;

    public StepSummary Ask(AskLimits limits, Span<double> point)
    {
        _budget.Start(limits.Time, limits.Evaluations);
        MakeRoom();
        Span<double> unit = stackalloc double[Setup.Space.FreeDimension];
        Suggestion? suggestion = Workspace.Suggest(Rng, unit);
        if (suggestion is Suggestion { Source: Source source })
        {
            Setup.Space.FromUnit(unit, point);
            History.Pending.Add(point, source);
        }

        return Summarize(suggestion);
    }

    public void Tell(ReadOnlySpan<double> point, ReadOnlySpan<double> outputs)
    {
        double breach = Setup.Region.Breach(point);
        Source? source = History.RemovePending(point);
        if (source is null)
        {
            MakeRoom();
        }

        History.Add(point, outputs, source ?? Source.User, breach);
    }

    /// <summary>Moves to a larger workspace. If that cannot be allocated, the run is as it was.</summary>
    public void EnsureCapacity(int capacity)
    {
        if (capacity <= History.Capacity)
        {
            return;
        }

        using var learnt = new StateWriter();
        Workspace.Save(learnt);
        var reader = new StateReader(learnt.ToArray());
        var larger = new Workspace(Setup, _engine, _budget, capacity);
        larger.History.AddAll(History.Told.Points, History.Outputs, History.Pending.Points);
        larger.Restore(ref reader);
        Workspace = larger;
    }

    private void MakeRoom()
    {
        int size = History.Size;
        if (size == Limits.MaxObservations)
        {
            throw new InvalidOperationException($"The run holds {size} observations and pending points, which is the limit.");
        }

        if (size == History.Capacity)
        {
            EnsureCapacity(Math.Min(size + Math.Max(LeastGrowth, size / 2), Limits.MaxObservations));
        }
    }

    private StepSummary Summarize(Suggestion? suggestion)
    {
        var step = new StepSummary
        {
            Outcome = suggestion is null ? StepOutcome.Exhausted : StepOutcome.SpaceFilling,
            LikelihoodEvaluations = _budget.Evaluations,
            Unrelaxed = Interval.Everything,
            ConflictingReplicates = History.Sites.Conflicts,
            Backend = _engine.BackendFor(History.Sites.Count),
            VectorBits = _engine.VectorBits,
        };
        if (suggestion is not { Fit: FitReport fit, CutMaximization: bool cutMaximization })
        {
            return step;
        }

        static StepCuts If(bool wasCut, StepCuts cut) => wasCut ? cut : StepCuts.None;

        return step with
        {
            Outcome = StepOutcome.Model,
            Cuts = If(_budget.CutFit, StepCuts.Fit) | If(_budget.CutSearch, StepCuts.RangeSearch)
                | If(cutMaximization, StepCuts.Maximization) | If(fit.CutObservations, StepCuts.Observations),
            Unrelaxed = Setup.Goal.Orient(fit.Unrelaxed),
            NoiseVariance = Setup.Options.NoiseVariance ?? (fit.NoiseSd * fit.NoiseSd),
            Strategy = fit.Strategy,
            Nugget = fit.Nugget,
        };
    }
}
