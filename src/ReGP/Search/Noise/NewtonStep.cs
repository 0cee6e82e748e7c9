using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Surface;

namespace ReGP.Search.Noise;

/// <summary>
/// The step from a frame's centre to the least point of a response surface. A curvature that is negative, or small beside its standard
/// error, is raised first, so noise cannot send the step far. Where a limit holds the step back, the curvature is the Lagrangian's.
/// </summary>
internal sealed class NewtonStep
{
    private readonly Problem _problem;
    private readonly Frame _frame;
    private readonly ResponseSurface _surface;
    private readonly StepAcquisition _acquisition;
    private readonly Polisher _polisher;
    private readonly Gate _gate;
    private readonly Ellipsoid _ellipsoid;
    private readonly Triangle _map;
    private readonly Quadratic _lagrangian;
    private readonly Quadratic _damped;
    private readonly CriterionTerm _descent;

    // The limit of each output. The objective has none, so its place is the edge's.
    private readonly LimitTerm[] _limitOf;
    private readonly LimitTerm[] _limits;
    private readonly int[] _outputOf;
    private readonly double[] _z;
    private int _limitCount;

    public NewtonStep(Problem problem, Frame frame, ResponseSurface surface, StepAcquisition acquisition, Polisher polisher, Gate gate)
    {
        _problem = problem;
        _frame = frame;
        _surface = surface;
        _acquisition = acquisition;
        _polisher = polisher;
        _gate = gate;
        _ellipsoid = new Ellipsoid(problem.Space);
        _map = new Triangle(problem.Dimension);
        _lagrangian = new Quadratic(frame);
        _damped = new Quadratic(frame);
        _descent = new CriterionTerm(_damped, problem.Dimension);
        _limitOf = [.. Enumerable.Range(0, problem.Outputs).Select(output => new LimitTerm(LimitedBy(output), problem.Dimension))];
        _limits = new LimitTerm[problem.Outputs];
        _outputOf = new int[problem.Outputs];
        _z = new double[frame.Order];
        Curvatures = new SymmetricEigen(frame.Order);
    }

    /// <summary>Those of the Lagrangian, as they were fitted.</summary>
    public SymmetricEigen Curvatures { get; }

    /// <summary>The <see cref="Response.Scatter"/> of the Lagrangian.</summary>
    public double Scatter { get; private set; }

    /// <summary>What the margins from the limits cost, in the objective's y.</summary>
    public double MarginCost { get; private set; }

    /// <summary>On a unit sphere in m variables, N values give a curvature a standard error of about m s / sqrt(N).</summary>
    public double CurvatureError => _frame.Order * Scatter / Math.Sqrt(_surface.Responses[0].Weight);

    /// <summary>A curvature as the step takes it.</summary>
    public double Damped(int index) => double.Hypot(Math.Max(Curvatures.Value(index), 0), NoiseTuning.CurvatureDeviations * CurvatureError);

    /// <summary>Writes its end, which has valid coordinates. The objective must have been fitted.</summary>
    public void Take(Span<double> point)
    {
        _surface[0].Coefficients.CopyTo(_lagrangian.Coefficients, 0);
        Scatter = _surface.Responses[0].Scatter;
        MarginCost = 0;
        Damp();
        PoseLimits();
        WriteNewtonPoint(point);
        if (!IsValid(point) || _polisher.IsNearLimits(point, deviations: 0))
        {
            Solve(point);
            if (PriceLimits(point))
            {
                Damp();
                Solve(point);
            }
        }

        Settle(point);
    }

    /// <summary>Gives a point valid coordinates inside the known constraints or, if that fails, makes it the centre.</summary>
    public void Settle(Span<double> point)
    {
        _gate.Snap(point);
        if (!double.IsFinite(Vectors.Length(point)) || !_problem.Region.Admits(point))
        {
            _frame.Centre.CopyTo(point);
        }
    }

    private Quadratic LimitedBy(int output) => output == 0 ? _surface.Edge.LogOdds : _surface[output];

