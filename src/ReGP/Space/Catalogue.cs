using ReGP.Numerics;

namespace ReGP.Space;

/// <summary>A <see cref="CandidateList"/> in the unit box. Its <i>entries</i> are the distinct rows that meet the linear constraints as nearly as a point that is told must.</summary>
internal sealed class Catalogue
{
    private readonly SearchSpace _space;
    private readonly CandidateList _list;
    private readonly PointColumns _units;
    private readonly PointIndex _entries;
    private readonly int[] _rows;
    private readonly LeastFirst _queue;

    public Catalogue(SearchSpace space, Polytope polytope, CandidateList list)
    {
        Check.That(list.Dimension == space.Dimension, null, $"Each candidate has {list.Dimension} numbers, and there are {space.Dimension} variables.");
        _space = space;
        _list = list;
        _units = new PointColumns(list.Count, space.FreeDimension);
        _entries = new PointIndex(list.Count);
        _rows = new int[list.Count];
        _queue = new LeastFirst(list.Count);
        var unit = new double[space.FreeDimension];
        for (int row = 0; row < list.Count; row++)
        {
            Validate(row);
            space.ToUnit(list[row], unit);
            if (polytope.Breach(list[row]) == 0 && _entries.Add(unit, Count))
            {
                _rows[Count] = row;
                _units.Set(Count, unit);
            }
        }

        Check.That(Count > 0, null, $"No candidate meets all the linear constraints.");
    }

    public int Count => _units.Count;

    public void CopyUnit(int entry, Span<double> unit) => _units.Get(entry, unit);

    /// <summary>The user's numbers of the entry at exactly a point of the unit box. Empty if there is none.</summary>
    public ReadOnlySpan<double> RowAt(ReadOnlySpan<double> unit) => _entries.Find(unit) is int entry ? _list[_rows[entry]] : [];

    public bool Holds(ReadOnlySpan<double> point) => _list.IndexOf(point) >= 0;

    /// <summary>Makes a point the candidate of which it is a rounding, if there is one.</summary>
    public void Restore(Span<double> point)
    {
        if (Holds(point))
        {
            return;
        }

        Span<double> unit = stackalloc double[_space.FreeDimension];
        _space.ToUnit(point, unit);
        _ = _units.Nearest(unit, out int entry);
        if (_space.Admission.IsRounding(point, _list[_rows[entry]]))
        {
            _list[_rows[entry]].CopyTo(point);
        }
    }

    /// <summary>Lines the entries up by their distance from a point, under a metric or without, for <see cref="TakeNearest"/>.</summary>
    public void Rank(ReadOnlySpan<double> unit, Triangle? metric = null)
    {
        (metric is null ? _units.SquaredDistances(unit) : _units.SquaredDistances(metric, unit)).CopyTo(_queue.Fill(Count));
        _queue.Arrange();
    }

    /// <summary>Writes the nearest entry that has not been taken, of which there must be one.</summary>
    public void TakeNearest(Span<double> unit) => CopyUnit(_queue.Take(out _), unit);

    private void Validate(int row)
    {
        ReadOnlySpan<double> point = _list[row];
        for (int j = 0; j < point.Length; j++)
        {
            (Variable variable, double value) = (_space.Variables[j], point[j]);
            if (!_space.Conditions.Exists(j, point))
            {
                Check.That(double.IsNaN(value), null, $"Variable {j + 1} does not exist for candidate {row + 1}, so it must be NaN there, not {value}.");
                continue;
            }

            Check.That(variable.Clamp(value) == value, null, $"The value {value} of variable {j + 1} in candidate {row + 1} is outside the bounds [{variable.Lower}, {variable.Upper}].");
            Check.That(!variable.IsWhole || double.IsInteger(value), null, $"The value {value} of variable {j + 1} in candidate {row + 1} is not a whole number.");
        }
    }
}
