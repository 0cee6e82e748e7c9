using System.Collections.Concurrent;
using ReGP.Numerics;

namespace ReGP.CApi;

/// <summary>An object that C knows by a token. Tokens are never reused, so a stale one finds nothing.</summary>
internal abstract class Handle
{
    private static readonly ConcurrentDictionary<nint, Handle> Live = new();
    private static long s_issued;

    /// <summary>Of the last call on this handle that failed.</summary>
    public MessageText Message { get; } = new();

    public static Handle? Find(nint token) => Live.TryGetValue(token, out Handle? handle) ? handle : null;

    public static T Get<T>(nint token)
        where T : Handle => Find(token) as T ?? throw Invalid();

    /// <summary>A call under way on another thread keeps its object until it returns.</summary>
    public static void Destroy<T>(nint token)
        where T : Handle
    {
        if (!Live.TryRemove(KeyValuePair.Create<nint, Handle>(token, Get<T>(token))))
        {
            throw Invalid();
        }
    }

    public nint Register()
    {
        // Far from the small integers that a caller might pass by mistake.
        nint token = (nint)(0x5245_0000_0000 + (16 * Interlocked.Increment(ref s_issued)));
        Live[token] = this;
        return token;
    }

    private static StatusException Invalid() => StatusException.Of(Status.InvalidHandle, "The handle is null, destroyed, or of another type.");
}

internal sealed class ModelHandle(Model model) : Handle
{
    public Model Model { get; } = model;
}

internal sealed class OptionsHandle : Handle
{
    public FitOptions Fit { get; set; } = new();

    public OptimizerOptions Optimizer { get; set; } = new();

    public LevelSetOptions LevelSet { get; set; } = new();

    /// <summary>What makes a variable in steps or from a list, by its place, from its bounds.</summary>
    public Dictionary<long, Func<Interval, Variable>> Grids { get; private init; } = [];

    /// <summary>By the place of a variable, one that has its condition and nothing else.</summary>
    public Dictionary<long, Variable> Conditions { get; private init; } = [];

    /// <summary>The largest moves, by the place of their variable.</summary>
    public Dictionary<long, double> MaxMoves { get; private init; } = [];

    public static OptionsHandle OrDefault(nint token) => token == 0 ? new() : Get<OptionsHandle>(token);

    public OptionsHandle Copy() => new() { Fit = Fit, Optimizer = Optimizer, LevelSet = LevelSet, Grids = new(Grids), Conditions = new(Conditions), MaxMoves = new(MaxMoves) };

    public Optimizer NewOptimizer(Variable[] variables) => new(variables, Optimizer with { MaxMoves = MovesOf(variables) });

    public LevelSetEstimator NewLevelSet(Variable[] variables, double level) => new(variables, level, LevelSet with { MaxMoves = MovesOf(variables) });

    private double[] MovesOf(Variable[] variables)
    {
        foreach (long place in MaxMoves.Keys)
        {
            Check.That(place < variables.Length, null, $"Variable {place} has a largest move, and there are only {variables.Length}, counted from 0.");
        }

        return MaxMoves.Count == 0 ? [] : [.. variables.Select((_, place) => MaxMoves.GetValueOrDefault(place, double.PositiveInfinity))];
    }
}

internal sealed class DesignHandle(SequentialDesign design) : Handle
{
    private readonly Lock _gate = new();

    public SequentialDesign Design { get; } = design;

    public Optimizer Optimizer => Design as Optimizer ?? throw StatusException.Of(Status.InvalidHandle, "The design is not an optimizer.");

    public LevelSetEstimator LevelSet => Design as LevelSetEstimator ?? throw StatusException.Of(Status.InvalidHandle, "The design is not a level-set estimator.");

    public CandidateList Candidates => Design.Settings.CandidateList ?? throw StatusException.Of(Status.InvalidState, "The design has no list of candidates.");

    public AskLimits Limits
    {
        get;
        set
        {
            field = value;
            Design.SetLimits(value);
        }
    }

    public StepSummary LastStep { get; set; }

    /// <summary>Claims a design for this thread, whose callbacks may claim it again.</summary>
    public static Lease Use(nint token, out DesignHandle handle)
    {
        handle = Get<DesignHandle>(token);
        return handle._gate.TryEnter() ? new Lease(handle._gate) : throw StatusException.Of(Status.Busy, "Another thread is using the design.");
    }

    public readonly ref struct Lease(Lock gate)
    {
        public void Dispose() => gate.Exit();
    }
}
