using ReGP.Problems;
using ReGP.Problems.Study;
using ScottPlot;

namespace ReGP.Cli.Plots;

/// <summary>The paper's plots for one problem of a study.</summary>
internal static class StudyPlots
{
    /// <summary>The 10%, 50% and 90% quantiles over the seeds and, for a minimization, the share of runs that reach each target.</summary>
    public static Plot[] Draw(ProblemResults results)
    {
        string title = $"{results.Problem.Name}: median and 10% to 90% band";
        if (results.Task.Criterion is null)
        {
            return [Bands(results, Figure.OverCount(title, "evaluations", "symmetric difference"), RunPlots.LogShare)];
        }

        const string axis = "share of the box with a lower value";
        var scale = new SpatialScale(results.Problem, results.Runs.SelectMany(runs => runs).SelectMany(run => run.Scores).Min());
        Plot bands = Bands(results, Figure.OverCount(title, "evaluations", axis), scale.LogShare), reached = Figure.New("Runs that reach each target", "share of runs", axis);
        bands.Axes.AutoScale();
        AxisLimits limits = bands.Axes.GetLimits();
        foreach ((Strategy strategy, RunRecord[] runs) in results.Strategies.Zip(results.Runs))
        {
            double[] finals = [.. runs.Select(run => scale.LogShare(run.Scores[^1])).Order()];
            double[] shares = [.. finals.SelectMany((_, k) => new[] { (double)k / finals.Length, (k + 1.0) / finals.Length }), 1];
            Figure.Line(reached, shares, [.. finals.SelectMany(final => new[] { final, final }), 0], ColorOf(strategy), Terminal.Name(strategy));
        }

        double lowest = results.Runs.SelectMany(runs => runs).Min(run => scale.LogShare(run.Scores[^1]));
        foreach (Plot plot in (Plot[])[bands, reached])
        {
            plot.Axes.SetLimitsY(Math.Min(limits.Bottom, 1.03 * lowest), limits.Top);
        }

        reached.Axes.SetLimitsX(-0.03, 1.03);
        Figure.ShowPowersOfTen(reached);
        return [bands, reached];
    }

    private static Plot Bands(ProblemResults results, Plot plot, Func<double, double> toScale)
    {
        foreach ((Strategy strategy, RunRecord[] runs) in results.Strategies.Zip(results.Runs))
        {
            double[] x = runs[0].Evaluations;
            double[] Quantiles(double level) => [.. x.Select((_, i) => ProblemResults.Quantile(runs.Select(run => toScale(run.Scores[Math.Min(i, run.Scores.Length - 1)])), level))];
            Figure.Band(plot, x, Quantiles(0.1), Quantiles(0.9), ColorOf(strategy));
            Figure.Line(plot, x, Quantiles(0.5), ColorOf(strategy), Terminal.Name(strategy));
        }

        Figure.ShowPowersOfTen(plot);
        return plot;
    }

    /// <summary>The paper's four colours, and three more.</summary>
    private static Color ColorOf(Strategy strategy) => strategy switch
    {
        Strategy.None => Figure.Red,
        Strategy.Constant => Figure.Blue,
        Strategy.Concentration => Figure.Green,
        Strategy.Spatial => Colors.Black,
        Strategy.Clipped => Figure.Sky,
        Strategy.Power => Figure.Yellow,
        _ => Figure.Purple,
    };
}
