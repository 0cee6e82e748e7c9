using ReGP.Numerics;

namespace ReGP.Space;

/// <summary>The part of the bounds that the next point may lie in: a variable may be held at one value, or kept within a move of its last.</summary>
internal sealed class Window
{
    private readonly Scale[] _scales;
    private readonly double[] _held;
    private readonly Interval[] _ranges;

    public Window(Scale[] scales)
    {
        _scales = scales;
        _held = [.. Enumerable.Repeat(double.NaN, scales.Length)];
        _ranges = new Interval[scales.Length];
        Open();
    }

    /// <summary>The value of each variable, or NaN if it is free.</summary>
    public ReadOnlySpan<double> Held => _held;

    public bool HoldsAny { get; private set; }

    /// <summary>Whether it may be less than the bounds.</summary>
    public bool IsNarrowed { get; private set; }

    /// <summary>In the user's coordinates. Both ends are values of the variable.</summary>
    public Interval this[int variable] => _ranges[variable];

    /// <summary>Checks a user's value, and holds a variable at it. NaN releases it.</summary>
    public void Hold(int variable, double value)
    {
        Check.That(variable >= 0 && variable < _held.Length, nameof(variable), $"There is no variable {variable}: there are {_held.Length}, counted from 0.");
        Scale scale = _scales[variable];
        double nearest = double.IsFinite(value) ? scale.Nearest(value) : value;
        Check.That(
            double.IsNaN(value) || scale.IsRounding(value, nearest),
            nameof(value),
            $"Variable {variable + 1} cannot be held at {value}, which is not one of its values from {scale.Variable.Lower} to {scale.Variable.Upper}.");
        _held[variable] = nearest;
        Open();
    }

    /// <summary>Whether one of the user's points has every held value, where that variable exists.</summary>
    public bool IsHeldIn(ReadOnlySpan<double> point)
    {
        for (int j = 0; j < _held.Length; j++)
        {
            if (!double.IsNaN(_held[j]) && !double.IsNaN(point[j]) && point[j] != _held[j])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Leaves only the holds.</summary>
    public void Open()
    {
        HoldsAny = false;
        for (int j = 0; j < _ranges.Length; j++)
        {
            bool isFree = double.IsNaN(_held[j]);
            _ranges[j] = isFree ? new Interval(_scales[j].Variable.Lower, _scales[j].Variable.Upper) : new Interval(_held[j], _held[j]);
            HoldsAny |= !isFree;
        }

        IsNarrowed = HoldsAny;
    }

    /// <summary>Keeps each free variable within its move of a point. One that is further than that outside its bounds goes to the nearer bound, and one that was absent anywhere.</summary>
    public void Narrow(ReadOnlySpan<double> point, ReadOnlySpan<double> moves)
    {
        for (int j = 0; j < moves.Length; j++)
        {
            if (double.IsNaN(_held[j]) && double.IsFinite(moves[j]) && !double.IsNaN(point[j]))
            {
                _ranges[j] = new Interval(Furthest(j, point[j], moves[j], direction: -1), Furthest(j, point[j], moves[j], direction: 1));
                _ranges[j] = _ranges[j].Lower <= _ranges[j].Upper ? _ranges[j] : new Interval(_ranges[j].Upper, _ranges[j].Lower);
                IsNarrowed = true;
            }
        }
    }

    /// <summary>The last value of a variable that lies within a move of another, even once their difference is rounded.</summary>
    private double Furthest(int variable, double from, double move, int direction)
    {
        Scale scale = _scales[variable];
        double end = from + (direction * move);
        end = Math.Abs(end - from) <= move ? end : direction > 0 ? Math.BitDecrement(end) : Math.BitIncrement(end);
        end = scale.Variable.Clamp(end);
        if (scale.Spacing == 0)
        {
            return end;
        }

        // Steps are decimals, so three of 0.1 may be a rounding more than a move of 0.3.
        double nearest = scale.Nearest(end);
        return direction * (nearest - end) <= 0 || scale.IsRounding(end, nearest) ? nearest : scale.Next(nearest, -direction);
    }
}
