namespace ReGP.Space;

internal sealed class LinearScale(Variable variable) : Scale(variable)
{
    public override double Levels => double.PositiveInfinity;

    public override double ToUnit(double value) => (value - Variable.Lower) / (Variable.Upper - Variable.Lower);

    public override double Interpolate(double unit, out double slope)
    {
        slope = Variable.Upper - Variable.Lower;
        return Variable.Lower + (unit * slope);
    }
}

internal class LogScale(Variable variable, double from, double to) : Scale(variable)
{
    private readonly double _origin = Math.Log(from);
    private readonly double _width = Math.Log(to) - Math.Log(from);

    public override double Levels => double.PositiveInfinity;

    public override double ToUnit(double value) => (Math.Log(Math.Max(value, double.Epsilon)) - _origin) / _width;

    public override double Interpolate(double unit, out double slope)
    {
        double value = Math.Exp(_origin + (unit * _width));
        slope = value * _width;
        return value;
    }
}

/// <summary>Each whole number has the cell of all that round to it, so the cells narrow as the numbers grow.</summary>
internal sealed class LogIntegerScale(Variable variable) : LogScale(variable, variable.Lower - 0.5, variable.Upper + 0.5)
{
    public override double Levels => Variable.Upper - Variable.Lower + 1;

    public override double Spacing => Math.Max(2 * (1 - ToUnit(Variable.Upper)), Numerics.Geometry.SamePoint);

    public override double FromUnit(double unit) => Math.Round(base.FromUnit(unit));

    public override double Next(double value, int direction) => Variable.Clamp(value + direction);
}

/// <summary>It counts in the last decimal place of the bound and the step, where it can, so that each value is rounded only once.</summary>
internal sealed class StepScale : Scale
{
    /// <summary>A count of such places is exact up to this.</summary>
    private const double LargestCount = 9e15;

    /// <summary>An upper bound within this share of a step of a value is that value.</summary>
    private const double Rounding = 1e-9;

    private readonly double _places = 1;
    private readonly double _first;
    private readonly double _step;

    public StepScale(Variable variable, double step)
        : base(variable)
    {
        static bool IsWholeIn(double value, double places) => Math.Round(value * places) / places == value;

        _first = variable.Lower;
        _step = step;
        for (double places = 1; Math.Max(Math.Max(-variable.Lower, variable.Upper), step) * places < LargestCount && places < 1e22; places *= 10)
        {
            if (IsWholeIn(variable.Lower, places) && IsWholeIn(step, places))
            {
                _places = places;
                _first = Math.Round(variable.Lower * places);
                _step = Math.Round(step * places);
                break;
            }
        }

        Levels = Math.Floor((((variable.Upper * _places) - _first) / _step) + Rounding) + 1;
    }

    public override double Levels { get; }

    public override double ToUnit(double value) => ((((value * _places) - _first) / _step) + 0.5) / Levels;

    public override double Interpolate(double unit, out double slope)
    {
        slope = Levels * _step / _places;
        return ValueAt((unit * Levels) - 0.5);
    }

    public override double FromUnit(double unit) => Variable.Clamp(ValueAt(Math.Clamp(Math.Floor(unit * Levels), 0, Levels - 1)));

    private double ValueAt(double index) => (_first + (index * _step)) / _places;
}

/// <summary>Between two of its values, and beyond the ends, it is linear.</summary>
internal sealed class ListScale(Variable variable) : Scale(variable)
{
    private readonly double[] _values = variable.Values.ToArray();

    public override double Levels => _values.Length;

    public override double ToUnit(double value)
    {
        int found = _values.AsSpan().BinarySearch(value);
        int below = Math.Clamp(found >= 0 ? found : ~found - 1, 0, _values.Length - 2);
        return (below + ((value - _values[below]) / (_values[below + 1] - _values[below])) + 0.5) / Levels;
    }

    public override double Interpolate(double unit, out double slope)
    {
        double index = (unit * Levels) - 0.5;
        int below = (int)Math.Clamp(index, 0, _values.Length - 2);
        slope = Levels * (_values[below + 1] - _values[below]);
        return double.Lerp(_values[below], _values[below + 1], index - below);
    }

    public override double FromUnit(double unit) => _values[(int)Math.Clamp(unit * Levels, 0, Levels - 1)];
}

/// <summary>One value, in the middle. Earlier data that had others lie around it.</summary>
internal sealed class FixedScale(Variable variable, double dataWidth) : Scale(variable)
{
    public override double Levels => 1;

    public override double ToUnit(double value)
    {
        double offset = Variable.Kind == VariableKind.Category ? Math.Sign(Math.Abs(value - Variable.Lower)) * dataWidth : value - Variable.Lower;
        return 0.5 + (dataWidth > 0 ? offset / dataWidth : 0);
    }

    public override double Interpolate(double unit, out double slope)
    {
        slope = 0;
        return Variable.Lower;
    }
}
