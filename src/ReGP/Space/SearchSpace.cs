using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Space;

/// <summary>The user's variables, and the unit box of those that are not fixed.</summary>
internal sealed class SearchSpace : IUnitBox
{
    /// <summary>The <see cref="Grain"/>, as a share of the box's diagonal.</summary>
    private const double GrainShare = 0.005;

    private readonly Variable[] _variables;
    private readonly int[] _free;
    private readonly double[] _spacing;

    public SearchSpace(ReadOnlySpan<Variable> variables)
    {
        Check.That(!variables.IsEmpty, nameof(variables), $"There are no variables.");
        Check.That(variables.Length <= Limits.MaxVariables, nameof(variables), $"There are {variables.Length} variables, and the limit is {Limits.MaxVariables}.");
        _variables = variables.ToArray();

        // If all are fixed, the first stays as a variable with one level, so that the box is never empty.
        _free = [.. Enumerable.Range(0, Dimension).Where(j => _variables[j].Levels > 1).DefaultIfEmpty(0)];
        _spacing = [.. _free.Select(j => 1 / _variables[j].Levels)];
        Grain = GrainShare * Math.Sqrt(FreeDimension);
        Size = _variables.Aggregate(1.0, (size, variable) => size * variable.Levels);
    }

    public ReadOnlySpan<Variable> Variables => _variables;

    public int Dimension => _variables.Length;

    public int FreeDimension => _free.Length;

    /// <summary>The number of points, infinite for a continuum.</summary>
    public double Size { get; }

    /// <summary>See <see cref="Acquisition.IDomain.Spacing"/>.</summary>
    public ReadOnlySpan<double> Spacing => _spacing;

    /// <summary>The finest detail that a search of the whole box attends to. Anything finer is a local search's business.</summary>
    public double Grain { get; }

    /// <summary>The distance in the unit box, but at least a <see cref="Grain"/> where an integer differs, since a local search may be unable to change it.</summary>
    public double Separation(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double distance = Math.Sqrt(Geometry.SquaredDistance(a, b));
        for (int k = 0; k < _spacing.Length && distance < Grain; k++)
        {
            if (_spacing[k] > 0 && a[k] != b[k])
            {
                return Grain;
            }
        }

        return distance;
    }

    /// <summary>Checks a user's point, and copies it. A bound that was rounded outwards becomes the bound again.</summary>
    public void Admit(ReadOnlySpan<double> point, Span<double> admitted)
    {
        Check.Length(point.Length, Dimension, nameof(point));
        for (int j = 0; j < Dimension; j++)
        {
            Variable variable = _variables[j];
            Check.That(variable.Reaches(point[j]), nameof(point), $"The value {point[j]} of variable {j + 1} is outside the bounds [{variable.Lower}, {variable.Upper}].");
            Check.That(variable.IsOnGrid(point[j]), nameof(point), $"The value {point[j]} of variable {j + 1} is not a whole number.");
            admitted[j] = variable.Clamp(point[j]);
        }
    }

    /// <summary>Whether printing or single precision could have made one of the user's points of another.</summary>
    public bool IsRounding(ReadOnlySpan<double> rounded, ReadOnlySpan<double> exact)
    {
        for (int j = 0; j < Dimension; j++)
        {
            if (!_variables[j].IsRounding(rounded[j], exact[j]))
            {
                return false;
            }
        }

        return true;
    }

    public void ToUnit(ReadOnlySpan<double> point, Span<double> unit)
    {
        for (int k = 0; k < _free.Length; k++)
        {
            unit[k] = _variables[_free[k]].ToUnit(point[_free[k]]);
        }
    }

    public void FromUnit(ReadOnlySpan<double> unit, Span<double> point)
    {
        for (int j = 0, k = 0; j < Dimension; j++)
        {
            point[j] = _variables[j].FromUnit(k < _free.Length && _free[k] == j ? unit[k++] : 0);
        }
    }

    /// <summary>A multiple of a weighted sum of the user's coordinates, and its gradient, as if integers could take any value.</summary>
    public double WeightedSum(ReadOnlySpan<double> weights, double multiple, ReadOnlySpan<double> unit, Span<double> gradient)
    {
        double sum = 0;
        for (int j = 0, k = 0; j < Dimension; j++)
        {
            double value = _variables[j].Lower;
            if (k < _free.Length && _free[k] == j)
            {
                value = _variables[j].Interpolate(unit[k], out double slope);
                gradient[k++] = multiple * weights[j] * slope;
            }

            sum += multiple * weights[j] * value;
        }

        return sum;
    }

    /// <summary>Moves a point into the box, and its integers to the middle of their cells.</summary>
    public void Snap(Span<double> unit)
    {
        for (int k = 0; k < _free.Length; k++)
        {
            unit[k] = _spacing[k] > 0 ? Rounded(k, unit[k]) : Math.Clamp(unit[k], 0, 1);
        }
    }

    /// <summary>Writes what the point will be once the user's coordinates have rounded it.</summary>
    public void Round(ReadOnlySpan<double> unit, Span<double> rounded)
    {
        for (int k = 0; k < _free.Length; k++)
        {
            rounded[k] = Rounded(k, unit[k]);
        }
    }

    /// <summary>Moves a snapped point of a finite space to the next, as an odometer does.</summary>
    public void Advance(Span<double> unit)
    {
        for (int k = 0; k < _free.Length; k++)
        {
            bool carry = unit[k] + _spacing[k] > 1;
            unit[k] = Rounded(k, carry ? 0 : unit[k] + _spacing[k]);
            if (!carry)
            {
                return;
            }
        }
    }

    private double Rounded(int k, double unit) => _variables[_free[k]].ToUnit(_variables[_free[k]].FromUnit(unit));
}
