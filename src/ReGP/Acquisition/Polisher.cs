using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Space;

namespace ReGP.Acquisition;

/// <summary>One climb from a point.</summary>
/// <param name="Region">Where it stays.</param>
/// <param name="Scale">The length, under the region's map, over which the acquisition changes much.</param>
/// <param name="Until">The share of a time limit at which it stops.</param>
/// <param name="HoldsDiscrete">Whether discrete values stay as they are. If not they are rounded afterwards, and the climb goes to the last digits.</param>
internal readonly record struct Climb(SearchRegion Region, double Scale, double Until, bool HoldsDiscrete);

/// <summary>Climbs an acquisition along its gradient: by BFGS where only the box and the region bound it, and by SQP where limits do.</summary>
internal sealed class Polisher : IObjective
{
    /// <summary>The gain, in the acquisition's own unit, at which BFGS stops when it goes to the last digits.</summary>
    private const double DescentTolerance = 1e-3;

    /// <summary>The steps, in scales, at which SQP stops when it looks for a place, and for the last digits.</summary>
    private const double RoughStep = 1e-3, FineStep = 1e-9;

    /// <summary>The halvings that find the edge of a callback's region, to the last digits that matter.</summary>
    private const int EdgeHalvings = 34;

    private readonly StepAcquisition _acquisition;
    private readonly Region _rules;
    private readonly Gate _gate;
    private readonly WorkBudget _budget;
    private readonly BallDescent _descent;
    private readonly LimitedProgram _program;
    private readonly Sqp _sqp;
    private readonly double[] _x;
    private readonly double[] _point;
    private readonly double[] _gradient;
    private IAcquisition _objective;
    private Climb _climb;
    private double _unit;

    public Polisher(StepAcquisition acquisition, Region rules, Gate gate, WorkBudget budget, int outputs)
    {
        int dimension = rules.Space.FreeDimension;
        _acquisition = acquisition;
        _rules = rules;
        _gate = gate;
        _budget = budget;
        _objective = acquisition.Whole;
        _descent = new BallDescent(dimension);
        _program = new LimitedProgram(acquisition, rules, gate, budget, outputs);
        _sqp = new Sqp(_program.Capacity, dimension);
        _x = new double[dimension];
        _point = new double[dimension];
        _gradient = new double[dimension];
    }

    bool IObjective.CanEvaluate => _budget.HasTime(_climb.Until);

    /// <summary>Moves a point uphill, whatever the limits and the known constraints say.</summary>
    public void Descend(IAcquisition objective, Climb climb, Span<double> point)
    {
        SearchRegion region = climb.Region;
        _objective = objective;
        _climb = climb;
        _unit = 0;
        for (int j = 0; j < point.Length; j++)
        {
            (double lower, double upper) = RangeOf(j, point, climb.HoldsDiscrete);
            _descent.Lower[j] = lower - region.Centre[j];
            _descent.Upper[j] = upper - region.Centre[j];
        }

        // BFGS needs about one evaluation for each variable. A polishing decides the point, so it gets more.
        int evaluations = climb.HoldsDiscrete ? 12 + (3 * point.Length / 2) : 10 + point.Length;
        double tolerance = climb.HoldsDiscrete ? Tuning.PolishingGain : DescentTolerance;
        var limits = new SearchLimits(Tuning.FirstClimbStep * climb.Scale, Math.Max(region.Radius, region.DistanceOf(point)), tolerance, evaluations);
        Vectors.Subtract(point, region.Centre, _x);
        _ = _descent.Minimize(this, region.Map, region.InverseMap, limits, _x);
        region.Centre.CopyTo(point);
        Vectors.AddScaled(_x, 1, point);
    }

    /// <summary>Whether a point breaks a known constraint, or is within some deviations of a measured one's limit.</summary>
    public bool IsNearLimits(ReadOnlySpan<double> point, double deviations)
    {
        foreach (LimitTerm limit in _acquisition.Limits)
        {
            (double mean, double sd) = limit.Model.Differentiate(point, _x, _gradient);
            if (!limit.Range.Contains(mean - (deviations * sd)) || !limit.Range.Contains(mean + (deviations * sd)))
            {
                return true;
            }
        }

        return !_rules.Admits(point);
    }

