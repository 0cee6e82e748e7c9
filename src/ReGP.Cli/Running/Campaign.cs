using ReGP.Cli.Experiments;
using ReGP.Cli.Variables;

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
internal sealed class Campaign(Optimizer optimizer, Evaluator evaluator, RunLog log, Plan plan, Terminal terminal, TimeProvider clock)
{
    /// <summary>If this many runs fail before any succeeds, the fault is taken to be the command's and not the points'.</summary>
    private const int FirstFew = 5;

    private readonly List<Task<Result?>> _running = [];
    private readonly List<Result> _results = [];
    private bool _isExhausted;

    private bool HasOnlyFailed => _results.Count > 0 && _results.All(result => !result.Outputs.Any(double.IsFinite));

    private double? BestValue => optimizer.Options.Directions.Count == 1 && optimizer.Front is [int best, ..] ? optimizer.Values[best * optimizer.OutputCount] : null;

    private bool HasMetTarget => plan.Target is double target && optimizer.HasReached(target);

    private bool HasConverged => optimizer.Options.Tolerance is double tolerance && optimizer.HasConverged(tolerance);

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

            return ending == Ending.Cancelled || !IsBroken() ? ending : throw Broken();
        }
        finally
        {
            // After an error, no program outlives the tool.
            stop.Cancel();
            Task.WhenAll((IEnumerable<Task>)_running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }

    private bool IsBroken() => HasOnlyFailed && (_results.Count >= FirstFew || log.Trials.All(trial => trial.HasFailed));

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

        return log.Trials.Count >= (plan.Budget ?? Limits.MaxObservations) ? Ending.Budget : Ending.Time;
    }

    private bool TryStart(CancellationToken stop)
    {
        // A result that is in comes first: it goes to disk at once, and informs the next point.
        if (_running.Count >= plan.Jobs || _running.Any(run => run.IsCompleted) || log.Trials.Count + _running.Count >= (plan.Budget ?? Limits.MaxObservations))
        {
            return false;
        }

        if (plan.Start is double[] start && log.Trials.All(trial => trial.HasFailed))
        {
            bool isIdle = _running.Count == 0;
            _running.AddRange(isIdle ? [evaluator.Evaluate(start, stop)] : []);
            return isIdle;
        }

        var point = new double[optimizer.Variables.Length];
        _isExhausted = optimizer.Ask(point).Outcome == StepOutcome.Exhausted;
        if (!_isExhausted)
        {
            _running.Add(evaluator.Evaluate(point, stop));
        }

        return !_isExhausted;
    }

    private bool TryFinish()
    {
        if (_running.Count == 0)
        {
            return false;
        }

        Task<Result?> first = _running[Task.WaitAny([.. _running])];
        _ = _running.Remove(first);
        if (first.GetAwaiter().GetResult() is Result result)
        {
            Trial trial = log.Add(result.Point, result.Outputs, result.Variances);
            trial.TellTo(optimizer);
            _results.Add(result);
            terminal.Note(Progress(trial, result));
        }

        return true;
    }

    private string Progress(Trial trial, Result result)
    {
        string outcome = string.Join(" ", result.Outputs.Select(Terminal.Short)) + (optimizer.IsFeasible(optimizer.Count - 1) ? "" : " (not feasible)");
        if (result.Failure is string cause)
        {
            outcome = $"failed: {cause}{(result.Errors is [.., string last] ? $" ({last})" : "")}";
        }

        return $"[{log.Trials.Count}{(plan.Budget is int budget ? $"/{budget}" : "")}] {log.Sheet.Variables.Describe(trial.Point, isShort: true)} -> {outcome} | {Achieved()}";
    }

    private string Achieved()
    {
        if (BestValue is not double best)
        {
            return optimizer.Front.IsEmpty ? "no best yet" : $"{optimizer.Front.Length} on the front";
        }

        int d = optimizer.Variables.Length;
        return $"best{(optimizer.Options is { NoiseVariance: 0, Live: false } ? "" : " measured")} {Terminal.Short(best)} at {log.Sheet.Variables.Describe(optimizer.Points.Slice(optimizer.Front[0] * d, d).ToArray(), isShort: true)}";
    }

    private InvalidOperationException Broken()
    {
        Result last = _results[^1];
        foreach (string line in last.Errors)
        {
            terminal.Note($"| {line}");
        }

        return new($"The first {_results.Count} run(s) all failed. With {log.Sheet.Variables.Describe(last.Point)}, {last.Failure}. "
            + "If the command was wrong, mend it and delete their rows from the log; if those points do fail, run it again.");
    }
}
