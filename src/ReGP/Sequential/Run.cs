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

    private readonly WorkBudget _budget;

    public Run(Setup setup)
    {
        Setup = setup;
        _budget = new WorkBudget(setup.Options.Clock, setup.Space.FreeDimension);
        Rng = new Rng(setup.Seed);
        Workspace = new Workspace(setup, _budget, setup.Options.Capacity);
    }

    public Setup Setup { get; private set; }

    public Rng Rng { get; }

    public Workspace Workspace { get; private set; }

    public History History => Workspace.History;

    /// <summary>Those of the last ask, which hold for queries too. A snapshot does not keep them.</summary>
    public AskLimits Limits { get; set; }

    public StepSummary Ask(AskLimits limits, Span<double> point)
    {
        Limits = limits;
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

    public void Tell(ReadOnlySpan<double> point, ReadOnlySpan<double> outputs, ReadOnlySpan<double> variances)
    {
        double breach = Setup.Region.Breach(point);
        foreach (double variance in variances)
        {
            if (variance > 0 && !Setup.Problem.IsNoisy)
            {
                DeclareNoise();
            }
        }

        Source? source = History.RemovePending(point);
        if (source is null)
        {
            MakeRoom();
        }

        Workspace.Add(point, outputs, variances, source ?? Source.User, breach);
    }

    /// <summary>Makes room for more points. If that cannot be allocated, the run is as it was.</summary>
    public void EnsureCapacity(int capacity)
    {
        if (capacity <= History.Capacity)
        {
            return;
        }

        if (Workspace.IsFullSize)
        {
            History.Grow(capacity);
            return;
        }

        Workspace larger = CopyData(Setup, capacity);
        foreach (((_, ICache from), (_, ICache to)) in Workspace.Caches.Zip(larger.Caches))
        {
            var reader = new StateReader(StateWriter.Capture(from.Save));
            to.Restore(ref reader);
        }

        MoveTo(larger);
    }

    /// <summary>Goes on as a run whose noise is to be estimated, which learns all anew from the data.</summary>
    private void DeclareNoise()
    {
        var noisy = new Setup(Setup.Space.Variables, Setup.Options with { NoiseVariance = null }, Setup.Goal.Level);
        MoveTo(CopyData(noisy, History.Capacity));
        Setup = noisy;
    }

    private Workspace CopyData(Setup setup, int capacity)
    {
        var copy = new Workspace(setup, _budget, capacity);
        for (int i = 0; i < History.Told.Count; i++)
        {
            copy.Reinstate(History.Told.Point(i), History.OutputsOf(i), History.VariancesOf(i), History.SiteOf(i));
        }

        for (int i = 0; i < History.Pending.Count; i++)
        {
            copy.History.Pending.Add(History.Pending.Point(i));
        }

        copy.History.RestoreForgotten(History.Forgotten);
        return copy;
    }

    private void MoveTo(Workspace workspace)
    {
        Workspace.Engine.ReleaseMatrices();
        Workspace = workspace;
    }

    private void MakeRoom()
    {
        int size = History.Size;
        if (size < History.Capacity)
        {
            return;
        }

        if (Setup.Options.Forgetting == Forgetting.Nothing)
        {
            Check.State(size < ReGP.Limits.MaxObservations, $"The run holds {size} observations and pending points, which is the limit. Turn forgetting on for an endless run.");
            EnsureCapacity(Math.Min(size + Math.Max(LeastGrowth, size / 2), ReGP.Limits.MaxObservations));
            return;
        }

        Check.State(History.Told.Count > 1, $"The capacity of {size} is taken up by pending points: tell or abandon one first.");
        Workspace.Forget(Setup.Options.Forgetting);
    }

    private StepSummary Summarize(Suggestion? suggestion)
    {
        var step = new StepSummary
        {
            Outcome = suggestion is null ? StepOutcome.Exhausted : StepOutcome.SpaceFilling,
            LikelihoodEvaluations = _budget.Evaluations,
            Unrelaxed = Interval.Everything,
            ConflictingReplicates = History.Sites.Conflicts,
            Backend = Workspace.Engine.Backend,
            VectorBits = Workspace.Engine.VectorBits,
        };
        if (suggestion is not { Fit: FitReport fit, IsLocal: bool isLocal })
        {
            return step;
        }

        double noiseSd = Workspace.NoiseSd ?? fit.NoiseSd;

        static StepCuts If(bool wasCut, StepCuts cut) => wasCut ? cut : StepCuts.None;

        return step with
        {
            Outcome = StepOutcome.Model,
            Cuts = If(_budget.CutFit, StepCuts.Fit) | If(_budget.CutSearch, StepCuts.RangeSearch)
                | If(_budget.CutMaximization, StepCuts.Maximization) | If(fit.CutObservations, StepCuts.Observations),
            Unrelaxed = Setup.Goal.Orient(fit.Unrelaxed),
            NoiseVariance = Setup.Options.NoiseVariance ?? (noiseSd * noiseSd),
            Strategy = fit.Strategy,
            IsLocal = isLocal,
            Nugget = fit.Nugget,
        };
    }
}
