using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Persistence;
using ReGP.Sequential;

namespace ReGP;

/// <summary>
/// An ask/tell loop: the common part of <see cref="Optimizer"/> and <see cref="LevelSetEstimator"/>. Within its capacity,
/// asking, telling and predicting allocate nothing. One thread at a time may use an instance.
/// </summary>
public abstract class SequentialDesign
{
    private protected SequentialDesign(Run run) => Loop = run;

    /// <summary>The variables, which give every point its length and order.</summary>
    public ReadOnlySpan<Variable> Variables => Loop.Setup.Space.Variables;

    /// <summary>The number of observations that it holds, failures included.</summary>
    public int Count => Loop.History.Told.Count;

    /// <summary>The points told, one after another. Valid until the next change.</summary>
    public ReadOnlySpan<double> Points => Loop.History.Told.Points;

    /// <summary>The outputs of an evaluation: its objectives and its constrained quantities.</summary>
    public int OutputCount => Loop.Setup.Problem.Outputs;

    /// <summary>The values told, <see cref="OutputCount"/> for each observation. Valid until the next change.</summary>
    public ReadOnlySpan<double> Values => Loop.History.Outputs;

    /// <summary>The variance that was told with each of the <see cref="Values"/>, or NaN. Valid until the next change.</summary>
    public ReadOnlySpan<double> Variances => Loop.History.Variances;

    /// <summary>The points asked for and neither told nor abandoned, one after another. Valid until the next change.</summary>
    public ReadOnlySpan<double> Pending => Loop.History.Pending.Points;

    /// <summary>Those that optimizers and level-set estimators share.</summary>
    internal SequentialOptions Settings => Loop.Setup.Options;

    private protected Run Loop { get; }

    /// <summary>
    /// Resumes from a snapshot of this or any earlier release. On the same build, CPU and back end, suggestions go on to
    /// the last bit. A back end or solver that is not installed gives way to the default.
    /// </summary>
    /// <param name="bytes">What <see cref="ToBytes"/> returned.</param>
    /// <param name="clock">The clock for time limits, or null for the system's.</param>
    /// <returns>The <see cref="Optimizer"/> or <see cref="LevelSetEstimator"/> that was saved.</returns>
    /// <exception cref="InvalidDataException">The bytes are not a whole, valid snapshot.</exception>
    public static SequentialDesign FromBytes(ReadOnlySpan<byte> bytes, TimeProvider? clock = null) => FromBytes(bytes, clock, admits: null);

    /// <summary>Resumes a run that had a <see cref="SequentialOptions.Admits"/> callback, which a snapshot cannot hold.</summary>
    /// <param name="bytes">What <see cref="ToBytes"/> returned.</param>
    /// <param name="clock">The clock for time limits, or null for the system's.</param>
    /// <param name="admits">The same callback. It is ignored if the run had none.</param>
    /// <returns>The <see cref="Optimizer"/> or <see cref="LevelSetEstimator"/> that was saved.</returns>
    /// <exception cref="InvalidDataException">The bytes are not a whole, valid snapshot, or the run had a callback and none is given.</exception>
    public static SequentialDesign FromBytes(ReadOnlySpan<byte> bytes, TimeProvider? clock, Func<ReadOnlySpan<double>, bool>? admits)
    {
        Run run = Snapshot.Read(bytes, clock ?? TimeProvider.System, admits);
        return run.Setup.Goal.Level is null ? new Optimizer(run) : new LevelSetEstimator(run);
    }

    /// <summary>Resumes from a snapshot file, as <see cref="FromBytes(ReadOnlySpan{byte}, TimeProvider)"/> does.</summary>
    /// <param name="path">The file.</param>
    /// <param name="clock">The clock for time limits, or null for the system's.</param>
    /// <returns>The <see cref="Optimizer"/> or <see cref="LevelSetEstimator"/> that was saved.</returns>
    /// <exception cref="InvalidDataException">The file is not a whole, valid snapshot.</exception>
    public static SequentialDesign Load(string path, TimeProvider? clock = null) => FromBytes(WholeFile.Read(path), clock);

    /// <summary>
    /// Refits the model and suggests a point, which is then pending. It is never one that is pending, nor one that is
    /// told, except that an optimizer under <see cref="Strategy.Auto"/> repeats points when there is noise.
    /// </summary>
    /// <param name="point">Receives the point, unless the outcome is <see cref="StepOutcome.Exhausted"/>.</param>
    /// <param name="limits">Limits on the time or the effort.</param>
    /// <returns>What the step did.</returns>
    /// <exception cref="ArgumentException">The length or a limit is wrong.</exception>
    /// <exception cref="InvalidOperationException">The run has reached <see cref="Limits.MaxObservations"/>, the known constraints admit no point, or a live run was told none.</exception>
    public StepSummary Ask(Span<double> point, AskLimits limits = default)
    {
        Check.Length(point.Length, Variables.Length, nameof(point));
        limits.Validate();
        return Loop.Ask(limits, point);
    }

