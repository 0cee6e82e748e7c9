using ReGP.Covariance;
using ReGP.Defaults;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.State;

namespace ReGP.Surrogates;

/// <summary>
/// One output as a sum of a process and a parabola in each variable, plus a noise that stands for all that is not such a sum. Where that
/// noise is small, every observation tells about every line through the box, and d searches along lines replace one in d dimensions.
/// </summary>
internal sealed class AdditiveSurrogate : ICache
{
    /// <summary>The bounds of log rho, in box widths. Anything smoother is left to the parabolas.</summary>
    private static readonly Interval LogLengths = new(-3.5, -2.2);

    /// <summary>The bounds of the logarithm of the noise variance over the process's.</summary>
    private static readonly Interval LogNoises = new(-14, 0);

    /// <summary>The furthest that a trial moves each, as a share of its bounds.</summary>
    private const double Nudge = 0.3;

    /// <summary>The trials in a fit, of which one goes anywhere on average. With many rows the parameters have settled, and one fit in as many has a trial.</summary>
    private const int Trials = 3, ManyRows = 64;

    /// <summary>The prior deviation of a parabola's coefficients on [-1, 1], over the process's. It carries the trend under ripples.</summary>
    private const double ParabolaSd = 2;

    private readonly Engine _engine;
    private readonly Sites _sites;
    private readonly WorkBudget _budget;
    private readonly LineKernels _kernels;
    private readonly Cholesky _factor;
    private readonly PredictionBatch _batch;

    // One coordinate of the rows in each.
    private readonly PointSet[] _axes;

    // The place from which changes are predicted, once for each row of a panel.
    private readonly PointSet _origin;
    private readonly double[] _values;
    private readonly double[] _weights;
    private readonly double[] _ones;
    private (double LogLength, double LogNoise) _parameters = (LogLengths.Upper, LogNoises.Lower / 2);
    private double _variance;

    public AdditiveSurrogate(Engine engine, Sites sites, int dimension, WorkBudget budget)
    {
        int capacity = Math.Min(Tuning.MostSpreadRows, sites.Capacity);
        _engine = engine;
        _sites = sites;
        _budget = budget;
        _kernels = LineKernels.Create(engine);
        _factor = new Cholesky(engine, capacity);
        _batch = new PredictionBatch(engine, capacity, LineKernels.Features);
        _axes = [.. Enumerable.Range(0, dimension).Select(_ => new PointSet(engine, capacity, LineKernels.Features))];
        _origin = new PointSet(engine, engine.Height, LineKernels.Features);
        _values = engine.NewVector(capacity);
        _weights = engine.NewVector(capacity);
        _ones = engine.NewVector(capacity);
    }

    /// <summary>The time of an evaluation over that of an ordinary model's. It has no inverse, but a matrix of correlations for each variable.</summary>
    public double Effort => 0.4 + (0.06 * _axes.Length);

    /// <summary>The share of the values' variance that the last fit took for noise.</summary>
    public double Unexplained { get; private set; }

    /// <summary>The noise's deviation, in those of one variable's process.</summary>
    public double NoiseSd => Math.Sqrt(_axes.Length * Math.Exp(_parameters.LogNoise));

    /// <summary>The means of the last <see cref="PredictChanges"/>.</summary>
    public ReadOnlySpan<double> Means => _batch.Mean;

    /// <summary>Its standard deviations.</summary>
    public ReadOnlySpan<double> Sds => _batch.Sd;

    /// <summary>Refits on some sites and their sorted values. False if those are all equal.</summary>
    public bool Fit(ReadOnlySpan<int> rows, ReadOnlySpan<double> sorted, Rng rng)
    {
        double range = sorted[^1] - sorted[0];
        if (!(range > 0))
        {
            return false;
        }

        Span<double> values = _values.AsSpan(0, rows.Length);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (sorted[i] - sorted[0]) / range;
        }

