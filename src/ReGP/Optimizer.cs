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

    /// <summary>
    /// The places, among the observations, of the feasible ones that no other beats in every objective. With one objective that is the
    /// best. It is empty if none is feasible, goes by the values as they were told, and is valid until the next change.
    /// </summary>
    public ReadOnlySpan<int> Front => Loop.History.Front.Members;

    /// <summary>
    /// The place of the observation that breaks the constraints least, each measured against how much it varies. If any is feasible it
    /// is the first of the <see cref="Front"/>, and if no evaluation has given any number it is -1.
    /// </summary>
    public int LeastViolating => Loop.Workspace.Queries.LeastViolating();

    internal ReadOnlySpan<Observations.Goal> ObjectiveGoals => Loop.Setup.Problem.Goals[..Loop.Setup.Problem.Objectives];

    private bool HasOneObjective => Loop.Setup.Problem.Objectives == 1;

    /// <summary>NaN if there is none.</summary>
    private double BestObserved => HasOneObjective && !Front.IsEmpty ? Loop.History.OutputsOf(Front[0])[0] : double.NaN;

    /// <summary>Optimizes a function in one call: a new optimizer, and then its run.</summary>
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
        ValidateRun(objective, budget, options?.Forgetting is null or Forgetting.Nothing ? Limits.MaxObservations : int.MaxValue, target);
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
        ArgumentNullException.ThrowIfNull(objective);
        Check.That(OutputCount == 1, nameof(objective), $"An evaluation has {OutputCount} outputs, and this function returns one.");
        return Run((point, outputs) => outputs[0] = objective(point), budget, target, limits, progress, cancellation);
    }

    /// <summary>The same for a function that has several outputs.</summary>
    /// <param name="evaluate">Writes the objectives at a point, and then the constrained quantities. Any that it leaves is NaN.</param>
    /// <param name="budget">The most further evaluations.</param>
    /// <param name="target">Stops at a feasible value this good. It needs a single objective.</param>
    /// <param name="limits">Limits on each step.</param>
    /// <param name="progress">Called after each evaluation, on this thread.</param>
    /// <param name="cancellation">Stops before the next evaluation, with a result and no exception.</param>
    /// <returns>The best point, and why the run stopped. With several objectives there is none: read the <see cref="Front"/>.</returns>
    public OptimizationResult Run(
        Action<ReadOnlySpan<double>, Span<double>> evaluate,
        int budget,
        double? target = null,
        AskLimits limits = default,
        Action<OptimizationProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var point = new double[Variables.Length];
        ValidateRun(evaluate, budget, Options.Forgetting == Forgetting.Nothing ? Limits.MaxObservations - Loop.History.Size : int.MaxValue, target);
        Check.That(target is null || HasOneObjective, nameof(target), $"A target needs a single objective.");
        long before = Loop.History.Forgotten + Count;
        int Made() => (int)(Loop.History.Forgotten + Count - before);

        StopReason? reason = null;
        while (reason is null)
        {
            reason = ReasonToStop(target, budget - Made(), cancellation) ?? Step(evaluate, limits, progress, point);
        }

        double best = double.NaN;
        bool found = HasOneObjective && TryGetBest(point, out best);
        return new OptimizationResult(found ? point : [], best, Made(), reason.Value);
    }

    /// <summary>
    /// The point to recommend. Without noise it is the best feasible observation. With noise it is not the luckiest value but the
    /// optimum of the posterior mean or, under constraints, the observation that the models favour. That takes a fit, under the last ask's limits.
    /// </summary>
    /// <param name="point">Receives the point.</param>
    /// <param name="value">Its value or, with noise, its posterior mean. NaN if there is none.</param>
    /// <returns>False if no evaluation has succeeded and is feasible. <see cref="LeastViolating"/> then says which came nearest.</returns>
    /// <exception cref="InvalidOperationException">There are several objectives, and so no best point but a <see cref="Front"/>.</exception>
    public bool TryGetBest(Span<double> point, out double value)
    {
        Check.Length(point.Length, Variables.Length, nameof(point));
        Check.State(HasOneObjective, $"With several objectives no point is the best: read the front.");
        value = BestObserved;
        if (Front.IsEmpty)
        {
            return false;
        }

        Loop.History.Told.Point(Front[0]).CopyTo(point);
        if (Loop.Setup.Problem.IsNoisy)
        {
            Loop.Workspace.Queries.Smooth(Loop.Limits, point, ref value);
        }

        return true;
    }

    /// <summary>
    /// The volume of the values that are no better than some point of the <see cref="Front"/>, and no worse than a reference point. It
    /// grows as the front improves, and so compares runs. It allocates.
    /// </summary>
    /// <param name="reference">For each objective, the worst value that counts.</param>
    /// <returns>The volume, in the product of the objectives' units.</returns>
    /// <exception cref="ArgumentException">The length is wrong, or a value is not finite.</exception>
    public double Hypervolume(ReadOnlySpan<double> reference)
    {
        Check.Length(reference.Length, Loop.Setup.Problem.Objectives, nameof(reference));
        _ = Check.Points(reference, reference.Length, nameof(reference));
        double[] oriented = [.. reference.ToArray().Select((worst, k) => Loop.Setup.Problem.Goals[k].Sign * worst)];
        return Observations.Hypervolume.Of(Loop.History.Front.Values, oriented);
    }

    private static void ValidateRun(Delegate objective, int budget, int room, double? target)
    {
        ArgumentNullException.ThrowIfNull(objective);
        Check.That(budget >= 1 && budget <= room, nameof(budget), $"budget must be from 1 to {room}, not {budget}.");
        Check.That(target is not double.NaN, nameof(target), $"target is NaN.");
    }

    private StopReason? ReasonToStop(double? target, int left, CancellationToken cancellation)
    {
        if (Loop.Setup.Goal.Sign * BestObserved <= Loop.Setup.Goal.Sign * target)
        {
            return StopReason.Target;
        }

        if (left <= 0)
        {
            return StopReason.Budget;
        }

        return cancellation.IsCancellationRequested ? StopReason.Cancelled : null;
    }

    private StopReason? Step(Action<ReadOnlySpan<double>, Span<double>> evaluate, AskLimits limits, Action<OptimizationProgress>? progress, double[] point)
    {
        long start = Options.Clock.GetTimestamp();
        StepSummary step = Ask(point, limits);
        if (step.Outcome == StepOutcome.Exhausted)
        {
            return StopReason.Exhausted;
        }

        long asked = Options.Clock.GetTimestamp();
        Span<double> outputs = stackalloc double[OutputCount];
        outputs.Fill(double.NaN);
        try
        {
            evaluate(point, outputs);
        }
        catch
        {
            _ = Loop.History.RemovePending(point);
            throw;
        }

        start += Options.Clock.GetTimestamp() - asked;
        Tell(point, outputs);
        progress?.Invoke(new OptimizationProgress(Count, point, outputs[0], BestObserved, Options.Clock.GetElapsedTime(start), step));
        return null;
    }
}