    /// <summary>Moves a point uphill within the limits as their models see them. It ends with valid coordinates, inside the known constraints.</summary>
    public void Solve(IAcquisition objective, Climb climb, Span<double> point)
    {
        for (int j = 0; j < point.Length; j++)
        {
            _program.Box[j] = RangeOf(j, point, climb.HoldsDiscrete);
        }

        _program.Pose(objective, climb, point, _x);
        RunSqp(climb, point);
        if (!_gate.Anchor.IsEmpty && !_rules.CallbackAdmits(point) && _program.CanEvaluate)
        {
            // The callback's edge is costly to find, so it enters only now.
            _gate.Snap(point, EdgeHalvings);
            if (_program.CanEvaluate)
            {
                _program.AddCallback(point, _x);
                RunSqp(climb, point);
            }
        }

        bool hasRounded = !climb.HoldsDiscrete && HoldRounded(point);
        if (_program.CanEvaluate && (_program.BackOff(climb.Region.Caution, _sqp, _x) || hasRounded))
        {
            RunSqp(climb, point);
        }

        _gate.Snap(point, EdgeHalvings);
    }

    /// <summary>After a <see cref="Solve"/>: prices the limits that were active. Returns the number of directions that no constraint held.</summary>
    public int Price(PricedObjective objective)
    {
        int free = _x.Length;
        for (int i = 0; i < _program.Ranges.Length; i++)
        {
            free -= _sqp.Multiplier(i) != 0 ? 1 : 0;
            if (i < _acquisition.Limits.Length && PriceOf(i) is double price and > 0)
            {
                objective.Add(_acquisition.Limits[i].Model, price);
            }
        }

        return free;
    }

    /// <summary>After a <see cref="Solve"/>: the objective that one unit of a limit is worth. Zero if it was not active, or not met.</summary>
    public double PriceOf(int limit) => _program.PriceOf(limit, _sqp.Multiplier(limit));

    double IObjective.Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        _climb.Region.Centre.CopyTo(_point, 0);
        Vectors.AddScaled(x, 1, _point);
        double value = _objective.Evaluate(_point, gradient);
        _unit = _unit > 0 ? _unit : _objective.Unit;
        Vectors.Scale(gradient, -1 / _unit);
        return -value / _unit;
    }

    /// <summary>No point lies between two choices, or beside a fixed value or an absent one, so those are always held.</summary>
    private Interval RangeOf(int j, ReadOnlySpan<double> start, bool holdsDiscrete)
    {
        double spacing = _rules.Space.Spacing[j];
        if (spacing == 1 || (holdsDiscrete && spacing > 0) || _rules.Space.IsAbsent(_rules.Space.Owners[j], start))
        {
            return new Interval(start[j], start[j]);
        }

        Interval allowed = _acquisition.Bounds[j];
        return spacing > 0 ? new(Math.Max(allowed.Lower, _rules.Space.Extent(j).Lower), Math.Min(allowed.Upper, _rules.Space.Extent(j).Upper)) : allowed;
    }

    /// <summary>For the last digits, its BFGS needs a step or two for each variable.</summary>
    private void RunSqp(Climb climb, Span<double> point)
    {
        _sqp.Minimize(_program, climb.HoldsDiscrete ? RoughStep : FineStep, climb.HoldsDiscrete ? Tuning.PolishingSteps : 15 + (2 * point.Length), _x);
        _program.ToPoint(_x, point);
    }

    /// <summary>Rounds the ordered discrete values, which the other variables that still exist must then make up for. False if there are none.</summary>
    private bool HoldRounded(ReadOnlySpan<double> point)
    {
        bool any = false;
        point.CopyTo(_point);
        _gate.Snap(_point);
        for (int j = 0; j < point.Length; j++)
        {
            if (_rules.Space.Spacing[j] is > 0 and < 1 || _rules.Space.IsAbsent(_rules.Space.Owners[j], _point))
            {
                _program.Hold(j, _point[j]);
                any = true;
            }
        }

        if (any)
        {
            _program.FromPoint(_point, _x);
        }

        return any;
    }
}
