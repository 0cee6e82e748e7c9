using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;
using ReGP.Numerics;

namespace ReGP;

/// <summary>How a variable ranges between its bounds.</summary>
public enum VariableKind
{
    /// <summary>Any number, searched on a linear scale.</summary>
    Continuous = 0,

    /// <summary>Any positive number, searched on a logarithmic scale.</summary>
    Log = 1,

    /// <summary>Whole numbers only.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "It names the mathematical integers, not a type.")]
    Integer = 2,

    /// <summary>Positive whole numbers, searched on a logarithmic scale.</summary>
    LogInteger = 3,

    /// <summary>Whole numbers that stand for choices with no order, such as solvents.</summary>
    Category = 4,

    /// <summary>The lower bound plus a whole number of steps. See <see cref="Variable.InSteps"/>.</summary>
    Stepped = 5,

    /// <summary>One of some numbers. See <see cref="Variable.OneOf"/>.</summary>
    Listed = 6,
}

/// <summary>One input of an objective. Both bounds are included, and equal bounds hold it fixed.</summary>
public readonly record struct Variable
{
    /// <summary>Whole numbers up to this size are exact in a double, with room to spare.</summary>
    private const double LargestWhole = 1e15;

    private readonly double[]? _values;
    private readonly double[]? _parentValues;

    /// <summary>Describes a variable.</summary>
    /// <param name="lower">The least value.</param>
    /// <param name="upper">The greatest value.</param>
    /// <param name="kind">How it ranges between them. Steps and lists have their own methods.</param>
    /// <exception cref="ArgumentException">The bounds are reversed, not finite, or do not suit the kind.</exception>
    public Variable(double lower, double upper, VariableKind kind = VariableKind.Continuous)
    {
        Check.Defined(kind, nameof(kind));
        Check.That(kind is not (VariableKind.Stepped or VariableKind.Listed), nameof(kind), $"A variable of the kind {kind} needs its step or its values.");
        Check.That(!(lower > upper), nameof(lower), $"The lower bound {lower} is above the upper bound {upper}.");
        Check.That(upper - lower <= Limits.LargestValue, nameof(upper), $"The bounds {lower} and {upper} must be finite, and at most 1e300 apart.");
        Lower = lower;
        Upper = upper;
        Kind = kind;
        Check.That(!IsLogScaled || lower > 0, nameof(lower), $"A log-scaled variable needs a positive lower bound, not {lower}.");
        Check.That(
            !IsWhole || (double.IsInteger(lower) && double.IsInteger(upper) && Math.Max(-lower, upper) <= LargestWhole),
            nameof(kind),
            $"An integer variable needs whole bounds of at most 1e15 in size, not {lower} and {upper}.");
    }

    private Variable(Variable bounds, VariableKind kind, double step, double[]? values)
    {
        this = bounds;
        Kind = kind;
        Step = step;
        _values = values;
    }

    private Variable(Variable variable, int parent, double[] parentValues)
    {
        this = variable;
        Parent = parent;
        _parentValues = parentValues;
    }

    /// <summary>The least value.</summary>
    public double Lower { get; }

    /// <summary>The greatest value.</summary>
    public double Upper { get; }

    /// <summary>How it ranges between them.</summary>
    public VariableKind Kind { get; }

    /// <summary>The step of a <see cref="VariableKind.Stepped"/> variable, and otherwise zero.</summary>
    public double Step { get; }

    /// <summary>The values of a <see cref="VariableKind.Listed"/> variable in increasing order, and otherwise none.</summary>
    public ReadOnlySpan<double> Values => _values;

    /// <summary>The place of the variable on whose value it depends whether this one exists. Null if it always does. See <see cref="When"/>.</summary>
    public int? Parent { get; }

    /// <summary>The values of the <see cref="Parent"/> for which it exists, in increasing order.</summary>
    public ReadOnlySpan<double> ParentValues => _parentValues;

    internal bool IsLogScaled => Kind is VariableKind.Log or VariableKind.LogInteger;

    internal bool IsWhole => Kind is VariableKind.Integer or VariableKind.LogInteger or VariableKind.Category;

    /// <summary>A variable that is set in steps, as an oven is. Its values are the decimals that you would write: 0.35, and not 0.35000000000000003.</summary>
    /// <param name="lower">The least value.</param>
    /// <param name="upper">No value is greater.</param>
    /// <param name="step">The distance between two values.</param>
    /// <returns>The variable.</returns>
    /// <exception cref="ArgumentException">The bounds are reversed or not finite, or the step is not positive or is too fine for them.</exception>
    public static Variable InSteps(double lower, double upper, double step)
    {
        var bounds = new Variable(lower, upper);
        Check.Positive(step, nameof(step));
        Check.That(Math.Max(-lower, upper) / step <= LargestWhole / 10, nameof(step), $"The step {step} is too fine for the bounds {lower} and {upper}.");
        return new Variable(bounds, VariableKind.Stepped, step, values: null);
    }

    /// <summary>A variable that takes one of some numbers. The search treats neighbours in their order as equally far apart.</summary>
    /// <param name="values">From 1 to 10,000 different finite numbers, in any order.</param>
    /// <returns>The variable.</returns>
    /// <exception cref="ArgumentException">There are too few or too many, or one is repeated or not finite.</exception>
    public static Variable OneOf(params ReadOnlySpan<double> values)
    {
        Check.That(values.Length is >= 1 and <= Limits.MostListed, nameof(values), $"A list needs from 1 to {Limits.MostListed} values, not {values.Length}.");
        double[] sorted = [.. values.ToArray().Order()];
        Check.That(sorted.Distinct().Count() == sorted.Length, nameof(values), $"A list repeats a value.");
        return new Variable(new Variable(sorted[0], sorted[^1]), VariableKind.Listed, step: 0, sorted);
    }

    /// <summary>
    /// This variable, existing only for some values of another, as a kernel's degree does. Elsewhere it is absent: it is NaN in a suggestion, and
    /// its value in a point that is told is ignored.
    /// </summary>
    /// <param name="parent">The place of the other, from 0. It must come earlier and be discrete, and may have a condition of its own.</param>
    /// <param name="values">The values of the other for which this one exists.</param>
    /// <returns>The variable.</returns>
    /// <exception cref="ArgumentException">The place is negative, or there are no values or too many.</exception>
    public Variable When(int parent, params ReadOnlySpan<double> values)
    {
        Check.That(parent >= 0, nameof(parent), $"There is no variable {parent}: they count from 0.");
        Check.That(values.Length is >= 1 and <= Limits.MostListed, nameof(values), $"A condition needs from 1 to {Limits.MostListed} values, not {values.Length}.");
        return new Variable(this, parent, [.. values.ToArray().Distinct().Order()]);
    }

    /// <summary>Whether two variables take the same values in the same way.</summary>
    /// <param name="other">The other.</param>
    /// <returns>True if they do.</returns>
    public bool Equals(Variable other) =>
        (Lower, Upper, Kind, Step, Parent).Equals((other.Lower, other.Upper, other.Kind, other.Step, other.Parent))
        && Values.SequenceEqual(other.Values)
        && ParentValues.SequenceEqual(other.ParentValues);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Lower, Upper, Kind, Step);

    internal double Clamp(double value) => Math.Clamp(value, Lower, Upper);

    [SuppressMessage("Style", "IDE0051", Justification = "The generated ToString calls it.")]
    private bool PrintMembers(StringBuilder text)
    {
        _ = text.Append(CultureInfo.InvariantCulture, $"Lower = {Lower}, Upper = {Upper}, Kind = {Kind}");
        return true;
    }
}
