using ReGP.Numerics;
using ReGP.Space;
using ReGP.Surrogates.Joint;

namespace ReGP.Search.Joint;

/// <summary>How one search of the models goes.</summary>
/// <param name="Radius">That of the ball around the models' centre in which it stays.</param>
/// <param name="Optimism">The deviations that it takes off an objective's mean.</param>
/// <param name="Caution">The deviations that it keeps from a constraint's limit.</param>
/// <param name="Tolerance">The step at which it ends, in radii.</param>
/// <param name="Extends">With several objectives, whether it pushes the front's ends out, and does not fill it.</param>
internal readonly record struct Stance(double Radius, double Optimism, double Caution, double Tolerance, bool Extends = false)
{
    /// <summary>The tolerances of a search that looks for a place, and of one that looks for the last digits.</summary>
    public const double Rough = 1e-4, Fine = 1e-7;
}

/// <summary>Solves a <see cref="ModelProgram"/> from a start, and ends on a point that has valid coordinates and meets the known constraints.</summary>
internal sealed class ModelSolver
{
    /// <summary>The halvings that find the edge of a callback's region, to the last digits that matter.</summary>
    private const int Halvings = 34;

    /// <summary>A coordinate this near a bound is on it, but for rounding.</summary>
    private const double OnBound = 1e-13;

    private readonly JointSurrogate _models;
    private readonly OpenPoints _open;
    private readonly Region _region;
    private readonly ModelProgram _program;
    private readonly Sqp _sqp;
    private readonly double[] _x;

    // BFGS needs a step or two for each variable.
    private readonly int _steps;

    public ModelSolver(SearchTools tools, JointSurrogate models)
    {
        int dimension = tools.Settings.Dimension;
        _models = models;
        _open = tools.Open;
        _region = tools.History.Region;
        _program = new ModelProgram(models, _region, _open, tools.Budget, dimension);
        _sqp = new Sqp(ModelProgram.Capacity(models, _region.Polytope), dimension);
        _x = new double[dimension];
        _steps = 15 + (2 * dimension);
    }

    public bool HasTime => _program.CanEvaluate;

    /// <summary>Moves a point of the unit box to the best that it finds.</summary>
    /// <param name="stance">How.</param>
    /// <param name="box">See <see cref="ModelProgram.Pose"/>.</param>
    /// <param name="unit">The point.</param>
    public void Solve(Stance stance, ReadOnlySpan<Interval> box, Span<double> unit)
    {
        ReadOnlySpan<double> centre = _models.Centre;
        for (int j = 0; j < _x.Length; j++)
        {
            Interval extent = _region.Space.Extent(j);
            (double lower, double upper) = _models.FatalBounds.Allowed(j, centre[j]);
            _sqp.Lower[j] = Math.Clamp((Math.Max(lower, extent.Lower) - centre[j]) / stance.Radius, -1, 0);
            _sqp.Upper[j] = Math.Clamp((Math.Min(upper, extent.Upper) - centre[j]) / stance.Radius, 0, 1);
        }

        FromUnit(stance.Radius, unit);
        _program.Pose(stance.Radius, stance.Optimism, box, _x);
        _sqp.Minimize(_program, stance.Tolerance, _steps, _x);
        ToUnit(stance.Radius, unit);
        if (!_open.Anchor.IsEmpty && !_region.PleasesCallback(unit))
        {
            _open.Snap(unit, Halvings);
            FromUnit(stance.Radius, unit);
            _program.AddCallback(unit);
            _sqp.Minimize(_program, stance.Tolerance, _steps, _x);
        }

        bool hasIntegers = HoldIntegers(stance.Radius, unit);
        if (hasIntegers || (stance.Caution > 0 && !_models.Binding.IsEmpty))
        {
            _program.BackOff(stance.Caution, _x);
            _sqp.Minimize(_program, stance.Tolerance, _steps, _x);
        }

        ToUnit(stance.Radius, unit);
        _open.Snap(unit, Halvings);
    }

    private void FromUnit(double radius, ReadOnlySpan<double> unit)
    {
        for (int j = 0; j < _x.Length; j++)
        {
            _x[j] = Math.Clamp((unit[j] - _models.Centre[j]) / radius, _sqp.Lower[j], _sqp.Upper[j]);
        }
    }

    private void ToUnit(double radius, Span<double> unit)
    {
        _models.Centre.CopyTo(unit);
        Vectors.AddScaled(_x, radius, unit);
        foreach (ref double coordinate in unit)
        {
            double bound = Math.Round(coordinate);
            coordinate = Math.Abs(coordinate - bound) < OnBound ? bound : coordinate;
        }
    }

    /// <summary>Rounds the integers, which the other variables must then make up for. False if there are none.</summary>
    private bool HoldIntegers(double radius, Span<double> unit)
    {
        bool hasIntegers = false;
        ToUnit(radius, unit);
        _open.Snap(unit);
        for (int j = 0; j < _x.Length; j++)
        {
            if (_open.Spacing[j] > 0)
            {
                _x[j] = (unit[j] - _models.Centre[j]) / radius;
                _sqp.Lower[j] = _x[j];
                _sqp.Upper[j] = _x[j];
                hasIntegers = true;
            }
        }

        return hasIntegers;
    }
}
