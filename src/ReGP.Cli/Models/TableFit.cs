using ReGP.Cli.Experiments;
using ReGP.Numerics;

namespace ReGP.Cli.Models;

/// <summary>A model of a table's first output, with the rows that it was fitted to.</summary>
internal sealed class TableFit
{
    /// <summary>With more distinct points than the first, the parameters are estimated on a sample of the second: each try costs the cube of their number.</summary>
    private const int MostSearched = 700, Sampled = 400;

    /// <param name="inputs">The inputs.</param>
    /// <param name="trials">The rows. Those that have no value are left out.</param>
    /// <param name="options">The settings.</param>
    /// <param name="samples">Whether a sample may stand for a large table in the search for the parameters.</param>
    public TableFit(Inputs inputs, IEnumerable<Trial> trials, FitOptions options, bool samples)
    {
        Trial[] usable = [.. trials.Where(IsUsable)];
        Inputs = inputs;
        Points = [.. usable.Select(trial => trial.Point)];
        Values = [.. usable.Select(trial => trial.Outputs![0])];
        Variances = [.. usable.Select(trial => trial.VarianceOf(0))];
        int[][] replicates = [.. Enumerable.Range(0, usable.Length).GroupBy(i => Terminal.Exact(Points[i])).Select(rows => rows.ToArray())];
        SampleSize = samples && replicates.Length > MostSearched && options.Rho is null ? Sampled : null;
        Model = Model.FitNoisy(inputs.Encode(Points), Values, Variances, SampleSize is null ? options : FixedBySample(replicates, options));
        if (SampleSize is not null && options is { NoiseVariance: null, Variance: null } && Variances.All(double.IsNaN))
        {
            Model = Calibrated(options);
        }
    }

    public Inputs Inputs { get; }

    public double[][] Points { get; }

    public double[] Values { get; }

    /// <summary>NaN where none is known.</summary>
    public double[] Variances { get; }

    public Model Model { get; }

    /// <summary>The points on which the parameters were estimated. Null if they were all used.</summary>
    public int? SampleSize { get; }

    public static bool IsUsable(Trial trial) => trial.Outputs is [not double.NaN, ..];

    public bool IsRelaxed(double value) => Model.Summary.RelaxationRange.Any(interval => interval.Contains(value));

    public double[] Mean(double[][] points)
    {
        var mean = new double[points.Length];
        Model.Predict(Inputs.Encode(points), mean, new double[points.Length]);
        return mean;
    }

    /// <summary>Fixes every parameter that has no closed form.</summary>
    private static FitOptions Like(FitSummary summary, FitOptions options, double inflation) => options with
    {
        Rho = summary.Rho,
        Nu = summary.Nu,
        NoiseVariance = options.NoiseVariance ?? inflation * summary.NoiseVariance,
        Variance = options.Variance ?? (summary.NoiseVariance > 0 ? inflation * summary.Variance : null),
        RelaxationRange = summary.RelaxationRange,
    };

    private FitOptions FixedBySample(int[][] replicates, FitOptions options)
    {
        var rng = new Rng(seed: 0);
        int[] rows = [.. replicates.OrderBy(_ => rng.Uniform()).Take(Sampled).SelectMany(group => group)];
        var sampled = Model.FitNoisy(Inputs.Encode(rows.Select(i => Points[i])), [.. rows.Select(i => Values[i])], [.. rows.Select(i => Variances[i])], options);
        return Like(sampled.Summary, options, inflation: 1);
    }

    /// <summary>A sample flatters its own parameters, so both variances are scaled to the errors that all the rows show when they are left out.</summary>
    private Model Calibrated(FitOptions options)
    {
        FitSummary summary = Model.Summary;
        double inflation = Values.Select((value, i) => IsRelaxed(value) ? 1 : Math.Pow((value - summary.LooMean[i]) / summary.LooSd[i], 2)).Average();
        return inflation is > 1 and < double.PositiveInfinity ? Model.Fit(Inputs.Encode(Points), Values, Like(summary, options, inflation)) : Model;
    }
}
