using ReGP.Defaults;

namespace ReGP.Modeling;

/// <summary>
/// The time and the likelihood evaluations left in one step. An evaluation cannot be interrupted, so the budget
/// learns what one costs and grants only those that should end in time.
/// </summary>
internal sealed class WorkBudget(TimeProvider clock, int dimension)
{
    /// <summary>The share of the time that fitting may use. The rest maximizes the criterion, and absorbs misjudgements.</summary>
    private const double FitShare = 0.65;

    /// <summary>The cost of conditioning the final model, in evaluations.</summary>
    private const double Conditioning = 0.4;

    /// <summary>The share of the time after which a step does not turn to another model.</summary>
    private const double LatestStart = 0.4;

    /// <summary>Fewer rows than this would not make a model, however little time there is.</summary>
    private const int FewestRows = 16;

    /// <summary>The evaluations for which a model's size must leave time: enough to compare two ranges.</summary>
    private const double FewestEvaluations = 2.2;

    private int _rationEnd = int.MaxValue;
    private int _maxEvaluations = int.MaxValue;

    // Until the first measurement: a slow core.
    private double _ticksPerWork = 1e-10 * clock.TimestampFrequency;

    public Deadline Deadline { get; } = new(clock);

    /// <summary>The evaluations made since <see cref="Start"/>.</summary>
    public int Evaluations { get; private set; }

    /// <summary>Whether a parameter search stopped short for want of budget.</summary>
    public bool CutFit { get; set; }

    /// <summary>Whether a candidate range was skipped for want of budget.</summary>
    public bool CutSearch { get; set; }

    /// <summary>Whether the search of an acquisition stopped short for want of time.</summary>
    public bool CutMaximization { get; private set; }

    public bool IsLimited => Deadline.Exists || _maxEvaluations < int.MaxValue;

    /// <summary>The start of some work that is to be charged. Without a deadline the clock is not read.</summary>
    public long Now => Deadline.Exists ? Deadline.Now : 0;

    /// <inheritdoc cref="Deadline.Used"/>
    public double Used => Deadline.Used;

    public void Start(TimeSpan? time, int? maxEvaluations)
    {
        Deadline.Start(time);
        _maxEvaluations = maxEvaluations ?? int.MaxValue;
        (Evaluations, CutFit, CutSearch, CutMaximization) = (0, false, false, false);
    }

    /// <summary>Whether the search of an acquisition may go on, if it must stop at a share of the time.</summary>
    public bool HasTime(double until)
    {
        bool hasTime = !Deadline.Exists || Used < until;
        CutMaximization |= !hasTime;
        return hasTime;
    }

    /// <summary>The evaluations that may still be made, if each takes some multiple of the usual time, and that of some more is kept in reserve.</summary>
    public int EvaluationsLeft(int order, double reserve = 0, double effort = 1) => (int)Math.Clamp((Affordable(order, TicksToFit()) / effort) - reserve, 0, Math.Max(0, Math.Min(_maxEvaluations, _rationEnd) - Evaluations));

    /// <summary>How often there is time for some work that is worth a multiple of an evaluation.</summary>
    public int AffordableTimes(int order, double effort) => (int)Math.Clamp(Affordable(order, TicksToFit()) / effort, 0, int.MaxValue);

    /// <summary>Limits one fit of some rows until the result is disposed of, so that a long search is spread over the fits that resume it.</summary>
    public Ration Rationed(int order, int least)
    {
        _rationEnd = Evaluations + (int)Math.Max(least, Tuning.RationEvaluations * Work(Tuning.RationRows) / Work(order));
        return new Ration(this, order, CutFit, CutSearch);
    }

    /// <summary>Whether there is an evaluation left, and most of the time for fitting.</summary>
    public bool CanBeginFit => Evaluations < _maxEvaluations && Used < LatestStart;

    /// <summary>The most observations, up to a number, on which the fewest evaluations and some more fit.</summary>
    public int AffordableOrder(int most, double reserve = 0)
    {
        double ticks = TicksToFit();
        int order = most;
        while (order > FewestRows && Affordable(order, ticks) < FewestEvaluations + reserve)
        {
            order -= 1 + (order / 32);
        }

        return Math.Min(most, Math.Max(order, FewestRows));
    }

    /// <summary>Counts an evaluation without a gradient, whose duration says nothing of a whole one's.</summary>
    public void ChargeProbe() => Evaluations++;

    /// <summary>After a fit. Even one that learns nothing evaluates its likelihood, but only the first of a step counts.</summary>
    public void ChargeFit() => Evaluations = Math.Max(Evaluations, 1);

    /// <summary>Counts a whole evaluation, and learns from its duration.</summary>
    public void Charge(long startedAt, int order)
    {
        Evaluations++;
        Time(startedAt, order, effort: 1);
    }

    /// <summary>Learns from the duration of some work that is worth a multiple of an evaluation. One stall moves the estimate little.</summary>
    public void Time(long startedAt, int order, double effort)
    {
        if (Deadline.Exists)
        {
            double measured = Math.Max(1, Now - startedAt) / (effort * Work(order));
            _ticksPerWork += 0.2 * (Math.Min(measured, 3 * _ticksPerWork) - _ticksPerWork);
        }
    }

    private double TicksToFit() => Deadline.TicksUntil(FitShare);

    private double Affordable(int order, double ticks) => (ticks / (_ticksPerWork * Work(order))) - Conditioning;

    /// <summary>Roughly the flops of an evaluation.</summary>
    private double Work(int order) => (order + 100.0 + (5 * dimension)) * (order + 10.0) * (order + 10.0);

    /// <summary>What a ration cuts short is no cut of the user's, unless the user's limits have run out too.</summary>
    public readonly ref struct Ration(WorkBudget budget, int order, bool hadCutFit, bool hadCutSearch)
    {
        public void Dispose()
        {
            budget._rationEnd = int.MaxValue;
            if (budget.EvaluationsLeft(order) > 0)
            {
                budget.CutFit = hadCutFit;
                budget.CutSearch = hadCutSearch;
            }
        }
    }
}