    /// <summary>The added curvature pulls towards the rows' centroid. Otherwise the same rows would push the centre on in every round, to a corner of the box.</summary>
    private void Damp()
    {
        _lagrangian.WriteHessian(Curvatures.Matrix);
        Curvatures.Solve();
        _surface[0].Coefficients.CopyTo(_damped.Coefficients, 0);
        for (int k = 0; k < _z.Length; k++)
        {
            ReadOnlySpan<double> direction = Curvatures.Vector(k);
            double added = Damped(k) - Curvatures.Value(k);
            _damped.Bend(direction, added);
            Vectors.AddScaled(direction, -added * Vectors.Dot(direction, _surface.Centroid), _damped.Linear);
        }
    }

    /// <summary>Each range is drawn in by some standard errors, but no further than its middle.</summary>
    private void PoseLimits()
    {
        _limitCount = 0;
        if (_surface.Edge.Limit is double leastOdds)
        {
            AddLimit(output: 0, new Interval(leastOdds, double.PositiveInfinity));
        }

        for (int output = 1; output < _problem.Outputs; output++)
        {
            Response response = _surface.Responses[output];
            if (response.Exists && _problem.Goals[output].Range is Interval range)
            {
                (double lower, double upper) = (response.Warp.Of(range.Lower), response.Warp.Of(range.Upper));
                double margin = Math.Min(NoiseTuning.SureDeviations * response.Error, (upper - lower) / 2);
                AddLimit(output, new Interval(lower + margin, upper - margin));
            }
        }

        _acquisition.PoseLimits(_limits.AsSpan(0, _limitCount));
    }

    private void AddLimit(int output, Interval range)
    {
        _limitOf[output].Range = range;
        _outputOf[_limitCount] = output;
        _limits[_limitCount++] = _limitOf[output];
    }

    private void WriteNewtonPoint(Span<double> point)
    {
        Array.Clear(_z);
        for (int k = 0; k < _z.Length; k++)
        {
            Vectors.AddScaled(Curvatures.Vector(k), -Vectors.Dot(Curvatures.Vector(k), _damped.Linear) / Damped(k), _z);
        }

        _frame.Centre.CopyTo(point);
        _frame.Move(_z, Math.Min(1, NoiseTuning.LongestStep / Vectors.Length(_z)), point);
    }

    /// <summary>Whether a point is in the box, and needs no rounding.</summary>
    private bool IsValid(ReadOnlySpan<double> point)
    {
        for (int j = 0; j < point.Length; j++)
        {
            if (point[j] is not (>= 0 and <= 1) || _problem.Space.Spacing[j] is > 0 and < 1)
            {
                return false;
            }
        }

        return true;
    }

    private void Solve(Span<double> point)
    {
        _frame.WriteMap(_map);
        _ellipsoid.Shape(_frame.Centre, _map, scale: 1, NoiseTuning.LongestStep);
        _frame.Centre.CopyTo(point);
        _polisher.Solve(_descent, new Climb(_ellipsoid, _ellipsoid.Radius, Deadline.End, HoldsDiscrete: false), point);
    }

    /// <summary>Adds each limit that held the solution back to the Lagrangian. False if none did.</summary>
    private bool PriceLimits(ReadOnlySpan<double> solution)
    {
        bool any = false;
        for (int i = 0; i < _limitCount; i++)
        {
            double price = _polisher.PriceOf(i);
            if (price > 0)
            {
                int output = _outputOf[i];
                double value = LimitedBy(output).ValueAt(solution);
                bool isUpper = _limits[i].Range.Upper - value < value - _limits[i].Range.Lower;
                Vectors.AddScaled(LimitedBy(output).Coefficients, isUpper ? price : -price, _lagrangian.Coefficients);
                Scatter = double.Hypot(Scatter, output == 0 ? 0 : price * _surface.Responses[output].Scatter);
                MarginCost += price * (output == 0 ? NoiseTuning.SureLogOdds : NoiseTuning.SureDeviations * _surface.Responses[output].Error);
                any = true;
            }
        }

        return any;
    }
}
