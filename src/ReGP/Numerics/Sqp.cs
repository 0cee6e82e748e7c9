namespace ReGP.Numerics;

/// <summary>A smooth function to minimize, and smooth quantities to keep in their ranges. All should have slopes of about one.</summary>
internal interface IProgram
{
    /// <summary>Whether there is time left for one more evaluation.</summary>
    bool CanEvaluate { get; }

    ReadOnlySpan<Interval> Ranges { get; }

    /// <summary>The price of leaving a range. Where not all can be met, the sum of price times excess is minimized.</summary>
    ReadOnlySpan<double> Prices { get; }

    /// <summary>Writes the objective and then the quantities, and their gradients one after another.</summary>
    void Evaluate(ReadOnlySpan<double> x, Span<double> values, Span<double> gradients);
}

/// <summary>
/// Sequential quadratic programming. Each step solves the program with its quantities linearized, under a damped BFGS
/// estimate of the Lagrangian's curvature, and is shortened until it lowers the objective plus a penalty on each excess.
/// </summary>
internal sealed class Sqp(int capacity, int dimension)
{
    /// <summary>A step must gain this share of what its linearization promised.</summary>
    private const double SufficientGain = 1e-4;

    /// <summary>A step that does not is shortened by this factor, at most this many times.</summary>
    private const double Backtrack = 0.3;
    private const int MostBacktracks = 6;

    /// <summary>A penalty must exceed its multiplier for a step to lower the sum. This is by how much.</summary>
    private const double PenaltyMargin = 1.5;

    /// <summary>Powell's damping: one step lowers the curvature along it to no less than this share.</summary>
    private const double LeastCurvature = 0.2;

    private readonly Projection _qp = new(capacity, dimension);
    private readonly Triangle _whitening = new(dimension);
    private readonly double[] _inverseHessian = new double[dimension * dimension];
    private readonly double[] _penalties = new double[capacity];
    private readonly double[] _step = new double[dimension];
    private readonly double[] _whitened = new double[dimension];
    private readonly double[] _change = new double[dimension];
    private readonly double[] _expected = new double[dimension];
    private Iterate _current = new(capacity, dimension);
    private Iterate _trial = new(capacity, dimension);

    /// <summary>The objective and the quantities where the last search ended.</summary>
    public ReadOnlySpan<double> Values => _current.Values;

    /// <summary>That of a quantity where the last search ended. It is zero unless the quantity is on or beyond an end of its range.</summary>
    public double Multiplier(int quantity) => _qp.Multiplier(quantity);

    /// <summary>Moves x to the best point found.</summary>
    /// <param name="program">The problem.</param>
    /// <param name="tolerance">The search ends at a step this short.</param>
    /// <param name="steps">The most steps.</param>
    /// <param name="x">The start.</param>
    public void Minimize(IProgram program, double tolerance, int steps, Span<double> x)
    {
        x.CopyTo(_current.X);
        program.Evaluate(_current.X, _current.Values, _current.Gradients);
        Array.Clear(_penalties);
        ResetCurvature();
        for (int step = 0; step < steps && program.CanEvaluate && PlanStep(program); step++)
        {
            bool wasPaying = IsPaying(program);
            double share = SearchLine(program);
            if (share == 0)
            {
                break;
            }

            Learn(program.Ranges.Length, share);
            (_current, _trial) = (_trial, _current);
            if (Vectors.Length(_step) < tolerance)
            {
                break;
            }

            // Prices dwarf true multipliers, and so would what was learnt from them.
            if (wasPaying && PlanStep(program) && !IsPaying(program))
            {
                Array.Clear(_penalties);
                ResetCurvature();
            }
        }

        _current.X.CopyTo(x);
    }

    private void ResetCurvature() => QuasiNewton.Reset(_inverseHessian, dimension, 1);

