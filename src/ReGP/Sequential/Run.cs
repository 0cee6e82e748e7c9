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
    private readonly double[] _last;
    private bool _hasLast;

    public Run(Setup setup)
    {
        Setup = setup;
        _budget = new WorkBudget(setup.Options.Clock, setup.Space.FreeDimension);
        _last = new double[setup.Space.Dimension];
        Rng = new Rng(setup.Seed);
        Workspace = new Workspace(setup, _budget, setup.Options.Capacity);
    }

    public Setup Setup { get; private set; }

    public Rng Rng { get; }

    public Workspace Workspace { get; private set; }

    public History History => Workspace.History;

    /// <summary>Those of the last ask, which hold for queries too. A snapshot does not keep them.</summary>
    public AskLimits Limits { get; set; }

    /// <summary>Where the plant is: the last point that was asked for, or told unasked. Empty if there is none.</summary>
    public ReadOnlySpan<double> Last
    {
        get => _hasLast ? _last : [];
        set
        {
            value.CopyTo(_last);
            _hasLast = !value.IsEmpty;
        }
    }

    public StepSummary Ask(AskLimits limits, Span<double> point)
    {
        Limits = limits;
        _budget.Start(limits.Time, limits.Evaluations);
        Workspace.CheckReady();
        MakeRoom();
        Span<double> unit = stackalloc double[Setup.Space.FreeDimension];
        try
        {
            Suggestion? suggestion = Workspace.Suggest(Last, Rng, unit);
            if (suggestion is Suggestion { Source: Source source })
            {
                Setup.Region.FromUnit(unit, point);
                AddPending(point, source);
            }

            return Summarize(suggestion);
        }
        finally
        {
            Setup.Space.Window.Open();
            _budget.Deadline.Finish();
        }
    }

    public void AddPending(ReadOnlySpan<double> point, Source source = Source.User)
    {
        History.Pending.Add(point, source);
        Last = point;
    }

    /// <summary>False if the point is not pending. If it was the last, the plant never went there.</summary>
    public bool Abandon(ReadOnlySpan<double> point)
    {
        if (History.RemovePending(point) is null)
        {
            return false;
        }

        Last = Setup.Space.IsRounding(point, Last) ? Newest() : Last;
        return true;
    }

    /// <summary>The newest pending point, or else the newest told. Empty if there is none.</summary>
    public ReadOnlySpan<double> Newest()
    {
        PointList points = History.Pending.Count > 0 ? History.Pending : History.Told;
        return points.Count > 0 ? points.Point(points.Count - 1) : [];
    }

    public void Tell(ReadOnlySpan<double> point, ReadOnlySpan<double> outputs, ReadOnlySpan<double> variances)
    {
        using Deadline.Telling timed = _budget.Deadline.TimeTell();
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
            Last = point;
        }

        Workspace.Add(point, outputs, variances, source ?? Source.User, breach);
    }

    /// <summary>Makes room for one more point, by growing or by forgetting.</summary>
    public void MakeRoom()
    {
        int size = History.Size;
        if (size < History.Capacity)
        {
            return;
        }

        if (Setup.Forgetting == Forgetting.Nothing)
        {
            Check.State(size < ReGP.Limits.MaxObservations, $"The run holds {size} observations and pending points, which is the limit. Turn forgetting on for an endless run.");
            EnsureCapacity(Math.Min(size + Math.Max(LeastGrowth, size / 2), ReGP.Limits.MaxObservations));
            return;
        }

        Check.State(History.Told.Count > 1, $"The capacity of {size} is taken up by pending points: tell or abandon one first.");
        Workspace.Forget(Setup.Forgetting);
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
        for (int j = 0; j < Setup.Space.Dimension; j++)
        {
            noisy.Space.Window.Hold(j, Setup.Space.Window.Held[j]);
        }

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

    private StepSummary Summarize(Suggestion? suggestion)
    {
        var step = new StepSummary
        {
            Outcome = suggestion is null ? StepOutcome.Exhausted : StepOutcome.SpaceFilling,
            LikelihoodEvaluations = _budget.Evaluations,
            IsRetreat = suggestion?.IsRetreat == true,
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
            NoiseVariance = Setup.Problem.NoiseVariance ?? (noiseSd * noiseSd),
            Strategy = fit.Strategy,
            IsLocal = isLocal,
            Nugget = fit.Nugget,
        };
    }
}
