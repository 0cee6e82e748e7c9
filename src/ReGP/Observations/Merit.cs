using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Observations;

/// <summary>
/// One number for each site of a run with constraints or several objectives; lower is better. A feasible site has its objective, or
/// the sum of its scaled objectives. The others come after all those, in the order of their violation.
/// </summary>
internal sealed class Merit(History history)
{
    /// <summary>The violation of an output that is missing, in the unit of its <see cref="Scale"/>.</summary>
    private const double MissingOutput = 1;

    private readonly double[] _values = new double[history.Sites.Capacity];
    private readonly double[] _violations = new double[history.Sites.Capacity];
    private readonly double[] _scales = new double[history.Goals.Length];

    // A scale comes from the first few sites, so that it does not shrink as a search closes in.
    private readonly double[] _differences = new double[2 * (history.Space.FreeDimension + 1)];

    public ReadOnlySpan<double> Values => _values.AsSpan(0, Sites.Count);

    private Sites Sites => history.Sites;

    /// <summary>How much an output typically differs between points far apart.</summary>
    public double Scale(int output) => _scales[output];

    public bool IsFeasible(int site) => _violations[site] == 0;

    public void Update()
    {
        for (int output = 0; output < _scales.Length; output++)
        {
            _scales[output] = TypicalDifference(Sites.Values(output));
        }

        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        for (int site = 0; site < Sites.Count; site++)
        {
            _violations[site] = Violation(site);
            if (IsFeasible(site))
            {
                _values[site] = Score(site);
                least = Math.Min(least, _values[site]);
                greatest = Math.Max(greatest, _values[site]);
            }
        }

        PlaceInfeasible(least, greatest);
    }

    /// <summary>The gap is at least the size of the values, or rounding would swallow the violations.</summary>
    private void PlaceInfeasible(double least, double greatest)
    {
        double gap = Math.Max(greatest - least, Math.Abs(greatest));
        gap = double.IsNormal(gap) ? gap : 1;
        double floor = double.IsFinite(greatest) ? greatest + gap : 0;
        for (int site = 0; site < Sites.Count; site++)
        {
            if (!IsFeasible(site))
            {
                _values[site] = floor + (gap * Math.Asinh(_violations[site]));
            }
        }
    }

    private double Score(int site)
    {
        if (history.Objectives == 1)
        {
            return Sites.Values(0)[site];
        }

        double sum = 0;
        for (int output = 0; output < history.Objectives; output++)
        {
            sum += Math.Clamp(Sites.Values(output)[site] / _scales[output], -Limits.LargestValue, Limits.LargestValue);
        }

        return sum;
    }

    /// <summary>Infinite if every output is missing.</summary>
    private double Violation(int site)
    {
        double violation = history.BreachOf(site);
        int missing = 0;
        for (int output = 0; output < _scales.Length; output++)
        {
            double value = Sites.Values(output)[site];
            if (!double.IsFinite(value))
            {
                missing++;
            }
            else if (history.Goals[output].Range is Interval range && !range.Contains(value))
            {
                violation += Math.Clamp(range.Excess(value) / _scales[output], double.Epsilon, Limits.LargestValue);
            }
        }

        return missing == _scales.Length ? double.PositiveInfinity : violation + (missing * MissingOutput);
    }

    /// <summary>The median of the first few differences from the first value that are not zero, or one if all are.</summary>
    private double TypicalDifference(ReadOnlySpan<double> values)
    {
        double first = double.PositiveInfinity;
        int count = 0;
        for (int site = 0; site < values.Length && count < _differences.Length; site++)
        {
            first = double.IsFinite(first) ? first : values[site];
            if (double.IsFinite(values[site]) && values[site] != first)
            {
                _differences[count++] = Math.Abs(values[site] - first);
            }
        }

        Sample.Sort(_differences.AsSpan(0, count));
        return count > 0 ? _differences[count / 2] : 1;
    }
}
