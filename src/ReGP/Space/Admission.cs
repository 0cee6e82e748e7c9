using ReGP.Numerics;

namespace ReGP.Space;

/// <summary>Which of the user's points may be told, and what they then count as.</summary>
/// <param name="scales">One for each variable.</param>
/// <param name="dataBounds">The values of each that may be told.</param>
/// <param name="conditions">Which of them exist.</param>
/// <param name="takesOutsiders">Whether the user has said that some data were not chosen within these variables.</param>
internal sealed class Admission(Scale[] scales, Interval[] dataBounds, Conditions conditions, bool takesOutsiders)
{
    /// <summary>In box widths. The squared distance to a point much further out would overflow.</summary>
    private const double FurthestOutsider = 1e100;

    /// <summary>Checks a user's point, and copies it. A bound or a discrete value that was rounded becomes exact again, and an absent variable NaN.</summary>
    public void Admit(ReadOnlySpan<double> point, Span<double> admitted)
    {
        Check.Length(point.Length, scales.Length, nameof(point));
        for (int j = 0; j < scales.Length; j++)
        {
            if (!conditions.Exists(j, admitted))
            {
                admitted[j] = double.NaN;
                continue;
            }

            double value = Restore(scales[j], point[j]);
            (double lower, double upper) = dataBounds[j];
            Check.That(!double.IsNaN(value) || scales[j].Variable.Parent is null, nameof(point), $"Variable {j + 1} exists at this point, so it needs a value.");
            Check.That(dataBounds[j].Contains(value), nameof(point), $"The value {point[j]} of variable {j + 1} is outside the bounds [{lower}, {upper}].");
            Check.That(!scales[j].Variable.IsWhole || double.IsInteger(value), nameof(point), $"The value {point[j]} of variable {j + 1} is not a whole number.");
            Check.That(!(Math.Abs(scales[j].ToUnit(value)) > FurthestOutsider), nameof(point), $"The value {point[j]} of variable {j + 1} is more than 1e100 times its range away from it.");
            admitted[j] = value;
        }
    }

    /// <summary>Whether an admitted point is earlier data that could not be suggested: beyond the bounds, or between two discrete values.</summary>
    public bool IsOutsider(ReadOnlySpan<double> point)
    {
        for (int j = 0; j < scales.Length && takesOutsiders; j++)
        {
            if (!double.IsNaN(point[j]) && scales[j].Nearest(point[j]) != point[j])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether printing or single precision could have made one of the user's points of another.</summary>
    public bool IsRounding(ReadOnlySpan<double> rounded, ReadOnlySpan<double> exact)
    {
        for (int j = 0; j < scales.Length; j++)
        {
            if (!rounded[j].Equals(exact[j]) && !scales[j].IsRounding(rounded[j], exact[j]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The value that printing or single precision has made a number of, or else that number.</summary>
    private static double Restore(Scale scale, double value) =>
        double.IsFinite(value) && scale.Nearest(value) is var nearest && scale.IsRounding(value, nearest) ? nearest : value;
}
