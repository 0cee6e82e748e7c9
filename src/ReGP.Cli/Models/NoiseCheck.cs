using ReGP.Numerics;

namespace ReGP.Cli.Models;

/// <summary>What a table's values are likeliest to be: exact or noisy, and on a plain or a log scale.</summary>
/// <param name="IsNoisy">Whether noise explains them much better than none.</param>
/// <param name="IsSkewed">Whether their logarithms do.</param>
internal sealed record NoiseCheck(bool IsNoisy, bool IsSkewed)
{
    /// <summary>The rows that it looks at, so that it takes little time beside the fit.</summary>
    private const int MostRows = 150;

    /// <summary>The gain in log likelihood that counts as evidence: odds of 150 to one.</summary>
    private const double Evidence = 5;

    /// <summary>A noise below this share of the values' deviation does a fit no harm, as that of rounded values does not.</summary>
    private const double LeastNoise = 0.02;

    /// <summary>Compares plain processes by their likelihoods, with the Jacobian of the logarithm.</summary>
    public static NoiseCheck Of(TableFit fit)
    {
        var rng = new Rng(seed: 0);
        int[] rows = [.. Enumerable.Range(0, fit.Values.Length).Where(i => Math.Abs(fit.Values[i]) < Math.Sqrt(Limits.LargestValue)).OrderBy(_ => rng.Uniform())];
        rows = [.. rows.DistinctBy(i => Terminal.Exact(fit.Points[i])).Take(MostRows)];
        double[] points = fit.Inputs.Encode(rows.Select(i => fit.Points[i]));
        double[] values = [.. rows.Select(i => fit.Values[i])];
        if (values.Length < 2 * (fit.Model.Dimension + 2) || !double.IsNormal(Sample.Variance(values)))
        {
            return new NoiseCheck(IsNoisy: false, IsSkewed: false);
        }

        (double Nll, bool IsNoisy) plain = Judge(points, values);
        double[] logs = [.. values.Select(value => Math.Log(value))];
        (double Nll, bool IsNoisy) logged = double.IsNormal(Sample.Variance(logs)) ? Judge(points, logs) : (double.PositiveInfinity, false);
        bool isSkewed = logged.Nll + logs.Sum() < plain.Nll - Evidence;
        return new NoiseCheck(isSkewed ? logged.IsNoisy : plain.IsNoisy, isSkewed);
    }

    private static (double Nll, bool IsNoisy) Judge(double[] points, double[] values)
    {
        var options = new FitOptions { RelaxationRange = [] };
        FitSummary exact = Model.Fit(points, values, options).Summary;
        FitSummary noisy = Model.Fit(points, values, options with { NoiseVariance = null }).Summary;
        return (Math.Min(exact.Nll, noisy.Nll), noisy.Nll < exact.Nll - Evidence && noisy.NoiseSd > LeastNoise * Math.Sqrt(Sample.Variance(values)));
    }
}
