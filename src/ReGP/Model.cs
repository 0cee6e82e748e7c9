using Microsoft.Extensions.ObjectPool;
using ReGP.Fitting;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Persistence;

namespace ReGP;

/// <summary>A fitted relaxed Gaussian process. It never changes, so any number of threads may use it at once.</summary>
public sealed class Model
{
    private readonly ModelData _data;
    private readonly UserPrediction _prediction;
    private readonly DefaultObjectPool<PredictionBatch> _batches;

    private Model(ModelData data, Engine engine, Cholesky? storage)
    {
        FitSummary summary = data.Summary;
        var box = new DataBox(data.Points, summary.Rho.Count);
        double[] standardized = [.. summary.RelaxedValues.Select(value => (value - summary.Mean) / summary.Sd)];
        Sites sites = box.ToSites(data.Points, standardized, data.Variances, data.Variances.Length > 0 || summary.NoiseSd == 0 ? summary.NoiseVariance : null, out _);
        var training = new TrainingSet(engine, sites.Count, box.Dimension);
        training.Load(sites, [.. Enumerable.Range(0, sites.Count)]);

        double noiseRatio = Parameters.NoiseRatio(summary.NoiseSd, summary.Sd);
        var posterior = new Posterior(engine, sites.Count, box.Dimension, storage ?? new Cholesky(engine, sites.Count));
        posterior.Condition(training.Points, training.Values, [.. box.RhoToUnit(summary.Rho).Select(rho => 1 / rho)], summary.Nu, noiseRatio, training.NoiseShares);

        _data = data;
        _prediction = new UserPrediction(posterior, box, summary.Mean, summary.Sd);
        _batches = new(new BatchPolicy(engine, sites.Count, box.Dimension), Math.Max(64, 2 * Environment.ProcessorCount));
        _batches.Return(_batches.Get());
    }

    /// <summary>The number of variables.</summary>
    public int Dimension => Summary.Rho.Count;

    /// <summary>The number of observations.</summary>
    public int Count => _data.Values.Length;

    /// <summary>The parameters, the relaxed values and the diagnostics.</summary>
    public FitSummary Summary => _data.Summary;

    /// <summary>Fits a model, choosing its relaxation range unless the options fix it.</summary>
    /// <param name="points">The points, one after another: n times d finite numbers.</param>
    /// <param name="values">The n values. One that is infinite, or beyond 1e300, is known only to be that side of the threshold.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <returns>The model, which keeps its own copy of the data.</returns>
    /// <exception cref="ArgumentException">The input is invalid, or one constant satisfies every observation.</exception>
    /// <exception cref="NotSupportedException">The back end or solver asked for is not installed.</exception>
    public static Model Fit(ReadOnlySpan<double> points, ReadOnlySpan<double> values, FitOptions? options = null) => FitWeighted(points, values, [], options);

    /// <summary>Fits a model to values that each come with the variance of their noise.</summary>
    /// <param name="points">The points, one after another: n times d finite numbers.</param>
    /// <param name="values">The n values.</param>
    /// <param name="variances">The square of each one's standard error. NaN stands for the <see cref="ModelOptions.NoiseVariance"/> if that is positive, and else for the mean of the others.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <returns>The model, which keeps its own copy of the data.</returns>
    /// <exception cref="ArgumentException">The input is invalid, or one constant satisfies every observation.</exception>
    /// <exception cref="NotSupportedException">The back end or solver asked for is not installed.</exception>
    public static Model FitNoisy(ReadOnlySpan<double> points, ReadOnlySpan<double> values, ReadOnlySpan<double> variances, FitOptions? options = null)
    {
        Check.Length(variances.Length, values.Length, nameof(variances));
        Check.Variances(variances, nameof(variances));
        double[] known = [.. variances.ToArray().Where(variance => variance >= 0)];
        if (!known.Any(variance => variance > 0) && !(known.Length > 0 && options?.NoiseVariance > 0))
        {
            return Fit(points, values, options);
        }

        options ??= new FitOptions();
        options.Validate();
        return FitWeighted(points, values, variances.ToArray(), options.NoiseVariance > 0 ? options : options with { NoiseVariance = known.Sum(variance => variance / known.Length) });
    }

