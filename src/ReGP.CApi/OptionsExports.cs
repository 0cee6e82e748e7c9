using System.Runtime.InteropServices;
using ReGP.Numerics;

namespace ReGP.CApi;

/// <summary>The regp_options calls.</summary>
internal static unsafe class OptionsExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_options_create")]
    public static Status Create(nint* options) => Boundary.Create(0, options, () => new OptionsHandle());

    [UnmanagedCallersOnly(EntryPoint = "managed_options_copy")]
    public static Status Copy(nint options, nint* copy) => Boundary.Create(options, copy, () => OptionsHandle.OrDefault(options).Copy());

    [UnmanagedCallersOnly(EntryPoint = "managed_options_destroy")]
    public static Status Destroy(nint options) => Boundary.Guard(options, () => Handle.Destroy<OptionsHandle>(options));

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_nu")]
    public static Status SetNu(nint options, double nu) => SetShared(options, o => o with { Nu = Buffers.OrNull(nu) });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_noise_variance")]
    public static Status SetNoiseVariance(nint options, double variance) =>
        SetShared(options, o => o with { NoiseVariance = Buffers.OrNull(variance) });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_range_of_interest")]
    public static Status SetRangeOfInterest(nint options, double lower, double upper) =>
        SetShared(options, o => o with { RangeOfInterest = new Interval(lower, upper) });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_quantile")]
    public static Status SetQuantile(nint options, double quantile) => SetShared(options, o => o with { Quantile = quantile });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_candidates")]
    public static Status SetCandidates(nint options, int candidates) => SetShared(options, o => o with { Candidates = candidates });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_search")]
    public static Status SetSearch(nint options, RangeSearch search) => SetShared(options, o => o with { Search = search });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_backend")]
    public static Status SetBackend(nint options, Backend backend) => SetShared(options, o => o with { Backend = backend });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_qp_solver")]
    public static Status SetQpSolver(nint options, QpSolver solver) => SetShared(options, o => o with { QpSolver = solver });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_relaxation_range")]
    public static Status SetRelaxationRange(nint options, double* intervals, long count) =>
        SetFit(options, o => o with { RelaxationRange = Buffers.Intervals(intervals, count).ToArray() });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_rho")]
    public static Status SetRho(nint options, double* rho, long dimension) =>
        SetFit(options, o => o with { Rho = dimension == 0 ? null : Buffers.Of(rho, Buffers.Dimension(dimension)).ToArray() });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_mean")]
    public static Status SetMean(nint options, double mean) => SetFit(options, o => o with { Mean = Buffers.OrNull(mean) });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_variance")]
    public static Status SetVariance(nint options, double variance) => SetFit(options, o => o with { Variance = Buffers.OrNull(variance) });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_strategy")]
    public static Status SetStrategy(nint options, Strategy strategy) => SetSequential(options, o => o with { Strategy = strategy });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_seed")]
    public static Status SetSeed(nint options, long seed) => SetSequential(options, o => o with { Seed = seed });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_initial_points")]
    public static Status SetInitialPoints(nint options, int count) => SetSequential(options, o => o with { InitialPoints = count });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_capacity")]
    public static Status SetCapacity(nint options, int capacity) => SetSequential(options, o => o with { Capacity = capacity });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_forgetting")]
    public static Status SetForgetting(nint options, Forgetting forgetting) => SetSequential(options, o => o with { Forgetting = forgetting });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_clock")]
    public static Status SetClock(nint options, nint clock, void* user) =>
        SetSequential(options, o => o with { Clock = clock == 0 ? TimeProvider.System : new CallerClock(clock, user) });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_step")]
    public static Status SetStep(nint options, long variable, double step) =>
        Set(options, o => o.Grids[Place(variable)] = bounds => Variable.InSteps(bounds.Lower, bounds.Upper, step));

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_values")]
    public static Status SetValues(nint options, long variable, double* values, long count) => Set(options, o =>
    {
        var listed = Variable.OneOf(Buffers.Of(values, count));
        o.Grids[Place(variable)] = _ => listed;
    });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_condition")]
    public static Status SetCondition(nint options, long variable, long parent, double* values, long count) =>
        Set(options, o => o.Conditions[Place(variable)] = default(Variable).When((int)Place(parent), Buffers.Of(values, count)));

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_candidate_list")]
    public static Status SetCandidateList(nint options, double* rows, long count, long dimension, byte** names) => Set(options, o =>
    {
        CandidateList? list = count == 0 ? null : Buffers.Candidates(rows, count, dimension, names);
        (o.Optimizer, o.LevelSet) = (o.Optimizer with { CandidateList = list }, o.LevelSet with { CandidateList = list });
    });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_data_bounds")]
    public static Status SetDataBounds(nint options, double* lower, double* upper, long dimension) =>
        SetSequential(options, o => o with { DataBounds = Buffers.Ranges(lower, upper, Buffers.Dimension(dimension)) });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_add_linear_constraint")]
    public static Status AddLinearConstraint(nint options, double* coefficients, long dimension, double lower, double upper) => SetSequential(options, o =>
    {
        var added = new LinearConstraint(Buffers.Of(coefficients, Buffers.Dimension(dimension)), lower, upper);
        return o with { LinearConstraints = [.. o.LinearConstraints, added] };
    });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_admits")]
    public static Status SetAdmits(nint options, nint admits, void* user) =>
        SetSequential(options, o => o with { Admits = admits == 0 ? null : point => Ask(admits, point, user) });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_objectives")]
    public static Status SetObjectives(nint options, int* maximize, long count) => SetOptimizer(options, o =>
    {
        Check.That(count >= 1 && count <= Limits.MaxObjectives, null, $"There must be from 1 to {Limits.MaxObjectives} objectives, not {count}.");
        return o with { Maximize = false, Objectives = [.. Buffers.Of(maximize, count).ToArray().Select(flag => flag == 0 ? Direction.Minimize : Direction.Maximize)] };
    });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_constraints")]
    public static Status SetConstraints(nint options, double* lower, double* upper, long count) => SetOptimizer(options, o =>
    {
        Check.That(count < Limits.MaxOutputs, null, $"There are {count} constraints, and the limit is {Limits.MaxOutputs} outputs with the objectives.");
        return o with { Constraints = Buffers.Ranges(lower, upper, count) };
    });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_maximize")]
    public static Status SetMaximize(nint options, int maximize) => Set(options, o =>
    {
        o.Fit = o.Fit with { Maximize = maximize != 0 };
        o.Optimizer = o.Optimizer with { Maximize = maximize != 0 };
    });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_budget")]
    public static Status SetBudget(nint options, int budget) => SetOptimizer(options, o => o with { Budget = budget == 0 ? null : budget });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_tolerance")]
    public static Status SetTolerance(nint options, double tolerance) => SetOptimizer(options, o => o with { Tolerance = Buffers.OrNull(tolerance) });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_live")]
    public static Status SetLive(nint options, int live) => SetOptimizer(options, o => o with { Live = live != 0 });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_risk")]
    public static Status SetRisk(nint options, double risk) => SetOptimizer(options, o => o with { Risk = risk });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_max_move")]
    public static Status SetMaxMove(nint options, long variable, double move) =>
        Set(options, o => o.MaxMoves[Place(variable)] = Buffers.OrNull(move) ?? double.PositiveInfinity);

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_criterion")]
    public static Status SetCriterion(nint options, Criterion criterion) => SetOptimizer(options, o => o with { Criterion = criterion });

    [UnmanagedCallersOnly(EntryPoint = "managed_options_set_ucb_quantile")]
    public static Status SetUcbQuantile(nint options, double quantile) => SetOptimizer(options, o => o with { UcbQuantile = quantile });

    private static long Place(long variable)
    {
        Check.That(variable >= 0 && variable < Limits.MaxVariables, null, $"There is no variable {variable}: they count from 0 to at most {Limits.MaxVariables - 1}.");
        return variable;
    }

    private static bool Ask(nint admits, ReadOnlySpan<double> point, void* user)
    {
        fixed (double* x = point)
        {
            int answer = Host.Admits(admits, x, point.Length, user);
            Check.State(answer >= 0, $"The callback that admits points ended the call.");
            return answer > 0;
        }
    }

    private static Status SetShared(nint options, Func<ModelOptions, ModelOptions> change) => Set(options, o =>
        (o.Fit, o.Optimizer, o.LevelSet) = ((FitOptions)change(o.Fit), (OptimizerOptions)change(o.Optimizer), (LevelSetOptions)change(o.LevelSet)));

    private static Status SetSequential(nint options, Func<SequentialOptions, SequentialOptions> change) => Set(options, o =>
        (o.Optimizer, o.LevelSet) = ((OptimizerOptions)change(o.Optimizer), (LevelSetOptions)change(o.LevelSet)));

    private static Status SetFit(nint options, Func<FitOptions, FitOptions> change) => Set(options, o => o.Fit = change(o.Fit));

    private static Status SetOptimizer(nint options, Func<OptimizerOptions, OptimizerOptions> change) => Set(options, o => o.Optimizer = change(o.Optimizer));

    private static Status Set(nint options, Action<OptionsHandle> change) => Boundary.Grow(options, () => change(Handle.Get<OptionsHandle>(options)));

    private sealed class CallerClock(nint clock, void* user) : TimeProvider
    {
        public override long TimestampFrequency => 1_000_000_000;

        public override long GetTimestamp() => Host.ReadClock(clock, user);
    }
}