        Learn(rows, rng);
        _budget.ChargeFit();
        Unexplained = _variance * NoiseSd * NoiseSd / Sample.Variance(values);
        _factor.SolveUpper(_weights);
        Vectors.Scale(_weights, 1 / Math.Sqrt(_variance));
        return true;
    }

    /// <summary>The least mean of the changes that <see cref="PredictChanges"/> would give. It needs no solve, and so costs a small part of that.</summary>
    public double LeastChange(int axis, double origin, ReadOnlySpan<double> places)
    {
        Covary(axis, origin, places);
        _batch.FindMeans(_factor.Matrix.Order, _weights);
        return Sample.Select(_batch.Mean.AsSpan(0, places.Length), 0);
    }

    /// <summary>Predicts the change in value from moving one variable from an origin to each of a batch of places.</summary>
    public void PredictChanges(int axis, double origin, ReadOnlySpan<double> places)
    {
        Covary(axis, origin, places);
        _batch.Solve(_factor, _weights);
        Span<double> withOrigin = stackalloc double[PredictionBatch.Size];
        for (int first = 0; first < places.Length; first += _engine.Height)
        {
            _kernels.AddCovariances(_batch.Points, first, _origin, withOrigin.Slice(first, _engine.Height));
        }

        for (int i = 0; i < places.Length; i++)
        {
            double prior = PriorAt(places[i]) + PriorAt(origin) - (2 * withOrigin[i]);
            _batch.Sd[i] = Math.Sqrt(Math.Max(0, prior - _batch.Sd[i]));
        }
    }

    public void Save(StateWriter writer) => writer.WriteDoubles(_parameters.LogLength, _parameters.LogNoise);

    public void Restore(ref StateReader reader)
    {
        _parameters = (reader.Double(), reader.Double());
        Check.That(LogLengths.Contains(_parameters.LogLength) && LogNoises.Contains(_parameters.LogNoise), null, $"It holds an additive model that no fit could give.");
    }

    private static double Linear(double x) => ParabolaSd * ((2 * x) - 1);

    private static double Quadratic(double x) => Linear(x) * ((2 * x) - 1);

    private static double PriorAt(double x) => 1 + (Linear(x) * Linear(x)) + (Quadratic(x) * Quadratic(x));

    private static void Add(PointSet points, double x, double inverseRho) => LineKernels.Add(points, x * inverseRho, Linear(x), Quadratic(x));

    private static double Draw(Interval bounds, double centre, double reach, Rng rng)
    {
        double width = reach * (bounds.Upper - bounds.Lower);
        return rng.Uniform(Math.Max(bounds.Lower, centre - width), Math.Min(bounds.Upper, centre + width));
    }

    /// <summary>Fills the batch with the covariances of each change with the rows.</summary>
    private void Covary(int axis, double origin, ReadOnlySpan<double> places)
    {
        PointSet rows = _axes[axis];
        double inverseRho = Math.Exp(-_parameters.LogLength);
        _batch.Points.Count = 0;
        _origin.Count = 0;
        foreach (double place in places)
        {
            Add(_batch.Points, place, inverseRho);
        }

        while (_origin.Count < _engine.Height)
        {
            Add(_origin, origin, inverseRho);
        }

        Span<double> atOrigin = _batch.Scratch.Span[..(rows.PaddedCount * _engine.Height)];
        atOrigin.Clear();
        _kernels.AddCovariances(_origin, 0, rows, atOrigin);
        Vectors.Scale(atOrigin, -1);
        for (int first = 0; first < places.Length; first += _engine.Height)
        {
            Span<double> panel = _batch.Panel(first, rows.Count);
            atOrigin.CopyTo(panel);
            _kernels.AddCovariances(_batch.Points, first, rows, panel);
        }
    }

    /// <summary>
    /// A random search, which two parameters allow, and which needs no inverse. The last step's parameters mostly win, so they are
    /// tried last, and are then already in place.
    /// </summary>
    private void Learn(ReadOnlySpan<int> rows, Rng rng)
    {
        int wanted = rows.Length <= ManyRows ? Trials : rng.Below(Trials) == 0 ? 1 : 0;
        int trials = Math.Min(wanted, _budget.EvaluationsLeft(rows.Length, reserve: 1, Effort));
        _budget.CutFit |= trials < wanted;
        (double LogLength, double LogNoise) challenger = _parameters;
        double best = double.PositiveInfinity;
        for (int trial = 0; trial < trials; trial++)
        {
            double reach = rng.Below(Trials) == 0 ? 1 : Nudge;
            (double, double) parameters = (Draw(LogLengths, _parameters.LogLength, reach, rng), Draw(LogNoises, _parameters.LogNoise, reach, rng));
            double nll = Evaluate(rows, parameters);
            _budget.ChargeProbe();
            if (nll < best)
            {
                best = nll;
                challenger = parameters;
            }
        }

        if (best < Evaluate(rows, _parameters))
        {
            _parameters = challenger;
            _ = Evaluate(rows, _parameters);
        }
    }

    /// <summary>The nll, minimized over the mean and the variance. It leaves L^-1 (values - mean) in the weights.</summary>
    private double Evaluate(ReadOnlySpan<int> rows, (double LogLength, double LogNoise) parameters)
    {
        int n = rows.Length;
        Factor(rows, Math.Exp(-parameters.LogLength), Math.Exp(parameters.LogNoise));
        Array.Clear(_weights);
        Array.Clear(_ones);
        _values.AsSpan(0, n).CopyTo(_weights);
        Array.Fill(_ones, 1, 0, n);
        _factor.SolveLower(_weights);
        _factor.SolveLower(_ones);

        ReadOnlySpan<double> ones = _ones.AsSpan(0, n);
        double mean = Vectors.Dot(ones, _weights) / Vectors.Dot(ones, ones);
        Vectors.AddScaled(ones, -mean, _weights);
        _variance = Vectors.Dot(_weights.AsSpan(0, n), _weights) / n;
        return 0.5 * (_factor.LogDeterminant() + (n * Math.Log(_variance)));
    }

    private void Factor(ReadOnlySpan<int> rows, double inverseRho, double noise)
    {
        PanelMatrix matrix = _factor.Matrix;
        matrix.Order = rows.Length;
        matrix.Storage[..PanelMatrix.PanelStart(matrix.PaddedOrder, matrix.Height)].Clear();
        for (int j = 0; j < _axes.Length; j++)
        {
            PointSet axis = _axes[j];
            axis.Count = 0;
            foreach (int site in rows)
            {
                Add(axis, _sites.Point(site)[j], inverseRho);
            }

            for (int row = 0; row < rows.Length; row += matrix.Height)
            {
                _kernels.AddCovariances(axis, row, axis, matrix.Panel(row));
            }
        }

        for (int i = 0; i < rows.Length; i++)
        {
            matrix[i, i] += _axes.Length * noise;
        }

        // The least noise is far above rounding, so this cannot fail.
        matrix.PadWithIdentity();
        _ = _factor.Factor();
    }
}