    /// <summary>Records a result, in any order, for a point that was asked for or not.</summary>
    /// <param name="point">A point within the bounds. A bound that printing or single precision has rounded outwards counts as the bound.</param>
    /// <param name="value">Its value. NaN or an infinity records a failure, which later suggestions avoid.</param>
    /// <exception cref="ArgumentException">The point does not suit the variables.</exception>
    /// <exception cref="InvalidOperationException">The run has reached <see cref="Limits.MaxObservations"/>.</exception>
    public void Tell(ReadOnlySpan<double> point, double value) => Tell(point, [value]);

    /// <summary>Records a result that has several outputs, as <see cref="Tell(ReadOnlySpan{double}, double)"/> does one.</summary>
    /// <param name="point">A point within the bounds. It informs the models even if it breaks a known constraint.</param>
    /// <param name="outputs">The objectives, then the constrained quantities. If one is NaN or infinite the point is not feasible, and the others still count.</param>
    /// <exception cref="ArgumentException">The point does not suit the variables, or the number of outputs is wrong.</exception>
    /// <exception cref="InvalidOperationException">The run has reached <see cref="Limits.MaxObservations"/>.</exception>
    public void Tell(ReadOnlySpan<double> point, ReadOnlySpan<double> outputs) => Record(point, outputs, variances: []);

    /// <summary>
    /// Records a result with the variance of its noise, by which it is weighed. If the run has no noise, the first positive variance declares it,
    /// and that call allocates: <see cref="ModelOptions.NoiseVariance"/> is null from then on.
    /// </summary>
    /// <param name="point">A point within the bounds.</param>
    /// <param name="outputs">The objectives, then the constrained quantities.</param>
    /// <param name="variances">The square of each output's standard error. NaN means unknown: that value counts as a typical one.</param>
    /// <exception cref="ArgumentException">The point does not suit the variables, a length is wrong, a variance is negative or infinite, or the strategy cannot model noise.</exception>
    /// <exception cref="InvalidOperationException">The run has reached <see cref="Limits.MaxObservations"/>.</exception>
    public void Tell(ReadOnlySpan<double> point, ReadOnlySpan<double> outputs, ReadOnlySpan<double> variances)
    {
        Check.That(variances.Length == outputs.Length, nameof(variances), $"There are {outputs.Length} output(s) and {variances.Length} variance(s): give NaN for one that is unknown.");
        Check.Variances(variances, nameof(variances));
        Record(point, outputs, variances);
    }

    /// <summary>
    /// Holds a variable at a value that you do not choose, such as the load or today's batch. Suggestions and the best point then have that
    /// value, and all earlier results still inform them. It may change at every step, and allocates nothing.
    /// </summary>
    /// <param name="variable">Its place among the variables, from 0.</param>
    /// <param name="value">One of its values, or NaN to release it.</param>
    /// <exception cref="ArgumentException">There is no such variable, or no such value of it.</exception>
    public void Hold(int variable, double value) => Loop.Workspace.Hold(variable, value);

    /// <summary>Takes back an observation, such as a faulty reading. The later ones move up, and the search goes on from those that remain.</summary>
    /// <param name="index">Its place among the observations, from 0.</param>
    /// <exception cref="ArgumentException">There is no such observation.</exception>
    public void Withdraw(int index)
    {
        Check.That(index >= 0 && index < Count, nameof(index), $"There is no observation at index {index}: there are {Count}, counted from 0.");
        Loop.Workspace.Withdraw(index);
    }

    /// <summary>Records a point whose evaluation is under way, although this run did not suggest it. Suggestions then keep away from it, as from any that is pending.</summary>
    /// <param name="point">A point within the bounds.</param>
    /// <exception cref="ArgumentException">The point does not suit the variables.</exception>
    /// <exception cref="InvalidOperationException">The run has reached <see cref="Limits.MaxObservations"/>.</exception>
    public void AddPending(ReadOnlySpan<double> point)
    {
        Span<double> admitted = stackalloc double[Variables.Length];
        Loop.Setup.Region.Admit(point, admitted);
        Loop.MakeRoom();
        Loop.AddPending(admitted);
    }

