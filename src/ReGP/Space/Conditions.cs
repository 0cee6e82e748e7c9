using ReGP.Numerics;

namespace ReGP.Space;

/// <summary>Which variables exist at one of the user's points. A parent comes before its children.</summary>
internal sealed class Conditions
{
    private readonly Scale[] _scales;
    private readonly int[] _children;
    private readonly Func<int, ReadOnlySpan<double>, bool> _exists;

    public Conditions(Scale[] scales)
    {
        _scales = scales;
        _children = [.. Enumerable.Range(0, scales.Length).Where(j => scales[j].Variable.Parent is not null)];
        _exists = Exists;
        Array.ForEach(_children, Validate);
    }

    /// <summary>The variables that have a condition, in order.</summary>
    public ReadOnlySpan<int> Children => _children;

    /// <summary>The most variables that exist together and are not fixed.</summary>
    public int MostTogether => Enumerable.Range(0, _scales.Length).Where(j => _scales[j].Variable.Parent is null).Sum(MostUnder);

    /// <summary>Whether a variable exists at a point. It reads only the variables before that one.</summary>
    public bool Exists(int variable, ReadOnlySpan<double> point) =>
        _scales[variable].Variable.Parent is not int parent || (Exists(parent, point) && Allows(variable, point[parent]));

    /// <summary>Whether a variable exists for a value of its parent.</summary>
    public bool Allows(int variable, double parentValue) => _scales[variable].Variable.ParentValues.Contains(parentValue);

    /// <summary>Whether the values that are held leave a variable any point at which it exists.</summary>
    public bool CanExist(int variable, ReadOnlySpan<double> held) =>
        _scales[variable].Variable.Parent is not int parent || (CanExist(parent, held) && (double.IsNaN(held[parent]) || Allows(variable, held[parent])));

    /// <summary>Counts some points, in which each variable that exists must be finite.</summary>
    public int CheckPoints(ReadOnlySpan<double> points) => Check.Points(points, _scales.Length, nameof(points), _exists);

    /// <summary>Gives each absent variable one value, which to the user is NaN.</summary>
    public void Blank(Span<double> point, double blank = double.NaN)
    {
        foreach (int child in _children)
        {
            point[child] = Exists(child, point) ? point[child] : blank;
        }
    }

    private int MostUnder(int variable)
    {
        int[] own = [.. _children.Where(child => _scales[child].Variable.Parent == variable)];
        int[] counts = [.. own.Select(MostUnder)];
        int CountFor(double value) => own.Select((child, i) => Allows(child, value) ? counts[i] : 0).Sum();

        int most = own.SelectMany(child => _scales[child].Variable.ParentValues.ToArray()).Distinct().Select(CountFor).DefaultIfEmpty().Max();
        return most + (_scales[variable].Levels > 1 ? 1 : 0);
    }

    private void Validate(int child)
    {
        Variable variable = _scales[child].Variable;
        int parent = variable.Parent.GetValueOrDefault();
        Check.That(parent < child, null, $"Variable {child + 1} depends on variable {parent + 1}, which must come before it.");
        Scale scale = _scales[parent];
        Check.That(scale.Spacing > 0, null, $"Variable {child + 1} depends on variable {parent + 1}, which is continuous. Only a discrete one can decide whether it exists.");
        foreach (double value in variable.ParentValues)
        {
            // A parent that is fixed leaves out the children of its other values.
            bool isValue = double.IsFinite(value) && (scale.Levels == 1 || scale.Nearest(value) == value);
            Check.That(isValue, null, $"Variable {child + 1} exists where variable {parent + 1} is {value}, which is not one of its values.");
        }
    }
}
