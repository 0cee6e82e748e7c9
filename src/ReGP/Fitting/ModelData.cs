using ReGP.Numerics;

namespace ReGP.Fitting;

/// <summary>All that defines a fitted model, and so all that its file holds.</summary>
internal sealed record ModelData(double[] Points, double[] Values, FitSummary Summary)
{
    /// <summary>One for each value, or none.</summary>
    public double[] Variances { get; init; } = [];

    /// <summary>Checks a set of observations and returns its number of variables.</summary>
    public static int Validate(ReadOnlySpan<double> points, ReadOnlySpan<double> values)
    {
        Check.That(!values.IsEmpty, nameof(values), $"There are no observations.");
        Check.That(values.Length <= Limits.MaxObservations, nameof(values), $"There are {values.Length} observations, and the limit is {Limits.MaxObservations}.");
        int dimension = points.Length / values.Length;
        Check.That(dimension > 0 && points.Length % values.Length == 0, nameof(points), $"points has length {points.Length}, which is not a positive multiple of the {values.Length} values.");
        Check.That(dimension <= Limits.MaxVariables, nameof(points), $"There are {dimension} variables, and the limit is {Limits.MaxVariables}.");
        _ = Check.Points(points, dimension, nameof(points));
        bool anyFinite = false;
        for (int i = 0; i < values.Length; i++)
        {
            Check.That(!double.IsNaN(values[i]), nameof(values), $"Value {i + 1} is NaN.");
            anyFinite |= Math.Abs(values[i]) <= Limits.LargestValue;
        }

        Check.That(anyFinite, nameof(values), $"There is nothing to fit: no value is finite.");
        return dimension;
    }
}
