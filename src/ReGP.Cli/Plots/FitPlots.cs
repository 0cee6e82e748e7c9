using ScottPlot;

namespace ReGP.Cli.Plots;

/// <summary>Pictures of a fitted model.</summary>
internal static class FitPlots
{
    /// <summary>The model itself if it has one input, and relaxed against observed values.</summary>
    public static Plot[] Draw(Model model, double[] points, double[] values, string inputName, string valueName)
    {
        FitSummary summary = model.Summary;
        ILookup<bool, int> rows = Enumerable.Range(0, values.Length).ToLookup(i => summary.RelaxationRange.Any(interval => interval.Contains(values[i])));
        Plot transform = Figure.New("Relaxed against observed values", $"observed {valueName}", $"relaxed {valueName}");
        AddObservations(transform, summary, rows, values);
        if (model.Dimension > 1)
        {
            return [transform];
        }

        const int steps = 500;
        (double left, double right) = (points.Min(), points.Max());
        double[] x = [.. Enumerable.Range(0, steps + 1).Select(i => double.Lerp(left, right, (double)i / steps))], mean = new double[x.Length], sd = new double[x.Length];
        model.Predict(x, mean, sd);
        double[] lower = [.. mean.Select((m, i) => m - (1.96 * sd[i]))], upper = [.. mean.Select((m, i) => m + (1.96 * sd[i]))];

        // Huge values would flatten everything else, so those above the picture sit on its edge.
        double margin = 0.15 * (upper.Max() - lower.Min()), bottom = lower.Min() - margin, top = upper.Max() + margin;
        Plot curve = Figure.New("Model", inputName, valueName);
        Figure.Band(curve, x, lower, upper, Figure.Blue, "95% band");
        Figure.Line(curve, x, mean, Figure.Blue, "mean");
        Figure.Dots(curve, rows[true].Where(i => values[i] >= bottom && values[i] <= top).Select(i => (points[i], values[i])), Colors.Gray, "observed", MarkerShape.OpenCircle);
        Figure.Dots(curve, rows[true].Where(i => values[i] > top).Select(i => (points[i], top)), Colors.Gray, "observed higher", MarkerShape.OpenTriangleUp);
        Figure.Dots(curve, rows[true].Where(i => values[i] < bottom).Select(i => (points[i], bottom)), Colors.Gray, "observed lower", MarkerShape.OpenTriangleDown);
        AddObservations(curve, summary, rows, points);
        return [curve, transform];
    }

    private static void AddObservations(Plot plot, FitSummary summary, ILookup<bool, int> rows, double[] x)
    {
        Figure.Dots(plot, rows[true].Select(i => (x[i], summary.RelaxedValues[i])), Figure.Red, "relaxed");
        Figure.Dots(plot, rows[false].Select(i => (x[i], summary.RelaxedValues[i])), Colors.Black, "kept", MarkerShape.FilledSquare);
        string legend = "threshold";
        foreach (double threshold in summary.RelaxationRange.SelectMany(interval => new[] { interval.Lower, interval.Upper }).Where(double.IsFinite))
        {
            plot.Add.HorizontalLine(threshold, 1, Figure.Red, LinePattern.Dashed).LegendText = legend;
            legend = "";
        }
    }
}
