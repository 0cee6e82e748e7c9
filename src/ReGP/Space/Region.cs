using ReGP.Modeling;

namespace ReGP.Space;

/// <summary>The points that the known constraints admit: a polytope, the user's callback, and any list of candidates. Points are in the unit box unless it says otherwise.</summary>
internal sealed class Region(SearchSpace space, Polytope polytope, Func<ReadOnlySpan<double>, bool>? callback, Catalogue? catalogue)
{
    private readonly double[] _point = new double[space.Dimension];
    private readonly double[] _inside = new double[space.FreeDimension];
    private readonly double[] _middle = new double[space.FreeDimension];

    public SearchSpace Space => space;

    public Polytope Polytope => polytope;

    /// <summary>Null unless the points come from a list.</summary>
    public Catalogue? Catalogue => catalogue;

    public bool HasCallback => callback is not null;

    public bool IsWholeBox => polytope.Count == 0 && !HasCallback && catalogue is null;

    public bool Admits(ReadOnlySpan<double> unit)
    {
        if (IsWholeBox)
        {
            return true;
        }

        if (catalogue is not null)
        {
            ReadOnlySpan<double> row = catalogue.RowAt(unit);
            return !row.IsEmpty && callback?.Invoke(row) != false;
        }

        space.FromUnit(unit, _point);
        return polytope.Holds(_point) && callback?.Invoke(_point) != false;
    }

    /// <summary>Whether it also lies in the window.</summary>
    public bool IsOpen(ReadOnlySpan<double> unit) => space.DistanceFromWindow(unit) == 0 && Admits(unit);

    /// <summary>The user's numbers for a point. A candidate has its own, to the last bit.</summary>
    public void FromUnit(ReadOnlySpan<double> unit, Span<double> point)
    {
        space.FromUnit(unit, point);
        catalogue?.RowAt(unit).CopyTo(point);
    }

    /// <summary>Writes what the point will be once the user's coordinates have rounded it.</summary>
    public void Round(ReadOnlySpan<double> unit, Span<double> rounded)
    {
        if (catalogue is null)
        {
            space.Round(unit, rounded);
        }
        else
        {
            unit.CopyTo(rounded);
        }
    }

    /// <summary>Checks a user's point, and copies it. What printing or single precision has rounded becomes exact again.</summary>
    public void Admit(ReadOnlySpan<double> point, Span<double> admitted)
    {
        if (catalogue?.Holds(point) == true)
        {
            point.CopyTo(admitted);
            return;
        }

        space.Admission.Admit(point, admitted);
        catalogue?.Restore(admitted);
    }

    /// <summary>Whether the callback admits a point, whatever the linear constraints say.</summary>
    public bool CallbackAdmits(ReadOnlySpan<double> unit)
    {
        space.FromUnit(unit, _point);
        return callback?.Invoke(_point) != false;
    }

    /// <summary>How far one of the user's points lies outside: zero if it does not, and at least one if anything but the polytope refuses it.</summary>
    public double Breach(ReadOnlySpan<double> point)
    {
        bool isStranger = catalogue is null ? space.Admission.IsOutsider(point) : !catalogue.Holds(point);
        return polytope.Breach(point) + (isStranger || callback?.Invoke(point) == false ? 1 : 0);
    }

    /// <summary>Gives a point valid coordinates, and moves it into the polytope if it can.</summary>
    public void Snap(Span<double> unit)
    {
        if (polytope.Count == 0)
        {
            space.Snap(unit);
        }
        else
        {
            _ = polytope.Enter(unit);
        }
    }

    /// <summary>Snaps a point and, if it is still refused, draws it back towards an admitted one by bisection.</summary>
    /// <param name="anchor">The admitted point.</param>
    /// <param name="halvings">Each costs a call of the callback.</param>
    /// <param name="budget">It ends them when the time is up.</param>
    /// <param name="unit">The point.</param>
    public void Retreat(ReadOnlySpan<double> anchor, int halvings, WorkBudget budget, Span<double> unit)
    {
        Snap(unit);
        if (Admits(unit))
        {
            return;
        }

        anchor.CopyTo(_inside);
        for (int halving = 0; halving < halvings && budget.HasTime(Deadline.End); halving++)
        {
            for (int j = 0; j < unit.Length; j++)
            {
                _middle[j] = (_inside[j] + unit[j]) / 2;
            }

            Snap(_middle);
            _middle.CopyTo(Admits(_middle) ? _inside : unit);
        }

        _inside.CopyTo(unit);
    }
}
