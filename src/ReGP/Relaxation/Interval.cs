using System.Globalization;
using ReGP.Numerics;

namespace ReGP;

/// <summary>A closed interval of values. Either end may be infinite.</summary>
/// <param name="Lower">The lower end.</param>
/// <param name="Upper">The upper end, which must exceed the lower.</param>
public readonly record struct Interval(double Lower, double Upper)
{
    /// <summary>The interval as <c>[lower, upper]</c>, in the invariant culture.</summary>
    /// <returns>The text.</returns>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"[{Lower}, {Upper}]");

    internal static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    internal bool Contains(double value) => value >= Lower && value <= Upper;

    /// <summary>Whether some finite number lies in it. Unlike a valid range of values, it may be a single one.</summary>
    internal bool HoldsANumber => Lower <= Upper && Lower < double.PositiveInfinity && Upper > double.NegativeInfinity;

    /// <summary>How far a value lies outside.</summary>
    internal double Excess(double value) => Math.Max(0, Math.Max(Lower - value, value - Upper));

    internal void Validate(string name) => Check.That(Lower < Upper, null, $"The interval {this} of {name} needs a lower end below its upper end.");

    /// <summary>Checks that intervals are valid and disjoint, and returns a sorted copy.</summary>
    internal static Interval[] Union(IEnumerable<Interval> intervals, string name)
    {
        Interval[] sorted = [.. intervals.OrderBy(interval => interval.Lower)];
        for (int i = 0; i < sorted.Length; i++)
        {
            sorted[i].Validate(name);
            Check.That(i == 0 || sorted[i - 1].Upper < sorted[i].Lower, null, $"The intervals {sorted[i - 1]} and {sorted[i]} of {name} overlap.");
        }

        return sorted;
    }
}
