using System.Diagnostics.CodeAnalysis;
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
}

/// <summary>One input of an objective. Both bounds are included, and equal bounds hold it fixed.</summary>
public readonly record struct Variable
{
    /// <summary>Describes a variable.</summary>
    /// <param name="lower">The least value.</param>
    /// <param name="upper">The greatest value.</param>
    /// <param name="kind">How it ranges between them.</param>
    /// <exception cref="ArgumentException">The bounds are reversed, not finite, or do not suit the kind.</exception>
    public Variable(double lower, double upper, VariableKind kind = VariableKind.Continuous)
    {
        Check.Defined(kind, nameof(kind));
        Check.That(!(lower > upper), nameof(lower), $"The lower bound {lower} is above the upper bound {upper}.");
        Check.That(upper - lower <= Limits.LargestValue, nameof(upper), $"The bounds {lower} and {upper} must be finite, and at most 1e300 apart.");
        Check.That(kind != VariableKind.Log || lower > 0, nameof(lower), $"A log-scaled variable needs a positive lower bound, not {lower}.");
        Check.That(
            kind != VariableKind.Integer || (double.IsInteger(lower) && double.IsInteger(upper) && Math.Max(-lower, upper) <= 1e15),
            nameof(kind),
            $"An integer variable needs whole bounds of at most 1e15 in size, not {lower} and {upper}.");
        (Lower, Upper, Kind) = (lower, upper, kind);
    }

    /// <summary>The least value.</summary>
    public double Lower { get; }

    /// <summary>The greatest value.</summary>
    public double Upper { get; }

    /// <summary>How it ranges between them.</summary>
    public VariableKind Kind { get; }

    /// <summary>The number of values, infinite for a continuum.</summary>
    internal double Levels => Kind == VariableKind.Integer || Lower == Upper ? Upper - Lower + 1 : double.PositiveInfinity;

    /// <summary>Bounds so close that their logarithms are equal are as good as linear.</summary>
    private double LogWidth => Kind == VariableKind.Log ? Math.Log(Upper) - Math.Log(Lower) : 0;

    /// <summary>Why the variable cannot take a value, or null if it can.</summary>
    internal string? Objection(double value) =>
        !(value >= Lower && value <= Upper) ? $"is outside the bounds {new Interval(Lower, Upper)}"
        : Kind == VariableKind.Integer && !double.IsInteger(value) ? "is not a whole number"
        : null;

    /// <summary>Whole numbers sit in the middle of equal cells, so that a uniform point picks each as often.</summary>
    internal double ToUnit(double value) =>
        double.IsFinite(Levels) ? (value - Lower + 0.5) / Levels
        : LogWidth > 0 ? (Math.Log(Math.Max(value, double.Epsilon)) - Math.Log(Lower)) / LogWidth
        : (value - Lower) / (Upper - Lower);

    internal double FromUnit(double unit) => unit <= 0 ? Lower : unit >= 1 ? Upper : Math.Clamp(
        double.IsFinite(Levels) ? Lower + Math.Floor(unit * Levels)
        : LogWidth > 0 ? Math.Exp(Math.Log(Lower) + (unit * LogWidth))
        : Lower + (unit * (Upper - Lower)),
        Lower,
        Upper);
}
