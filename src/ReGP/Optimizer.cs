using ReGP.Numerics;
using ReGP.Sequential;

namespace ReGP;

/// <summary>Bayesian optimization on relaxed Gaussian processes.</summary>
public sealed class Optimizer : SequentialDesign
{
    /// <summary>Starts a run.</summary>
    /// <param name="variables">The space to search.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <exception cref="ArgumentException">A setting is invalid, or past the <see cref="Limits"/>.</exception>
    /// <exception cref="NotSupportedException">The back end or solver asked for is not installed.</exception>
    public Optimizer(ReadOnlySpan<Variable> variables, OptimizerOptions? options = null)
        : base(new Run(new Setup(variables, options ?? new OptimizerOptions(), level: null)))
    {
    }

    internal Optimizer(Run run)
        : base(run)
    {
    }

    /// <summary>The settings.</summary>
    public OptimizerOptions Options => (OptimizerOptions)Loop.Setup.Options;

    /// <summary>Optimizes a function in one call: a new optimizer, then <see cref="Run"/>.</summary>
    /// <param name="objective">The function. It may return NaN where it fails.</param>
    /// <param name="variables">The space to search.</param>
    /// <param name="budget">The most evaluations. It is also the <see cref="OptimizerOptions.Budget"/>, unless that is set.</param>
    /// <param name="options">The settings, or null for the defaults. <see cref="OptimizerOptions.Maximize"/> reverses the direction.</param>
    /// <param name="target">Stops at a value this good.</param>
    /// <param name="progress">Called after each evaluation, on this thread.</param>
    /// <param name="cancellation">Stops before the next evaluation, with a result and no exception.</param>
    /// <returns>The best point, and why the run stopped.</returns>
    public static OptimizationResult Minimize(
        Func<ReadOnlySpan<double>, double> objective,
        ReadOnlySpan<Variable> variables,
        int budget,
        OptimizerOptions? options = null,
        double? target = null,
        Action<OptimizationProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ValidateRun(objective, budget, 0, target);
        return new Optimizer(variables, (options ?? new OptimizerOptions()).Planning(budget)).Run(objective, budget, target, default, progress, cancellation);
    }

    /// <summary>Asks, evaluates and tells until it is told to stop. If the objective throws, the optimizer keeps every earlier result.</summary>
    /// <param name="objective">The function. It may return NaN where it fails.</param>
    /// <param name="budget">The most further evaluations.</param>
    /// <param name="target">Stops at a value this good.</param>
    /// <param name="limits">Limits on each step.</param>
    /// <param name="progress">Called after each evaluation, on this thread.</param>
    /// <param name="cancellation">Stops before the next evaluation, with a result and no exception.</param>
    /// <returns>The best point, and why the run stopped.</returns>
    public OptimizationResult Run(
        Func<ReadOnlySpan<double>, double> objective,
        int budget,
        double? target = null,
        AskLimits limits = default,
        Action<OptimizationProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var point = new double[Variables.Length];
        ValidateRun(objective, budget, Count + (Pending.Length / point.Length), target);
        int before = Count;
        StopReason? reason = null;
        while (reason is null)
        {
            reason = Loop.Setup.Goal.Sign * BestObserved(out _) <= Loop.Setup.Goal.Sign * target ? StopReason.Target
                : Count - before >= budget ? StopReason.Budget
                : cancellation.IsCancellationRequested ? StopReason.Cancelled
                : Step(objective, limits, progress, point);
        }

        bool found = TryGetBest(point, out double best);
        return new OptimizationResult(found ? point : [], best, Count - before, reason.Value);
    }

    /// <summary>
    /// The point to recommend. Without noise it is the best observation. With noise it is the optimum of the posterior
    /// mean, not the luckiest value, and finding it costs about as much as a step.
    /// </summary>
    /// <param name="point">Receives the point.</param>
    /// <param name="value">Its value or, with noise, its posterior mean. NaN if there is none.</param>
    /// <returns>False if no evaluation has succeeded.</returns>
    public bool TryGetBest(Span<double> point, out double value)
    {
        Check.Length(point.Length, Variables.Length, nameof(point));
        Span<double> unit = stackalloc double[Loop.Setup.Space.FreeDimension];
        value = BestObserved(out int index);
        if (Loop.Setup.IsNoisy && Loop.Workspace.Queries.Fit() && Loop.Workspace.Queries.MinimizeMean(unit))
        {
            Loop.Setup.Space.FromUnit(unit, point);
            Loop.Workspace.Queries.Predict(point, new Span<double>(ref value), unit[..1]);
        }
        else if (index >= 0)
        {
            Points.Slice(index * point.Length, point.Length).CopyTo(point);
        }

        return index >= 0;
    }

    private static void ValidateRun(Func<ReadOnlySpan<double>, double> objective, int budget, int held, double? target)
    {
        ArgumentNullException.ThrowIfNull(objective);
        int room = Limits.MaxObservations - held;
        Check.That(budget >= 1 && budget <= room, nameof(budget), $"budget must be from 1 to {room}, not {budget}.");
        Check.That(target is not double.NaN, nameof(target), $"target is NaN.");
    }

    private StopReason? Step(Func<ReadOnlySpan<double>, double> objective, AskLimits limits, Action<OptimizationProgress>? progress, double[] point)
    {
        long start = Options.Clock.GetTimestamp();
        StepSummary step = Ask(point, limits);
        if (step.Outcome == StepOutcome.Exhausted)
        {
            return StopReason.Exhausted;
        }

        long asked = Options.Clock.GetTimestamp();
        double value;
        try
        {
            value = objective(point);
        }
        catch
        {
            _ = Loop.History.RemovePending(point);
            throw;
        }

        start += Options.Clock.GetTimestamp() - asked;
        Tell(point, value);
        progress?.Invoke(new OptimizationProgress(Count, point, value, BestObserved(out _), Options.Clock.GetElapsedTime(start), step));
        return null;
    }

    private double BestObserved(out int index)
    {
        ReadOnlySpan<double> values = Values;
        double sign = Loop.Setup.Goal.Sign;
        index = -1;
        for (int i = 0; i < values.Length; i++)
        {
            index = double.IsFinite(values[i]) && (index < 0 || sign * values[i] < sign * values[index]) ? i : index;
        }

        return index < 0 ? double.NaN : values[index];
    }
}
