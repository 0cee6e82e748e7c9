using ReGP.Covariance;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.State;
using ReGP.Surrogates.Local;

namespace ReGP.Surrogates.Plant;

/// <summary>
/// One output of a running plant: a Matern process of the point and the time. Its length in time is learnt, so it follows a drift with no
/// window. A sudden change multiplies the correlation of all that came before with all that comes after by a factor below one. Predictions
/// are for the <see cref="Time"/>, in the output's <see cref="Unit"/> from its <see cref="Level"/>.
/// </summary>
internal sealed class PlantModel : ISurrogate, ICache
{
    /// <summary>The least variance of a row's noise, over the process's. It keeps the covariance of any rows positive definite.</summary>
    private const double Nugget = 1e-11;

    private readonly int _output;
    private readonly PlantRows _rows;
    private readonly LocalScratch _scratch;
    private readonly Matern _matern;
    private readonly Cholesky _factor;
    private readonly PointSet _inputs;
    private readonly double[] _scales;
    private readonly double[] _scaled;
    private readonly double[] _byScaled;
    private readonly double[] _gradient;

    // For each row: its value, that solved by the correlations, and what the sudden changes since have left of its correlation with the present.
    private readonly double[] _values;
    private readonly double[] _weights;
    private readonly double[] _survivals;
    private readonly double[] _correlations;
    private readonly double[] _slopes;

    /// <param name="output">The output.</param>
    /// <param name="rows">The data.</param>
    /// <param name="scratch">Its dimension counts the time too.</param>
    public PlantModel(int output, PlantRows rows, LocalScratch scratch)
    {
        Engine engine = scratch.Engine;
        _output = output;
        _rows = rows;
        _scratch = scratch;
        _matern = Matern.Create(engine);
        _matern.Nu = 2.5;
        _factor = new Cholesky(engine, rows.Capacity);
        _inputs = new PointSet(engine, rows.Capacity, scratch.Dimension);
        Parameters = new PlantParameters(scratch.Dimension - 1);
        _scales = new double[scratch.Dimension];
        _scaled = new double[scratch.Dimension];
        _byScaled = new double[scratch.Dimension];
        _gradient = new double[Parameters.Count];
        _values = engine.NewVector(rows.Capacity);
        _weights = engine.NewVector(rows.Capacity);
        _survivals = engine.NewVector(rows.Capacity);
        _correlations = engine.NewVector(rows.Capacity);
        _slopes = engine.NewVector(rows.Capacity);
    }

    public PlantParameters Parameters { get; }

    /// <summary>About what the output changes by across the box, as its first slopes showed.</summary>
    public double Unit { get; set; } = 1;

    /// <summary>The mean of the rows.</summary>
    public double Level { get; private set; }

    public double Time { get; set; }

    /// <summary>One over each length, the time's last, as it was last conditioned.</summary>
    public ReadOnlySpan<double> Scales => _scales;

    public double Standardize(double value) => Math.Clamp((value - Level) / Unit, -Limits.LargestValue, Limits.LargestValue);

    /// <summary>Conditions it on the rows. If it learns, it also finds its parameters' next step.</summary>
    public void Condition(bool learns)
    {
        Load();
        double noiseRatio = Math.Pow(Parameters.NoiseSd / Parameters.Sd, 2);
        for (double nugget = Nugget; !Factor(noiseRatio, nugget) && nugget < 1; nugget *= 100)
        {
        }

        _factor.SolveHead(_values.AsSpan(0, _rows.Count), _weights);
        if (learns)
        {
            Differentiate(noiseRatio);
            Parameters.Aim(_gradient);
        }
    }

