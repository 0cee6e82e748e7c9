using ReGP.Numerics;

namespace ReGP;

/// <summary>A range for a weighted sum of the variables, which no suggestion leaves. Equal ends make it an equality.</summary>
public sealed class LinearConstraint
{
    private readonly double[] _coefficients;

    /// <summary>Describes a constraint.</summary>
    /// <param name="coefficients">One for each variable. They weigh its value, even if it is searched on a log scale.</param>
    /// <param name="lower">The least sum, or minus infinity.</param>
    /// <param name="upper">The greatest sum, or infinity.</param>
    /// <exception cref="ArgumentException">A coefficient is not finite, or no number lies between the ends.</exception>
    public LinearConstraint(ReadOnlySpan<double> coefficients, double lower, double upper)
    {
        foreach (double coefficient in coefficients)
        {
            Check.That(double.IsFinite(coefficient), nameof(coefficients), $"The coefficients of a linear constraint must be finite, and one is {coefficient}.");
        }

        Range = new Interval(lower, upper);
        Check.That(Range.HoldsANumber, nameof(lower), $"The range {Range} of a linear constraint is empty.");
        _coefficients = coefficients.ToArray();
    }

    /// <summary>One for each variable.</summary>
    public ReadOnlySpan<double> Coefficients => _coefficients;

    /// <summary>Where the sum must lie.</summary>
    public Interval Range { get; }
}
