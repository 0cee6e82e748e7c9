using ReGP.Problems;
using ScottPlot;

namespace ReGP.Cli.Plots;

/// <summary>Pictures of one run.</summary>
internal static class RunPlots
{
    /// <summary>Every value and the best so far: as regret on a log scale where the minimum is the goal and is known.</summary>
    public static Plot Convergence(Problem problem, List<Evaluation> history, bool maximize, bool noisy)
    {
        bool regret = !maximize && double.IsFinite(problem.Minimum);
        double floor = 1e-15 * Math.Max(1, Math.Abs(problem.Minimum));
        double[] x = [.. history.Select((_, i) => i + 1.0)], y = [.. history.Select(evaluation => problem.Function(evaluation.X))];
        y = regret ? [.. y.Select(value => Math.Log10(Math.Max(value - problem.Minimum, floor)))] : y;
        double[] best = [.. y];
        for (int i = 1; i < best.Length; i++)
        {
            best[i] = maximize ? Math.Max(best[i], best[i - 1]) : Math.Min(best[i], best[i - 1]);
        }

        Plot plot = Figure.New(problem.Name, "evaluations", (regret ? "value - minimum" : "value") + (noisy ? ", without its noise" : ""));
        Figure.Dots(plot, x.Zip(y), Colors.Gray.WithAlpha(0.6), "evaluation");
        Figure.Line(plot, x, best, Figure.Blue, "best so far");
        if (regret)
        {
            Figure.ShowPowersOfTen(plot);
        }

        return plot;
    }

    public static Plot LevelSet(Problem problem, double level, List<(double Count, double Difference)> trace)
    {
        Plot plot = Figure.New($"{problem.Name}, level {Terminal.Exact(level)}", "evaluations", "symmetric difference");
        Figure.Line(plot, [.. trace.Select(point => point.Count)], [.. trace.Select(point => LogShare(point.Difference))], Figure.Blue, "expected share of the box misclassified");
        Figure.ShowPowersOfTen(plot);
        return plot;
    }

    /// <summary>A symmetric difference on the plots' scale.</summary>
    public static double LogShare(double share) => Math.Log10(Math.Max(share, 1e-7));
}