    /// <summary>Forgets a pending point that will not be evaluated. It may be suggested again.</summary>
    /// <param name="point">The point.</param>
    /// <exception cref="ArgumentException">The point is not pending.</exception>
    public void Abandon(ReadOnlySpan<double> point)
    {
        Span<double> admitted = stackalloc double[Variables.Length];
        Loop.Setup.Region.Admit(point, admitted);
        Check.That(Loop.Abandon(admitted), nameof(point), $"The point is not pending.");
    }

    /// <summary>
    /// Predicts the function, or the first of several outputs, as <see cref="Model.Predict"/> does, from the observations that the models see. It refits if
    /// there are new ones, under the limits of the last ask. It never transforms the values, and has no effect on later suggestions.
    /// </summary>
    /// <param name="points">The points, one after another.</param>
    /// <param name="mean">Receives a mean for each point.</param>
    /// <param name="sd">Receives a standard deviation for each point.</param>
    /// <exception cref="ArgumentException">A length is wrong, a coordinate is not finite, or the spans overlap.</exception>
    /// <exception cref="InvalidOperationException">The observations do not determine a model yet.</exception>
    public void Predict(ReadOnlySpan<double> points, Span<double> mean, Span<double> sd)
    {
        UserPrediction.Validate(Loop.Setup.Space.Conditions.CheckPoints(points), points, mean, sd);
        Check.State(Loop.Workspace.Queries.Fit(Loop.Limits), $"There is no model yet: it takes three points and two different finite values.");
        Loop.Workspace.Queries.Predict(points, mean, sd);
    }

    /// <summary>Whether a mean of the last <see cref="Predict"/> is only a bound, as in <see cref="Model.IsOnlyBound"/>.</summary>
    /// <param name="mean">The mean.</param>
    /// <returns>True if it is.</returns>
    public bool IsOnlyBound(double mean) => Loop.Workspace.Queries.IsOnlyBound(mean);

    /// <summary>Allocates now for this many observations and pending points, so that no later step has to. With forgetting, that widens the window.</summary>
    /// <param name="capacity">At most <see cref="Limits.MaxObservations"/>.</param>
    /// <exception cref="ArgumentException">The capacity is past the limit.</exception>
    public void EnsureCapacity(int capacity)
    {
        Check.That(capacity >= 0 && capacity <= Limits.MaxObservations, nameof(capacity), $"capacity must be from 0 to {Limits.MaxObservations}, not {capacity}.");
        Loop.EnsureCapacity(capacity);
    }

    /// <summary>
    /// Measures, on this machine, what an ask and a tell take when they are given no time at all. No <see cref="AskLimits.Time"/> below that can hold, and one
    /// of twice as much leaves room for better points. It rehearses some hundreds of steps with the same settings on made-up outputs, which allocates, calls
    /// any callback, and may take a few seconds. The run itself does not change.
    /// </summary>
    /// <returns>The time within which nearly all of those steps ended.</returns>
    /// <exception cref="InvalidOperationException">The known constraints admit no point that it can find.</exception>
    public TimeSpan MeasureLeastStep() => new Rehearsal(Loop.Setup).LeastStep();

    /// <summary>A snapshot of the whole run: settings, observations, pending points and what the fits have learnt.</summary>
    /// <returns>The bytes.</returns>
    public byte[] ToBytes() => Snapshot.Write(Loop);

    /// <summary>Writes <see cref="ToBytes"/> to a file, which is replaced atomically.</summary>
    /// <param name="path">The file.</param>
    public void Save(string path) => WholeFile.Replace(path, ToBytes());

    /// <summary>Whether an observation has all its outputs, and meets every constraint.</summary>
    internal bool IsFeasible(int index) => Loop.History.IsFeasible(index);

    /// <summary>Whether any variable is held.</summary>
    internal bool HoldsAny() => Loop.Setup.Space.Window.HoldsAny;

    /// <summary>Sets the limits of queries before the next ask does.</summary>
    internal void SetLimits(AskLimits limits) => Loop.Limits = limits;

    /// <summary>Gives the pages of the large matrices back to the system now, and not at some later collection.</summary>
    internal void ReleaseMemory() => Loop.Workspace.Engine.ReleaseMatrices();

    private void Record(ReadOnlySpan<double> point, ReadOnlySpan<double> outputs, ReadOnlySpan<double> variances)
    {
        Check.That(outputs.Length == OutputCount, nameof(outputs), $"An evaluation has {OutputCount} output(s), objectives first, and {outputs.Length} were told.");
        Span<double> admitted = stackalloc double[Variables.Length];
        Loop.Setup.Region.Admit(point, admitted);
        Loop.Tell(admitted, outputs, variances);
    }
}
