using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Search;
using ReGP.Space;
using ReGP.Surrogates;

namespace ReGP.Sequential;

/// <summary>All that never changes in a run: the user's options, checked, and put in the terms of the layers below.</summary>
internal sealed class Setup
{
    /// <summary>The size of the paper's initial design.</summary>
    private const int InitialPointsPerVariable = 10;

    /// <summary>The margin of a scout's <see cref="ImprovementAim"/>. A larger one leaves a basin sooner.</summary>
    private const double ScoutMargin = 0.15;

    public Setup(ReadOnlySpan<Variable> variables, SequentialOptions options, double? level)
    {
        options.Validate();
        Check.That(Math.Abs(level ?? 0) <= Limits.LargestValue, nameof(level), $"level must be finite and at most 1e300 in size, not {level}.");
        Check.That(level is null || options.RangeOfInterest?.Contains(level.Value) != false, nameof(level), $"RangeOfInterest {options.RangeOfInterest} does not hold the level {level}.");
        Options = options;
        Space = new SearchSpace(variables);
        Goal = new Goal(options is OptimizerOptions { Maximize: true } ? -1 : 1, level, options.RangeOfInterest);

        bool isAuto = options.Strategy == Strategy.Auto && level is null;
        int designSize = options.InitialPoints ?? (isAuto ? 0 : InitialPointsPerVariable * Space.FreeDimension);
        InitialDesign = LatinHypercube.Maximin(designSize, Space.FreeDimension, new Rng(Seed, stream: 1));
        StartsSmall = isAuto && options.InitialPoints is null;

        // Most values of an automatic run are within a whisker of the best, so only a quantile over the box makes sense for its queries.
        Strategy strategy = options.Strategy == Strategy.Auto ? Strategy.Spatial : options.Strategy;
        var parameters = new Parameters(Space.FreeDimension, Rho: null, options.Nu, Mean: null, Sd: null, options.NoiseSd);
        int initialPoints = StartsSmall ? SmallStart() : designSize;
        Models = new ModelSettings(parameters, strategy, options.Quantile, options.Candidates, options.Search, options.QpSolver, initialPoints, Seed)
        {
            IsAuto = isAuto,
            Relaxes = options.Relaxes,
        };
    }

    public SequentialOptions Options { get; }

    public SearchSpace Space { get; }

    public Goal Goal { get; }

    public ModelSettings Models { get; }

    /// <summary>Points of the unit box, one after another.</summary>
    public double[] InitialDesign { get; }

    public ulong Seed => (ulong)Options.Seed;

    public bool IsNoisy => Options.NoiseVariance != 0;

    /// <summary>Whether a <see cref="Starter"/> takes the place of the initial design.</summary>
    public bool StartsSmall { get; }

    private int? Budget => (Options as OptimizerOptions)?.Budget;

    /// <summary>What chooses the points that follow the initial ones.</summary>
    public ISearcher NewSearcher(SearchTools tools) => Models.IsAuto
        ? new Scheduler(tools, Aim(margin: 0), Aim(ScoutMargin), Budget)
        : new GlobalSearcher(tools, tools.Whole, tools.Open, new Treatment(Models.Strategy), Aim(margin: 0));

    /// <summary>One point and a move of each variable, but no more than half of a budget.</summary>
    private int SmallStart() => Math.Min(Space.FreeDimension + 1, (Budget / 2) + 1 ?? int.MaxValue);

    private IAim Aim(double margin)
    {
        if (Goal.Level is double level)
        {
            return new LevelAim(level);
        }

        return Options is OptimizerOptions { Criterion: Criterion.Ucb } options
            ? new BoundAim(-Normal.Quantile(options.UcbQuantile))
            : new ImprovementAim(IsNoisy, margin);
    }
}
