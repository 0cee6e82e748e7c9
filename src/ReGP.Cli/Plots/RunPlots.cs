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

        Plot plot = Figure.OverCount(problem.Name, "evaluations", (regret ? "value - minimum" : "value") + (noisy ? ", without its noise" : ""));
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
        Plot plot = Figure.OverCount($"{problem.Name}, level {Terminal.Exact(level)}", "evaluations", "symmetric difference");
        Figure.Line(plot, [.. trace.Select(point => point.Count)], [.. trace.Select(point => LogShare(point.Difference))], Figure.Blue, "expected share of the box misclassified");
        Figure.ShowPowersOfTen(plot);
        return plot;
    }

    /// <summary>In two variables: the estimated set, the true boundary, and the points.</summary>
    public static Plot Set(Problem problem, LevelSetEstimator estimator)
    {
        const int side = 200;
        double[][] grid = [.. from row in Enumerable.Range(0, side) from column in Enumerable.Range(0, side) select problem.FromUnit([column / (side - 1.0), row / (side - 1.0)])];
        var probability = new double[grid.Length];
        estimator.Probability([.. grid.SelectMany(point => point)], probability);
        var chances = new double[side, side];
        var truth = new Coordinates3d[side, side];
        for (int i = 0; i < grid.Length; i++)
        {
            chances[i / side, i % side] = probability[i];
            truth[i / side, i % side] = new Coordinates3d(grid[i][0], grid[i][1], problem.Function(grid[i]));
        }

        Color inside = Figure.Sky.Lighten(0.4);
        Plot plot = Figure.New($"The set where the value is at most {Terminal.Short(estimator.Level)}", "x1", "x2");
        var map = plot.Add.Heatmap(chances);
        map.Colormap = new ScottPlot.Colormaps.CustomInterpolated([Colors.White, inside]);
        map.ManualRange = new ScottPlot.Range(0, 1);
        map.FlipVertically = true;
        map.Rectangle = new CoordinateRect(grid[0][0], grid[^1][0], grid[0][1], grid[^1][1]);

        var boundary = plot.Add.ContourLines(truth);
        boundary.ContourLineLevels = [estimator.Level];
        boundary.Update(truth);
        boundary.LineColor = Colors.Black;
        boundary.LabelStyle.IsVisible = false;
        plot.Legend.ManualItems.Add(new LegendItem { LabelText = "estimated set", FillColor = inside, LabelFontName = Lettering.UsualFont });
        plot.Legend.ManualItems.Add(new LegendItem { LabelText = "true boundary", LineColor = Colors.Black, LineWidth = 1, LabelFontName = Lettering.UsualFont });

        double[] values = estimator.Values.ToArray();
        ILookup<bool, (double, double)> points = estimator.Points.ToArray().Chunk(2).Index().ToLookup(each => values[each.Index] <= estimator.Level, each => (each.Item[0], each.Item[1]));
        Figure.Dots(plot, points[true], Figure.Blue, "inside", size: 5);
        Figure.Dots(plot, points[false], Figure.Red, "outside", size: 5);
        plot.Axes.Margins(0.02, 0.02);
        plot.HideGrid();
        return plot;
    }

    /// <summary>A symmetric difference on the plots' scale.</summary>
    public static double LogShare(double share) => Math.Log10(Math.Max(share, 1e-7));
}
