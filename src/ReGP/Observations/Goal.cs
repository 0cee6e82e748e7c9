using ReGP.Selection;

namespace ReGP.Observations;

/// <summary>What is wanted of one output. Inside a run lower is always better: a maximizer's values are negated.</summary>
/// <param name="Sign">-1 to maximize, and otherwise 1.</param>
/// <param name="Level">The level whose set is to be learnt; null to optimize.</param>
/// <param name="RangeOfInterest">The user's own, in the user's values.</param>
internal sealed record Goal(double Sign, double? Level, Interval? RangeOfInterest)
{
    /// <summary>Where a constrained quantity must lie. Null for an objective.</summary>
    public Interval? Range { get; init; }

    /// <summary>A user's value as the models see it. A failure is infinitely bad.</summary>
    public double Orient(double value) =>
        double.IsFinite(value) ? Math.Clamp(Sign * value, -Limits.LargestValue, Limits.LargestValue) : double.PositiveInfinity;

    /// <summary>Maps an interval from the user's values to the models', or back.</summary>
    public Interval Orient(Interval interval) => Sign > 0 ? interval : new Interval(-interval.Upper, -interval.Lower);

    /// <summary>How far an oriented value is from the goal, up to a constant.</summary>
    public double Key(double value) => Level is null ? value : DistanceFromLevel(value);

    private double DistanceFromLevel(double value) => NestedRanges.Key(RangeOfInterest ?? new Interval(Level.GetValueOrDefault(), Level.GetValueOrDefault()), value);
}