    /// <summary>Reads a model that this or any earlier release saved.</summary>
    /// <param name="bytes">What <see cref="ToBytes"/> returned.</param>
    /// <returns>The model.</returns>
    /// <exception cref="InvalidDataException">The bytes are not a whole, valid model.</exception>
    public static Model FromBytes(ReadOnlySpan<byte> bytes)
    {
        ModelData data = ModelFormat.Read(bytes);
        bool mkl = data.Summary.Backend == Backend.Mkl && Native.Mkl.Library.IsAvailable;
        return new Model(data, new Engine(mkl ? Backend.Mkl : Backend.Managed, Engine.WidestVectorBits), null);
    }

    /// <summary>Reads a model file that this or any earlier release saved.</summary>
    /// <param name="path">The file.</param>
    /// <returns>The model.</returns>
    /// <exception cref="InvalidDataException">The file is not a whole, valid model.</exception>
    public static Model Load(string path) => FromBytes(WholeFile.Read(path));

    /// <summary>
    /// Predicts the function without its noise: the mean is m + k' K^-1 (z - m) and the variance is that of the process
    /// less k' K^-1 k, with the fitted mean m plugged in. Only a thread that finds no pooled scratch space allocates.
    /// </summary>
    /// <param name="points">The points, one after another.</param>
    /// <param name="mean">Receives a mean for each point.</param>
    /// <param name="sd">Receives a standard deviation for each point.</param>
    /// <exception cref="ArgumentException">A length is wrong, a coordinate is not finite, or the spans overlap.</exception>
    public void Predict(ReadOnlySpan<double> points, Span<double> mean, Span<double> sd)
    {
        UserPrediction.Validate(Check.Points(points, Dimension, nameof(points)), points, mean, sd);
        PredictionBatch batch = _batches.Get();
        _prediction.Predict(points, batch, mean, sd);
        _batches.Return(batch);
    }

    /// <summary>
    /// Whether a predicted mean is only a bound. It then lies in the relaxation range, where the model gave up the values: the truth is
    /// somewhere in that range, perhaps far beyond the mean, and the standard deviation means nothing.
    /// </summary>
    /// <param name="mean">A mean from <see cref="Predict"/>.</param>
    /// <returns>True if it is.</returns>
    public bool IsOnlyBound(double mean)
    {
        for (int i = 0; i < Summary.RelaxationRange.Count; i++)
        {
            if (Summary.RelaxationRange[i].Excess(mean) <= UserPrediction.Rounding * Summary.Sd)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The model as versioned JSON, in UTF-8.</summary>
    /// <returns>The bytes.</returns>
    public byte[] ToBytes() => ModelFormat.Write(_data);

    /// <summary>Writes <see cref="ToBytes"/> to a file, which is replaced atomically.</summary>
    /// <param name="path">The file.</param>
    public void Save(string path) => WholeFile.Replace(path, ToBytes());

    private static Model FitWeighted(ReadOnlySpan<double> points, ReadOnlySpan<double> values, double[] variances, FitOptions? options)
    {
        options ??= new FitOptions();
        options.Validate();
        int dimension = ModelData.Validate(points, values);
        Check.That(options.Rho is null || options.Rho.Count == dimension, nameof(options), $"Rho needs one length for each of the {dimension} variables, and has {options.Rho?.Count}.");

        var engine = new Engine(options.Backend, options.VectorBits);
        double[] kept = values.ToArray();
        var fit = new SingleFit(points, kept, variances, options, engine);
        return new Model(new ModelData(points.ToArray(), kept, fit.Run()) { Variances = variances }, engine, fit.Factor);
    }

    private sealed class BatchPolicy(Engine engine, int capacity, int dimension) : PooledObjectPolicy<PredictionBatch>
    {
        public override PredictionBatch Create() => new(engine, capacity, dimension);

        public override bool Return(PredictionBatch obj) => true;
    }
}
