using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Space;
using ReGP.Surrogates;

namespace ReGP.Sequential;

/// <summary>All that never changes in a run: the user's options, checked, and put in the terms of the layers below.</summary>
internal sealed class Setup
{
    /// <summary>The size of the paper's initial design.</summary>
    private const int InitialPointsPerVariable = 10;

    /// <summary>That of the default's start among categories, for each variable and one more. A larger one only delays the models.</summary>
    private const int SpreadPointsPerVariable = 2;

    public Setup(ReadOnlySpan<Variable> variables, SequentialOptions options, double? level)
    {
        options.Validate();
        Check.That(Math.Abs(level ?? 0) <= Limits.LargestValue, nameof(level), $"level must be finite and at most 1e300 in size, not {level}.");
        Check.That(level is null || options.RangeOfInterest?.Contains(level.Value) != false, nameof(level), $"RangeOfInterest {options.RangeOfInterest} does not hold the level {level}.");
        Options = Copy(options);
        Space = new SearchSpace(variables, [.. options.DataBounds]);
        var polytope = new Polytope(Space, [.. options.LinearConstraints]);
        Region = new Region(Space, polytope, options.Admits, options.CandidateList is CandidateList list ? new Catalogue(Space, polytope, list) : null);
        Check.That(Region.Polytope.Count == 0 || !Region.Polytope.IsEmpty(), null, $"No point within the bounds meets all the linear constraints.");
        Goal[] goals = options is OptimizerOptions optimizer ? GoalsOf(optimizer) : [new Goal(1, level, options.RangeOfInterest)];
        Problem = new Problem(Region, goals, IsLive && options.NoiseVariance == 0 ? null : options.NoiseVariance);
        MaxMoves = [.. options.MaxMoves];
        ValidateMoves();

        bool isAuto = options.Strategy == Strategy.Auto && level is null;
        int designSize = options.InitialPoints ?? (isAuto ? SpreadStart() : InitialPointsPerVariable * Space.FreeVariables);
        InitialDesign = LatinHypercube.Maximin(designSize, Space.FreeDimension, new Rng(Seed, stream: 1));
        Space.Stratify(InitialDesign);
        StartsSmall = isAuto && options.InitialPoints is null && designSize == 0;

        // Most values of an automatic run are within a whisker of the best, so only a quantile over the box makes sense for its queries.
        Strategy strategy = options.Strategy == Strategy.Auto ? Strategy.Spatial : options.Strategy;
        var parameters = new Parameters(Space.FreeDimension, Rho: null, options.Nu, Mean: null, Sd: null, options.NoiseSd);
        int initialPoints = StartsSmall ? SmallStart() : designSize;
        Models = new ModelSettings(parameters, strategy, options.Quantile, options.Candidates, options.Search, options.QpSolver, initialPoints, Seed)
        {
            IsAuto = isAuto,
            Relaxes = options.Relaxes,
            WarpsConstraints = options.WarpsConstraints,
        };
    }

    public SequentialOptions Options { get; }

    public SearchSpace Space { get; }

    public Region Region { get; }

    public Problem Problem { get; }

    /// <summary>That of the first output.</summary>
    public Goal Goal => Problem.Goal;

    public ModelSettings Models { get; }

    /// <summary>Points of the unit box, one after another.</summary>
    public double[] InitialDesign { get; }

    /// <summary>One for each variable, or none.</summary>
    public double[] MaxMoves { get; }

    public bool IsLive => Options is OptimizerOptions { Live: true };

    /// <summary>A live run forgets the oldest, whatever the options say. Its models keep their own rows.</summary>
    public Forgetting Forgetting => IsLive ? Forgetting.Oldest : Options.Forgetting;

    public ulong Seed => (ulong)Options.Seed;

    /// <summary>Under noise, the default may suggest a point that was told, and a live run one that is pending too.</summary>
    public Repeats Repeats => IsLive ? Repeats.Any : Models.IsAuto && Problem.IsNoisy ? Repeats.Told : Repeats.None;

    /// <summary>The user's criterion.</summary>
    public Aim Aim => new(Optimism: Options is OptimizerOptions { Criterion: Criterion.Ucb } options ? -Normal.Quantile(options.UcbQuantile) : null);

    /// <summary>Whether a <see cref="Search.Starter"/> takes the place of the initial design.</summary>
    public bool StartsSmall { get; }

    public int? Budget => (Options as OptimizerOptions)?.Budget;

    /// <summary>The user may change the lists afterwards.</summary>
    private static SequentialOptions Copy(SequentialOptions options)
    {
        static IReadOnlyList<T> CopyOf<T>(IReadOnlyList<T> list) => list.Count == 0 ? [] : [.. list];

        options = options with { LinearConstraints = CopyOf(options.LinearConstraints), DataBounds = CopyOf(options.DataBounds), MaxMoves = CopyOf(options.MaxMoves) };
        return options is OptimizerOptions optimizer ? optimizer with { Objectives = CopyOf(optimizer.Objectives), Constraints = CopyOf(optimizer.Constraints) } : options;
    }

    private static Goal[] GoalsOf(OptimizerOptions options) =>
    [
        .. options.Directions.Select((direction, k) => new Goal(direction == Direction.Maximize ? -1 : 1, Level: null, k == 0 ? options.RangeOfInterest : null)),
        .. options.Constraints.Select(range => new Goal(1, Level: null, RangeOfInterest: null) { Range = range }),
    ];

    private void ValidateMoves()
    {
        Check.That(MaxMoves.Length == 0 || MaxMoves.Length == Space.Dimension, null, $"MaxMoves has {MaxMoves.Length} moves, and there are {Space.Dimension} variables.");
        for (int j = 0; j < MaxMoves.Length; j++)
        {
            bool hasOrder = Space.Variables[j].Kind != VariableKind.Category;
            Check.That(hasOrder || double.IsInfinity(MaxMoves[j]), null, $"Variable {j + 1} is a category, so it cannot have a largest move.");
        }
    }

    /// <summary>One point and a move of each variable, but no more than half of a budget.</summary>
    private int SmallStart() => Math.Min(Space.FreeDimension + 1, (Budget / 2) + 1 ?? int.MaxValue);

    /// <summary>Categories and candidates have no centre and no slope, so with them a few spread points take the place of the small start.</summary>
    private int SpreadStart()
    {
        bool hasSlopes = Space.Choices.IsEmpty && Space.Conditions.Children.IsEmpty && !Problem.IsListed;
        int wanted = SpreadPointsPerVariable * (Space.FreeVariables + 1);
        return hasSlopes ? 0 : Math.Min(Problem.IsListed ? Math.Min(wanted, Tuning.MostFirstCandidates) : wanted, (Budget / 2) + 1 ?? int.MaxValue);
    }
}