    public void Predict(ReadOnlySpan<double> points, Span<double> means, Span<double> sds)
    {
        PredictionBatch batch = _scratch.Batch;
        int height = _scratch.Engine.Height;
        int dimension = _scaled.Length - 1;
        batch.Points.Count = 0;
        for (int i = 0; i < means.Length; i++)
        {
            batch.Points.Add(Scaled(points.Slice(i * dimension, dimension)));
        }

        for (int first = 0; first < means.Length; first += height)
        {
            Span<double> panel = batch.Panel(first, _rows.Count);
            _matern.Distances(batch.Points, first, _inputs, panel);
            _matern.Correlate(panel, default);
            for (int row = 0; row < _rows.Count && _survivals[row] < 1; row++)
            {
                Vectors.Scale(panel.Slice(row * height, height), _survivals[row]);
            }
        }

        batch.Solve(_factor, _weights);
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = batch.Mean[i];
            sds[i] = SdFrom(explained: batch.Sd[i]);
        }
    }

    public (double Mean, double Sd) Differentiate(ReadOnlySpan<double> point, Span<double> meanGradient, Span<double> sdGradient)
    {
        Span<double> r = _correlations.AsSpan(0, _inputs.PaddedCount);
        _matern.Distances(Scaled(point), _inputs, r);
        _matern.Correlate(r, _slopes);
        Vectors.Multiply(r, _survivals, r);
        double mean = Vectors.Dot(r, _weights);
        PullBack(_weights, 1, meanGradient);
        if (sdGradient.IsEmpty)
        {
            return (mean, 0);
        }

        _factor.SolveLower(r);
        double sd = SdFrom(explained: Vectors.Dot(r, r));
        _factor.SolveUpper(r);
        PullBack(r, sd > 0 ? -Parameters.Sd * Parameters.Sd / sd : 0, sdGradient);
        return (mean, sd);
    }

    public void Save(StateWriter writer)
    {
        writer.Write(Unit);
        Parameters.Save(writer);
    }

    public void Restore(ref StateReader reader)
    {
        Unit = reader.Double();
        Check.That(Unit > 0 && double.IsFinite(Unit), null, $"It holds a model that no fit could give.");
        Parameters.Restore(ref reader);
    }

    private double SdFrom(double explained) => Parameters.Sd * Math.Sqrt(Math.Max(0, 1 - explained));

    private double[] Scaled(ReadOnlySpan<double> point)
    {
        Vectors.Multiply(point, _scales, _scaled);
        _scaled[^1] = Time * _scales[^1];
        return _scaled;
    }

    /// <summary>A multiple of the gradient of weights' r, at the point last scaled.</summary>
    private void PullBack(ReadOnlySpan<double> weights, double multiple, Span<double> gradient)
    {
        Span<double> pulls = _values.AsSpan(0, _inputs.PaddedCount);
        for (int row = 0; row < pulls.Length; row++)
        {
            pulls[row] = multiple * weights[row] * _slopes[row] * _survivals[row];
        }

        _matern.WeightedOffsets(_scaled, _inputs, pulls, _byScaled);
        Vectors.Multiply(_byScaled.AsSpan(..^1), _scales, gradient);
    }

    private void Load()
    {
        for (int j = 0; j < _scales.Length; j++)
        {
            _scales[j] = Parameters.InverseLength(j);
        }

        Level = 0;
        _inputs.Count = 0;
        Array.Clear(_survivals);
        for (int row = 0; row < _rows.Count; row++)
        {
            _inputs.Add(_rows.Inputs(row), _scales);
            _survivals[row] = _rows.EpochOf(row) < _rows.Epoch ? Math.Max(Math.Exp(_rows.EpochOf(row) - _rows.Epoch), Nugget) : 1;
            Level += _rows.Mean(row, _output) / _rows.Count;
        }

        for (int row = 0; row < _rows.Count; row++)
        {
            _values[row] = Standardize(_rows.Mean(row, _output));
        }
    }

    private bool Factor(double noiseRatio, double nugget)
    {
        PanelMatrix matrix = _factor.Matrix;
        PanelMatrix slopes = _scratch.Slopes;
        matrix.Order = _rows.Count;
        slopes.Order = _rows.Count;
        for (int first = 0; first < _rows.Count; first += matrix.Height)
        {
            _matern.Distances(_inputs, first, _inputs, matrix.Panel(first));
            _matern.Correlate(matrix.Panel(first), slopes.Panel(first));
            if (_survivals[0] < 1)
            {
                Fade(first, matrix.Panel(first), slopes.Panel(first));
            }
        }

        for (int row = 0; row < _rows.Count; row++)
        {
            matrix[row, row] += nugget + (noiseRatio / _rows.Weight(row, _output));
        }

        matrix.PadWithIdentity();
        return _factor.Factor();
    }

    /// <summary>Multiplies each entry of a panel by what the changes between its two rows have left of it.</summary>
    private void Fade(int first, Span<double> correlations, Span<double> slopes)
    {
        int height = _scratch.Engine.Height;
        for (int column = 0; column < Math.Min(first + height, _rows.Count); column++)
        {
            for (int row = first; row < Math.Min(first + height, _rows.Count); row++)
            {
                double share = Math.Min(_survivals[row], _survivals[column]) / Math.Max(_survivals[row], _survivals[column]);
                correlations[(column * height) + row - first] *= share;
                slopes[(column * height) + row - first] *= share;
            }
        }
    }

    /// <summary>The nll is half the sum of the entries of (C^-1 - b b') * dC along any dC, with b = C^-1 y / sd.</summary>
    private void Differentiate(double noiseRatio)
    {
        int n = _rows.Count;
        Span<double> b = _correlations.AsSpan(0, _inputs.PaddedCount);
        _weights.AsSpan(0, b.Length).CopyTo(b);
        Vectors.Scale(b, 1 / Parameters.Sd);
        _factor.Invert(_scratch.Work, _scratch.Inverse);
        double byNoise = 0;
        for (int row = 0; row < n; row++)
        {
            byNoise += noiseRatio * (_scratch.Inverse[row, row] - (b[row] * b[row])) / _rows.Weight(row, _output);
        }

        _matern.RangeGradient(_inputs, _scratch.Inverse, b, _scratch.Slopes, _gradient.AsSpan(0, _scales.Length));
        _gradient[^2] = n - (Vectors.Dot(b[..n], _values) / Parameters.Sd) - byNoise;
        _gradient[^1] = byNoise;
    }
}
