using ReGP.Cli.Experiments;

namespace ReGP.Cli.Running;

/// <summary>Why a <see cref="Campaign"/> ended.</summary>
internal enum Ending
{
    Budget,
    Target,
    Converged,
    Time,
    Exhausted,
    Cancelled,
}

/// <param name="Budget">The rows that the log is to have. Null if that is open.</param>
/// <param name="Jobs">The runs at once.</param>
/// <param name="Target">A value that is good enough.</param>
/// <param name="Time">The time for it all.</param>
internal sealed record Plan(int? Budget, int Jobs, double? Target, TimeSpan? Time)
{
    /// <summary>The point that is run, by itself, until some run has succeeded. Null leaves it to the optimizer.</summary>
    public double[]? Start { get; init; }
}

/// <summary>The loop of <c>regp run</c>: ask, run, log and tell, with several runs under way at once.</summary>
internal sealed class Campaign(LoggedSearch search, Evaluator evaluator, Plan plan, Terminal terminal, TimeProvider clock)
{
    /// <summary>If this many runs fail before any succeeds, the fault is taken to be the command's and not the points'.</summary>
    private const int FirstFew = 5;

    private readonly OrderedDictionary<Task<Result?>, Job> _running = [];
    private readonly List<Result> _results = [];
    private int _lastNumber = search.LastNumber;
    private bool _isExhausted;

    private Optimizer Optimizer => search.Optimizer;

    private IReadOnlyList<Trial> Rows => search.Sheet.Trials;

    private bool HasOnlyFailed => _results.Count > 0 && _results.All(result => !result.Reading.Outputs.Any(double.IsFinite));

    private double? BestValue => Optimizer.Options.Directions.Count == 1 && Optimizer.Front is [int best, ..] ? Optimizer.Values[best * Optimizer.OutputCount] : null;

    private bool HasMetTarget => plan.Target is double target && Optimizer.HasReached(target);

    private bool HasConverged => Optimizer.Options.Tolerance is double tolerance && Optimizer.HasConverged(tolerance);

    /// <summary>Runs that are under way when it stops early are ended, and leave no row.</summary>
    /// <exception cref="InvalidOperationException">The first few runs all failed.</exception>
    public Ending Run(CancellationToken interrupt)
    {
        using var timeUp = new CancellationTokenSource(plan.Time ?? Timeout.InfiniteTimeSpan, clock);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt, timeUp.Token);
        bool GoesOn() => !stop.IsCancellationRequested && !HasMetTarget && !HasConverged && !(HasOnlyFailed && _results.Count >= FirstFew);

        try
        {
            while (GoesOn() && (TryStart(stop.Token) || TryFinish()))
            {
            }

            Ending ending = EndingOf(interrupt.IsCancellationRequested, stop.IsCancellationRequested);
            stop.Cancel();
            while (TryFinish())
            {
            }

            search.Finish();
            return ending == Ending.Cancelled || !IsBroken() ? ending : throw Broken();
        }
        finally
        {
            // After an error, no program outlives the tool.
            stop.Cancel();
            Task.WhenAll((IEnumerable<Task>)_running.Keys).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }

    private bool IsBroken() => HasOnlyFailed && (_results.Count >= FirstFew || Rows.All(trial => trial.HasFailed));

    private Ending EndingOf(bool isInterrupted, bool isStopped)
    {
        if (isInterrupted)
        {
            return Ending.Cancelled;
        }

        if (HasMetTarget)
        {
            return Ending.Target;
        }

        if (HasConverged)
        {
            return Ending.Converged;
        }

        if (_isExhausted && !isStopped)
        {
            return Ending.Exhausted;
        }

        return Rows.Count >= (plan.Budget ?? Limits.MaxObservations) ? Ending.Budget : Ending.Time;
    }

    private bool TryStart(CancellationToken stop)
    {
        // A result that is in comes first: it goes to disk at once, and informs the next point.
        if (_running.Count >= plan.Jobs || _running.Keys.Any(run => run.IsCompleted) || Rows.Count + _running.Count >= (plan.Budget ?? Limits.MaxObservations))
        {
            return false;
        }

        if (plan.Start is double[] start && Rows.All(trial => trial.HasFailed))
        {
            bool isIdle = _running.Count == 0;
            if (isIdle)
            {
                Start(start, stop);
            }

            return isIdle;
        }

        var point = new double[Optimizer.Variables.Length];
        _isExhausted = Optimizer.Ask(point).Outcome == StepOutcome.Exhausted;
        if (!_isExhausted)
        {
            Start(point, stop);
        }

        return !_isExhausted;
    }

    private void Start(double[] point, CancellationToken stop)
    {
        _lastNumber = evaluator.NumberAfter(_lastNumber);
        var job = new Job(_lastNumber, point);
        _running.Add(evaluator.Evaluate(job, stop), job);
    }

    private bool TryFinish()
    {
        if (_running.Count == 0)
        {
            return false;
        }

        Task<Result?> first = _running.GetAt(Task.WaitAny([.. _running.Keys])).Key;
        _ = _running.Remove(first);
        if (first.GetAwaiter().GetResult() is Result result)
        {
            Trial trial = search.Record(result, _running.Values.Select(job => job.Point));
            _results.Add(result);
            terminal.Note(Progress(trial, result));
            if (result.CopyError is string error)
            {
                terminal.Note($"The folder of run {result.Job.Number} lacks some of what it printed. {error}");
            }
        }

        return true;
    }

    private string Progress(Trial trial, Result result)
    {
        string outcome = string.Join(" ", result.Reading.Outputs.Select(Terminal.Short)) + (Optimizer.IsFeasible(Optimizer.Count - 1) ? "" : " (not feasible)");
        if (result.Cause is string cause)
        {
            outcome = $"failed: {cause}";
        }

        return $"[{Rows.Count}{(plan.Budget is int budget ? $"/{budget}" : "")}] {search.Sheet.Describe(trial.Point, isShort: true)} -> {outcome} | {Achieved()}";
    }

    private string Achieved()
    {
        if (BestValue is not double best)
        {
            return Optimizer.Front.IsEmpty ? "no best yet" : $"{Optimizer.Front.Length} on the front";
        }

        int d = Optimizer.Variables.Length;
        return $"best{(Optimizer.Options is { NoiseVariance: 0, Live: false } ? "" : " measured")} {Terminal.Short(best)} at {search.Sheet.Describe(Optimizer.Points.Slice(Optimizer.Front[0] * d, d).ToArray(), isShort: true)}";
    }

    private InvalidOperationException Broken()
    {
        Result last = _results[^1];
        foreach (string line in last.Errors)
        {
            terminal.Note($"| {line}");
        }

        return new($"The first {_results.Count} run(s) all failed. With {search.Sheet.Describe(last.Job.Point)}, {last.Reading.Failure}. "
            + "If the command was wrong, mend it and delete their rows from the log; if those points do fail, run it again.");
    }
}
