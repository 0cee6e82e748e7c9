using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Fitting;

/// <summary>The smallest box that holds a user's points. A variable that never changes gets a width of one.</summary>
internal sealed class DataBox : IUnitBox
{
    private readonly double[] _lower, _widths;

    public DataBox(ReadOnlySpan<double> points, int dimension)
    {
        (_lower, _widths) = (new double[dimension], new double[dimension]);
        for (int j = 0; j < dimension; j++)
        {
            double least = points[j], greatest = least;
            for (int at = j; at < points.Length; at += dimension)
            {
                (least, greatest) = (Math.Min(least, points[at]), Math.Max(greatest, points[at]));
            }

            Check.That(greatest - least <= Limits.LargestValue, nameof(points), $"Variable {j + 1} runs from {least} to {greatest}, a width above 1e300.");
            (_lower[j], _widths[j]) = (least, greatest > least ? greatest - least : 1);
        }
    }

    public int Dimension => _lower.Length;

    public void ToUnit(ReadOnlySpan<double> point, Span<double> unit)
    {
        for (int j = 0; j < Dimension; j++)
        {
            unit[j] = (point[j] - _lower[j]) / _widths[j];
        }
    }

    /// <summary>Correlation lengths in box widths. Beyond 1e-30 and 1e30 a length acts as zero or infinity.</summary>
    public double[] RhoToUnit(IReadOnlyList<double> rho) => [.. rho.Select((length, j) => Math.Clamp(length / _widths[j], 1e-30, 1e30))];

    public double[] RhoToUser(double[] inverseRho) => [.. inverseRho.Select((inverse, j) => _widths[j] / inverse)];

    /// <summary>Gathers observations into sites, and says which site each went to. There is a variance for each value, or none.</summary>
    public Sites ToSites(ReadOnlySpan<double> points, IReadOnlyList<double> values, ReadOnlySpan<double> variances, double? noiseVariance, out int[] siteOf)
    {
        var sites = new Sites(values.Count, Dimension, noiseVariance);
        var unit = new double[Dimension];
        siteOf = new int[values.Count];
        for (int i = 0; i < values.Count; i++)
        {
            ToUnit(points.Slice(i * Dimension, Dimension), unit);
            double value = Math.Abs(values[i]) > Limits.LargestValue ? values[i] * double.PositiveInfinity : values[i];
            siteOf[i] = sites.Add(unit, [value], variances.IsEmpty ? [] : variances.Slice(i, 1), firstSlot: 0);
        }

        return sites;
    }
}
