using ReGP.Defaults;
using ReGP.LinearAlgebra;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Surrogates.Surface;

/// <summary>
/// A robust quadratic of the objective and of each constraint whose limit is near, on the rows of a pool, and the edge of any failures.
/// A fit comes in small pieces, so that under a time limit it may take several steps.
/// </summary>
internal sealed class ResponseSurface
{
    private readonly Problem _problem;
    private readonly Frame _frame;
    private readonly SurfaceRows _rows;
    private readonly RobustFit _fit;
    private readonly Quadratic[] _quadratics;
    private readonly Response[] _responses;
    private readonly bool[] _failed;
    private readonly bool[] _isFlag;
    private readonly bool[] _isBad;
    private readonly double[] _sorted;

    // The output whose turn it is, and whether its passes have begun.
    private int _output;
    private bool _hasBegun;

    public ResponseSurface(Engine engine, Problem problem, Frame frame, int capacity)
    {
        _problem = problem;
        _frame = frame;
        _rows = new SurfaceRows(capacity, problem.Outputs, frame.Order);
        _fit = new RobustFit(engine, _rows, Quadratic.TermsOf(frame.Order));
        _quadratics = [.. Enumerable.Range(0, problem.Outputs).Select(_ => new Quadratic(frame))];
        _responses = new Response[problem.Outputs];
        _failed = new bool[capacity];
        _isFlag = new bool[problem.Outputs];
        _isBad = new bool[capacity];
        _sorted = new double[capacity];
        Edge = new FailureEdge(_rows, frame);
    }

    public FailureEdge Edge { get; }

    /// <summary>One for each output. Those that were not modelled do not exist.</summary>
    public ReadOnlySpan<Response> Responses => _responses;

    /// <inheritdoc cref="SurfaceRows.Centroid"/>
    public ReadOnlySpan<double> Centroid => _rows.Centroid;

    /// <summary>The share of the rows that failed.</summary>
    public double FailedShare { get; private set; }

    /// <summary>Whether the fit that was begun needs another <see cref="Advance"/>.</summary>
    public bool IsUnderWay => _output < _responses.Length;

    /// <summary>In its warp's y.</summary>
    public Quadratic this[int output] => _quadratics[output];

    /// <summary>Starts a fit of the pool as it is now. The frame must not change until that is done.</summary>
    public void Begin(Pool pool, ReadOnlySpan<Response> last)
    {
        _rows.Load(pool, _frame);
        for (int output = 0; output < last.Length; output++)
        {
            _responses[output] = last[output] with { Weight = 0 };
        }

        MarkFailures();
        _output = 0;
        _hasBegun = false;
    }

    /// <summary>Moves the frame's centre, given as a point, to the mean of the rows that did not fail. False if there are none.</summary>
    public bool MoveToSuccesses(Span<double> point)
    {
        int successes = _rows.Count - _failed.AsSpan(0, _rows.Count).Count(true);
        for (int row = 0; row < _rows.Count; row++)
        {
            _frame.Move(_rows.Z(row), _failed[row] ? 0 : 1.0 / successes, point);
        }

        return successes > 0;
    }

    /// <summary>Does one piece of a fit that is under way.</summary>
    public void Advance()
    {
        bool isLast = _hasBegun && !_fit.IsUnderWay;
        _hasBegun = isLast || (_hasBegun ? _fit.Advance(_quadratics[_output]) : BeginOutput());
        if (_hasBegun && !isLast)
        {
            return;
        }

        if (isLast)
        {
            _responses[_output] = _fit.Finish(_quadratics[_output]);
        }

        if (_output == 0)
        {
            FitEdge(hasResiduals: isLast);
        }

        _hasBegun = false;
        _output++;
    }

    /// <summary>A constraint needs a model only if the rows come nearer to a limit than they lie apart.</summary>
    private bool BeginOutput()
    {
        double bend = _responses[_output].Warp.Bend;
        if (_problem.Goals[_output].Range is not Interval range)
        {
            return _fit.Begin(_output, _failed, limit: null, bend);
        }

        (double least, double greatest) = SpanOf(_output);
        bool isFar = range.Contains(least - (greatest - least)) && range.Contains(greatest + (greatest - least));
        double middle = double.Lerp(least, greatest, 0.5);
        double nearer = Math.Abs(range.Upper - middle) < Math.Abs(range.Lower - middle) ? range.Upper : range.Lower;
        return !isFar && !_isFlag[_output] && _fit.Begin(_output, _failed, nearer, bend);
    }

    private void FitEdge(bool hasResiduals)
    {
        for (int row = 0; row < _rows.Count; row++)
        {
            _isBad[row] = _failed[row] || (hasResiduals && _fit.IsHighOutlier(row));
        }

        Edge.Fit(_isBad, FailedShare > NoiseTuning.FewFailed ? NoiseTuning.FailureEdge : NoiseTuning.OutlierEdge);
    }

    /// <summary>A row has failed if it lacks an output, gets the no of a constraint that only says yes or no, or is on a cliff.</summary>
    private void MarkFailures()
    {
        double cliff = Cliff();
        for (int row = 0; row < _rows.Count; row++)
        {
            _failed[row] = !(_rows.Reading(row, 0).Mean <= cliff);
        }

        for (int output = 1; output < _responses.Length; output++)
        {
            _isFlag[output] = IsTwoValued(output);
            for (int row = 0; row < _rows.Count; row++)
            {
                double value = _rows.Reading(row, output).Mean;
                _failed[row] |= !double.IsFinite(value) || (_isFlag[output] && _problem.Goals[output].Range?.Contains(value) == false);
            }
        }

        FailedShare = 0;
        foreach (bool hasFailed in _failed.AsSpan(0, _rows.Count))
        {
            FailedShare += hasFailed ? 1.0 / _rows.Count : 0;
        }
    }

    /// <summary>The greatest value of the objective below any huge jump.</summary>
    private double Cliff()
    {
        int count = 0;
        for (int row = 0; row < _rows.Count; row++)
        {
            _sorted[count] = _rows.Reading(row, 0).Mean;
            count += double.IsFinite(_sorted[count]) ? 1 : 0;
        }

        Span<double> values = _sorted.AsSpan(0, count);
        Sample.Sort(values);
        return count > 0 ? values[Sample.CountBeforeGap(values, values[0], Tuning.CliffRatio) - 1] : 0;
    }

    private bool IsTwoValued(int output)
    {
        (double least, double greatest) = SpanOf(output);
        for (int row = 0; row < _rows.Count; row++)
        {
            double value = _rows.Reading(row, output).Mean;
            if (value > least && value < greatest)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The least and the greatest finite value of an output.</summary>
    private Interval SpanOf(int output)
    {
        var span = new Interval(double.PositiveInfinity, double.NegativeInfinity);
        for (int row = 0; row < _rows.Count; row++)
        {
            double value = _rows.Reading(row, output).Mean;
            span = double.IsFinite(value) ? new Interval(Math.Min(span.Lower, value), Math.Max(span.Upper, value)) : span;
        }

        return span;
    }
}
