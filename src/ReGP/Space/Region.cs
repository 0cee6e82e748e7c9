namespace ReGP.Space;

/// <summary>The points that the known constraints admit: a polytope, and the user's callback. Points are in the unit box unless it says otherwise.</summary>
internal sealed class Region(SearchSpace space, Polytope polytope, Func<ReadOnlySpan<double>, bool>? callback)
{
    private readonly double[] _point = new double[space.Dimension];
    private readonly double[] _inside = new double[space.FreeDimension];
    private readonly double[] _middle = new double[space.FreeDimension];

    public SearchSpace Space => space;

    public Polytope Polytope => polytope;

    public bool HasCallback => callback is not null;

    public bool IsWholeBox => polytope.Count == 0 && !HasCallback;

    public bool Admits(ReadOnlySpan<double> unit)
    {
        if (IsWholeBox)
        {
            return true;
        }

        space.FromUnit(unit, _point);
        return polytope.Holds(_point) && callback?.Invoke(_point) != false;
    }

    /// <summary>Whether the callback admits a point, whatever the linear constraints say.</summary>
    public bool CallbackAdmits(ReadOnlySpan<double> unit)
    {
        space.FromUnit(unit, _point);
        return callback?.Invoke(_point) != false;
    }

    /// <summary>How far one of the user's points lies outside: zero if it does not, and at least one if it is beyond the bounds or the callback refuses it.</summary>
    public double Breach(ReadOnlySpan<double> point) => polytope.Breach(point) + (space.IsOutsider(point) || callback?.Invoke(point) == false ? 1 : 0);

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
    /// <param name="unit">The point.</param>
    public void Retreat(ReadOnlySpan<double> anchor, int halvings, Span<double> unit)
    {
        Snap(unit);
        if (Admits(unit))
        {
            return;
        }

        anchor.CopyTo(_inside);
        for (int halving = 0; halving < halvings; halving++)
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
