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
    /// <summary>The most that printing a value may move it, as a share of the variable's range.</summary>
    private const double PrintingError = 1e-5;

    /// <summary>The same for single precision, as a share of the value.</summary>
    private const double SingleError = 6e-8;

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
    internal string? Objection(double value)
    {
        if (!Reaches(value))
        {
            return $"is outside the bounds {new Interval(Lower, Upper)}";
        }

        return IsOnGrid(value) ? null : "is not a whole number";
    }

    /// <summary>Whether a value is within the bounds, or is one of them rounded.</summary>
    internal bool Reaches(double value) => double.IsFinite(value) && IsRounding(value, Clamp(value));

    internal bool IsOnGrid(double value) => Kind != VariableKind.Integer || double.IsInteger(value);

    internal double Clamp(double value) => Math.Clamp(value, Lower, Upper);

    /// <summary>Whether printing or single precision could have made a number of one of the variable's values.</summary>
    internal bool IsRounding(double rounded, double exact)
    {
        double error = Math.Abs(rounded - exact);
        if (Kind == VariableKind.Integer)
        {
            return error == 0;
        }

        double range = Kind == VariableKind.Log ? exact * LogWidth : Upper - Lower;
        bool isSingle = rounded == (float)rounded && error <= SingleError * Math.Abs(exact);
        return isSingle || error <= PrintingError * range;
    }

    /// <summary>Whole numbers sit in the middle of equal cells, so that a uniform point picks each as often.</summary>
    internal double ToUnit(double value)
    {
        if (double.IsFinite(Levels))
        {
            return (value - Lower + 0.5) / Levels;
        }

        return LogWidth > 0 ? (Math.Log(Math.Max(value, double.Epsilon)) - Math.Log(Lower)) / LogWidth : (value - Lower) / (Upper - Lower);
    }

    /// <summary>The smooth inverse of <see cref="ToUnit"/>, and its derivative.</summary>
    internal double Interpolate(double unit, out double slope)
    {
        if (LogWidth > 0)
        {
            double value = Math.Exp(Math.Log(Lower) + (unit * LogWidth));
            slope = value * LogWidth;
            return value;
        }

        slope = double.IsFinite(Levels) ? Levels : Upper - Lower;
        return Lower + (unit * slope) - (double.IsFinite(Levels) ? 0.5 : 0);
    }

    internal double FromUnit(double unit)
    {
        if (unit is <= 0 or >= 1)
        {
            return unit <= 0 ? Lower : Upper;
        }

        if (double.IsFinite(Levels))
        {
            return Clamp(Lower + Math.Floor(unit * Levels));
        }

        return Clamp(LogWidth > 0 ? Math.Exp(Math.Log(Lower) + (unit * LogWidth)) : Lower + (unit * (Upper - Lower)));
    }
}
