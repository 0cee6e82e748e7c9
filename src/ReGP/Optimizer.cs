using ReGP.Numerics;
using ReGP.Search.Noise;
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
    /// best value that was told. With several and noise it goes by their estimates, which takes a fit. It is empty if none is feasible, and is
    /// valid until the next change.
    /// </summary>
    public ReadOnlySpan<int> Front => Answers.Front(Loop.Limits).Members;

    /// <summary>
    /// Whether no noise is declared, and the values look as if there were some: a point has given two, or those around the best are rough.
    /// The best value is then partly luck, so set <see cref="ModelOptions.NoiseVariance"/> to null. It takes a fit.
    /// </summary>
    public bool LooksNoisy => Answers.LooksNoisy(Loop.Limits);

    /// <summary>
    /// The place of the observation that breaks the constraints least, each measured against how much it varies. If any is feasible it
    /// is the first of the <see cref="Front"/>, and if no evaluation has given any number it is -1.
    /// </summary>
    public int LeastViolating => Answers.LeastViolating(Loop.Limits);

    internal ReadOnlySpan<Observations.Goal> ObjectiveGoals => Loop.Setup.Problem.Goals[..Loop.Setup.Problem.Objectives];

    private Answers Answers => Loop.Workspace.Answers;

    private bool HasOneObjective => Loop.Setup.Problem.Objectives == 1;

    /// <summary>NaN if there is none.</summary>
    private double BestObserved => HasOneObjective && !Front.IsEmpty ? Loop.History.OutputsOf(Front[0])[0] : double.NaN;

    /// <summary>Optimizes a function in one call: a new optimizer, and then its run.</summary>
    /// <param name="objective">The function. It may return NaN where it fails.</param>
    /// <param name="variables">The space to search.</param>
    /// <param name="budget">The most evaluations. It is also the <see cref="OptimizerOptions.Budget"/>, unless that is set.</param>
    /// <param name="options">The settings, or null for the defaults. <see cref="OptimizerOptions.Maximize"/> reverses the direction.</param>
    /// <param name="target">Stops once it <see cref="HasReached"/> this value.</param>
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
        ValidateRun(objective, budget, options is null or { Forgetting: Forgetting.Nothing, Live: false } ? Limits.MaxObservations : int.MaxValue, target);
        return new Optimizer(variables, (options ?? new OptimizerOptions()).Planning(budget)).Run(objective, budget, target, default, progress, cancellation);
    }

    /// <summary>Asks, evaluates and tells until it is told to stop. If the objective throws, the optimizer keeps every earlier result.</summary>
    /// <param name="objective">The function. It may return NaN where it fails.</param>
    /// <param name="budget">The most further evaluations.</param>
    /// <param name="target">Stops once it <see cref="HasReached"/> this value.</param>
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
        ValidateRun(evaluate, budget, Loop.Setup.Forgetting == Forgetting.Nothing ? Limits.MaxObservations - Loop.History.Size : int.MaxValue, target);
        Check.That(target is null || HasOneObjective, nameof(target), $"A target needs a single objective.");
        long before = Loop.History.Forgotten + Count;
        int Made() => (int)(Loop.History.Forgotten + Count - before);

        StopReason? reason = null;
        while (reason is null)
        {
            reason = ReasonToStop(target, budget - Made(), cancellation) ?? Step(evaluate, limits, progress, point);
        }

        (double best, double standardError) = (double.NaN, double.NaN);
        bool found = HasOneObjective && TryGetBest(point, out best, out standardError);
        return new OptimizationResult(found ? point : [], best, standardError, Made(), reason.Value);
    }

    /// <summary>
    /// The point to recommend. Without noise it is the best feasible observation. With noise it is not the luckiest value but the
    /// optimum of the models, which need not have been evaluated. So it is at held values that no observation has. That may take a fit,
    /// under the last ask's limits.
    /// </summary>
    /// <param name="point">Receives the point.</param>
    /// <param name="value">Its value or, with noise, the estimate of its true value. NaN if there is none.</param>
    /// <returns>False if no evaluation has succeeded and is feasible. <see cref="LeastViolating"/> then says which came nearest.</returns>
    /// <exception cref="InvalidOperationException">There are several objectives, and so no best point but a <see cref="Front"/>.</exception>
    public bool TryGetBest(Span<double> point, out double value) => TryGetBest(point, out value, out _);

    /// <summary>The point to recommend, as <see cref="TryGetBest(Span{double}, out double)"/> gives it, and how well its value is known.</summary>
    /// <param name="point">Receives the point.</param>
    /// <param name="value">Its value or, with noise, the estimate of its true value. NaN if there is none.</param>
    /// <param name="standardError">That of the estimate. It is zero without noise, and infinite while there is no model.</param>
    /// <returns>False if no evaluation has succeeded and is feasible.</returns>
    /// <exception cref="InvalidOperationException">There are several objectives, and so no best point but a <see cref="Front"/>.</exception>
    public bool TryGetBest(Span<double> point, out double value, out double standardError)
    {
        Check.Length(point.Length, Variables.Length, nameof(point));
        Check.State(HasOneObjective, $"With several objectives no point is the best: read the front.");
        if (Answers.Best(Loop.Limits, point) is not Optimum optimum)
        {
            (value, standardError) = (double.NaN, double.NaN);
            return false;
        }

        (value, standardError) = (Loop.Setup.Goal.Sign * optimum.Value, optimum.StandardError);
        return true;
    }

    /// <summary>Writes the objectives of each member of the <see cref="Front"/>, as that goes by them: with noise, their estimates.</summary>
    /// <param name="values">Receives them, one member after another.</param>
    /// <exception cref="ArgumentException">The length is wrong.</exception>
    public void GetFrontValues(Span<double> values)
    {
        ReadOnlySpan<double> oriented = Answers.Front(Loop.Limits).Values;
        Check.Length(values.Length, oriented.Length, nameof(values));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = ObjectiveGoals[i % ObjectiveGoals.Length].Sign * oriented[i];
        }
    }

    /// <summary>Whether the best point is as good as a target. With noise its estimate must be, by at least two standard errors, so luck cannot do it.</summary>
    /// <param name="target">A value of the objective.</param>
    /// <returns>True if it is. It is false while no point is feasible.</returns>
    /// <exception cref="ArgumentException">The target is NaN, or there are several objectives.</exception>
    public bool HasReached(double target)
    {
        Check.That(!double.IsNaN(target), nameof(target), $"target is NaN.");
        Check.That(HasOneObjective, nameof(target), $"A target needs a single objective.");
        return Answers.HasReached(Loop.Limits, target);
    }

    /// <summary>
    /// Whether going on is unlikely to gain more than a tolerance. Without noise, the last 10 (d + 1) evaluations have not improved any
    /// objective by more. With noise, the models put the best point that near the bottom of its basin. It cannot rule out a better basin.
    /// </summary>
    /// <param name="tolerance">In the unit of the objectives.</param>
    /// <returns>True if so. It is false while no point is feasible.</returns>
    /// <exception cref="ArgumentException">The tolerance is negative or not finite.</exception>
    public bool HasConverged(double tolerance)
    {
        Check.Tolerance(tolerance, nameof(tolerance));
        return Answers.HasConverged(Loop.Limits, tolerance);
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
        return Observations.Hypervolume.Of(Answers.Front(Loop.Limits).Values, oriented);
    }

    private static void ValidateRun(Delegate objective, int budget, int room, double? target)
    {
        ArgumentNullException.ThrowIfNull(objective);
        Check.That(budget >= 1 && budget <= room, nameof(budget), $"budget must be from 1 to {room}, not {budget}.");
        Check.That(target is not double.NaN, nameof(target), $"target is NaN.");
    }

    private StopReason? ReasonToStop(double? target, int left, CancellationToken cancellation)
    {
        if (target is double value && HasReached(value))
        {
            return StopReason.Target;
        }

        if (Options.Tolerance is double tolerance && HasConverged(tolerance))
        {
            return StopReason.Converged;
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
            _ = Loop.Abandon(point);
            throw;
        }

        start += Options.Clock.GetTimestamp() - asked;
        Tell(point, outputs);
        progress?.Invoke(new OptimizationProgress(Count, point, outputs[0], BestObserved, Options.Clock.GetElapsedTime(start), step));
        return null;
    }
}
