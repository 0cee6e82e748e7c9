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
    private const int InitialPointsPerVariable = 10;
    private const double ScoutMargin = 0.1;

    public Setup(ReadOnlySpan<Variable> variables, SequentialOptions options, double? level)
    {
        options.Validate();
        Check.That(Math.Abs(level ?? 0) <= Limits.LargestValue, nameof(level), $"level must be finite and at most 1e300 in size, not {level}.");
        Check.That(level is null || options.RangeOfInterest?.Contains(level.Value) != false, nameof(level), $"RangeOfInterest {options.RangeOfInterest} does not hold the level {level}.");
        Options = options;
        Space = new SearchSpace(variables);
        Goal = new Goal(options is OptimizerOptions { Maximize: true } ? -1 : 1, level, options.RangeOfInterest);
        int initialPoints = options.InitialPoints ?? (InitialPointsPerVariable * Space.FreeDimension);
        var parameters = new Parameters(Space.FreeDimension, Rho: null, options.Nu, Mean: null, Sd: null, options.NoiseSd);
        Models = new ModelSettings(parameters, ModelStrategy(), options.Quantile, options.Candidates, options.Search, options.QpSolver, initialPoints, Seed);
        InitialDesign = LatinHypercube.Maximin(initialPoints, Space.FreeDimension, new Rng(Seed, stream: 1));
    }

    public SequentialOptions Options { get; }

    public SearchSpace Space { get; }

    public Goal Goal { get; }

    public ModelSettings Models { get; }

    /// <summary>Points of the unit box, one after another.</summary>
    public double[] InitialDesign { get; }

    public ulong Seed => (ulong)Options.Seed;

    public bool IsNoisy => Options.NoiseVariance != 0;

    /// <summary>What chooses the points that follow the initial design.</summary>
    public ISearcher NewSearcher(SearchTools tools)
    {
        bool takesTurns = Options.Strategy == Strategy.Auto && Models.Strategy == Strategy.Concentration && Options.RangeOfInterest is null;
        return takesTurns
            ? new AutoSchedule(tools, Aim(margin: 0), Aim(ScoutMargin), Models.InitialPoints)
            : new GlobalSearcher(tools, new Treatment(Models.Strategy), Aim(margin: 0));
    }

    private Strategy ModelStrategy()
    {
        if (Options.Strategy != Strategy.Auto)
        {
            return Options.Strategy;
        }

        return IsNoisy || Goal.Level is not null ? Strategy.Spatial : Strategy.Concentration;
    }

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