    private bool IsPaying(IProgram program)
    {
        for (int i = 0; i < program.Ranges.Length; i++)
        {
            if (Math.Abs(_qp.Multiplier(i)) >= program.Prices[i])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>With the inverse Hessian L L', a step L w makes the QP a projection of -L' g.</summary>
    private bool PlanStep(IProgram program)
    {
        if (!_whitening.SetCholesky(_inverseHessian))
        {
            ResetCurvature();
            _whitening.SetIdentity();
        }

        _qp.Clear();
        ReadOnlySpan<Interval> ranges = program.Ranges;
        for (int i = 0; i < ranges.Length; i++)
        {
            double value = _current.Values[i + 1];
            _whitening.MultiplyTransposed(_current.Gradient(i + 1), _qp.Add(ranges[i].Lower - value, ranges[i].Upper - value, program.Prices[i]));
        }

        _whitening.MultiplyTransposed(_current.Gradient(0), _whitened);
        Vectors.Scale(_whitened, -1);
        bool solved = _qp.Solve(_whitened);
        _whitening.Multiply(_whitened, _step);
        return solved && double.IsFinite(Vectors.Length(_step));
    }

    /// <summary>Evaluates the trial point, and returns the share of the step that it took: zero if none would do.</summary>
    private double SearchLine(IProgram program)
    {
        ReadOnlySpan<Interval> ranges = program.Ranges;
        double promised = _current.Values[0] + Vectors.Dot(_step, _current.Gradient(0));
        for (int i = 0; i < ranges.Length; i++)
        {
            double needed = PenaltyMargin * Math.Abs(_qp.Multiplier(i));
            _penalties[i] = Math.Min(Math.Max(needed, (_penalties[i] + needed) / 2), program.Prices[i]);
            promised += _penalties[i] * ranges[i].Excess(_current.Values[i + 1] + Vectors.Dot(_step, _current.Gradient(i + 1)));
        }

        double merit = Merit(ranges, _current);
        double share = 1;
        for (int attempt = 0; attempt <= MostBacktracks && promised < merit && (attempt == 0 || program.CanEvaluate); attempt++)
        {
            _current.X.CopyTo(_trial.X, 0);
            Vectors.AddScaled(_step, share, _trial.X);
            program.Evaluate(_trial.X, _trial.Values, _trial.Gradients);
            if (merit - Merit(ranges, _trial) > SufficientGain * share * (merit - promised))
            {
                return share;
            }

            share *= Backtrack;
        }

        return 0;
    }

    private double Merit(ReadOnlySpan<Interval> ranges, Iterate iterate)
    {
        double merit = iterate.Values[0];
        for (int i = 0; i < ranges.Length; i++)
        {
            merit += _penalties[i] * ranges[i].Excess(iterate.Values[i + 1]);
        }

        return merit;
    }

    /// <summary>The estimate expected the Lagrangian's gradient to vanish over the whole step, which is what the damping needs of it.</summary>
    private void Learn(int quantities, double share)
    {
        Vectors.Subtract(_trial.Gradient(0), _current.Gradient(0), _change);
        _current.Gradient(0).CopyTo(_expected);
        for (int i = 0; i < quantities; i++)
        {
            if (_qp.Multiplier(i) != 0)
            {
                Vectors.AddScaled(_trial.Gradient(i + 1), _qp.Multiplier(i), _change);
                Vectors.AddScaled(_current.Gradient(i + 1), -_qp.Multiplier(i), _change);
                Vectors.AddScaled(_current.Gradient(i + 1), _qp.Multiplier(i), _expected);
            }
        }

        Vectors.Scale(_expected, -share);
        Vectors.Scale(_step, share);
        double expected = Vectors.Dot(_step, _expected);
        double found = Vectors.Dot(_step, _change);
        if (found < LeastCurvature * expected)
        {
            double trust = (1 - LeastCurvature) * expected / (expected - found);
            Vectors.Scale(_change, trust);
            Vectors.AddScaled(_expected, 1 - trust, _change);
        }

        Bfgs.Update(_step, _change, _expected, _inverseHessian);
    }

    private sealed class Iterate(int capacity, int dimension)
    {
        public double[] X { get; } = new double[dimension];

        public double[] Values { get; } = new double[capacity + 1];

        public double[] Gradients { get; } = new double[(capacity + 1) * dimension];

        public Span<double> Gradient(int index) => Gradients.AsSpan(index * dimension, dimension);
    }
}
