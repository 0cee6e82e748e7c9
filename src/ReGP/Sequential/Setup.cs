using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Selection;

namespace ReGP.Sequential;

/// <summary>All that never changes in a run. Inside, every run minimizes: a maximizer's values are negated.</summary>
internal sealed class Setup
{
    public Setup(ReadOnlySpan<Variable> variables, SequentialOptions options, double? level)
    {
        options.Validate();
        Check.That(Math.Abs(level ?? 0) <= Limits.LargestValue, nameof(level), $"level must be finite and at most 1e300 in size, not {level}.");
        Check.That(level is null || options.RangeOfInterest?.Contains(level.Value) != false, nameof(level), $"RangeOfInterest {options.RangeOfInterest} does not hold the level {level}.");
        (Space, Options, Level) = (new SearchSpace(variables), options, level);
        Sign = options is OptimizerOptions { Maximize: true } ? -1 : 1;
        Strategy = options.Strategy != Strategy.Auto ? options.Strategy
            : IsNoisy || level is not null ? Strategy.Spatial
            : options.RangeOfInterest is null ? Strategy.Auto
            : Strategy.Concentration;
    }

    public SearchSpace Space { get; }

    public SequentialOptions Options { get; }

    /// <summary>Null for an optimizer.</summary>
    public double? Level { get; }

    public double Sign { get; }

    /// <summary><see cref="Strategy.Auto"/> only where it alternates.</summary>
    public Strategy Strategy { get; }

    public bool IsNoisy => Options.NoiseVariance != 0;

    public int InitialPoints => Options.InitialPoints ?? (10 * Space.FreeDimension);

    public Parameters Parameters => new(Space.FreeDimension, null, Options.Nu, null, null, Options.NoiseSd);

    /// <summary>Of a process that estimates its noise, which has the most parameters.</summary>
    public Parameters SmoothingParameters => Parameters with { NoiseSd = null };

    /// <summary>A user's value as the model sees it. A failure is infinitely bad.</summary>
    public double Orient(double value) =>
        double.IsFinite(value) ? Math.Clamp(Sign * value, -Limits.LargestValue, Limits.LargestValue) : double.PositiveInfinity;

    /// <summary>Maps an interval from the user's values to the model's, or back.</summary>
    public Interval Orient(Interval interval) => Sign > 0 ? interval : new Interval(-interval.Upper, -interval.Lower);

    /// <summary>How far an oriented value is from the goal, up to a constant.</summary>
    public double Key(double value) => Level is double level ? NestedRanges.Key(Options.RangeOfInterest ?? new Interval(level, level), value) : value;
}
