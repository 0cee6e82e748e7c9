using ReGP.Cli.Models;
using ScottPlot;

namespace ReGP.Cli.Plots;

/// <summary>Pictures of a fitted model.</summary>
internal static class FitPlots
{
    /// <summary>The model itself if it has one number as its input, and otherwise the effect of each. Then relaxed against observed values.</summary>
    public static Plot[] Draw(TableFit fit, string valueName, Action<string> note)
    {
        ILookup<bool, int> rows = Enumerable.Range(0, fit.Values.Length).ToLookup(i => fit.IsRelaxed(fit.Values[i]));
        Plot Transform()
        {
            Plot plot = Figure.New("Relaxed against observed values", $"observed {valueName}", $"relaxed {valueName}");
            AddObservations(plot, fit.Model.Summary, rows, fit.Values);
            return plot;
        }

        if (fit.Model.Dimension == 1 && !fit.Inputs.Variables[0].IsCategory)
        {
            return [Curve(fit, rows, valueName), Transform()];
        }

        return [.. EffectPlots.Draw(fit, valueName, note), .. rows[true].Any() ? [Transform()] : Array.Empty<Plot>()];
    }

    private static Plot Curve(TableFit fit, ILookup<bool, int> rows, string valueName)
    {
        double[] points = fit.Inputs.Encode(fit.Points);
        double[] values = fit.Values;
        const int steps = 500;
        (double left, double right) = (points.Min(), points.Max());
        double[] x = [.. Enumerable.Range(0, steps + 1).Select(i => double.Lerp(left, right, (double)i / steps))], mean = new double[x.Length], sd = new double[x.Length];
        fit.Model.Predict(x, mean, sd);
        double[] lower = [.. mean.Select((m, i) => m - (Figure.Width95 * sd[i]))], upper = [.. mean.Select((m, i) => m + (Figure.Width95 * sd[i]))];

        // Huge values would flatten everything else, so those above the picture sit on its edge.
        double margin = 0.15 * (upper.Max() - lower.Min()), bottom = lower.Min() - margin, top = upper.Max() + margin;
        Plot curve = Figure.New("Model", fit.Inputs.CoordinateNames[0], valueName);
        Figure.SuitTicks(curve.Axes.Bottom, points);
        Figure.Band(curve, x, lower, upper, Figure.Blue, "95% band");
        Figure.Line(curve, x, mean, Figure.Blue, "mean");
        Figure.Dots(curve, rows[true].Where(i => values[i] >= bottom && values[i] <= top).Select(i => (points[i], values[i])), Colors.Gray, "observed", MarkerShape.OpenCircle);
        Figure.Dots(curve, rows[true].Where(i => values[i] > top).Select(i => (points[i], top)), Colors.Gray, "observed higher", MarkerShape.OpenTriangleUp);
        Figure.Dots(curve, rows[true].Where(i => values[i] < bottom).Select(i => (points[i], bottom)), Colors.Gray, "observed lower", MarkerShape.OpenTriangleDown);
        AddObservations(curve, fit.Model.Summary, rows, points);
        return curve;
    }

    private static void AddObservations(Plot plot, FitSummary summary, ILookup<bool, int> rows, double[] x)
    {
        Figure.Dots(plot, rows[true].Select(i => (x[i], summary.RelaxedValues[i])), Figure.Red, "relaxed");
        Figure.Dots(plot, rows[false].Select(i => (x[i], summary.RelaxedValues[i])), Colors.Black, "kept", MarkerShape.FilledSquare);
        Figure.Thresholds(plot, summary.RelaxationRange);
    }
}
