using ReGP.Problems.Plants;
using ScottPlot;

namespace ReGP.Cli.Plots;

/// <summary>Pictures of a run on a simulated plant.</summary>
internal static class PlantPlots
{
    private static readonly Color[] Palette = [Figure.Blue, Figure.Green, Figure.Purple, Figure.Yellow, Figure.Sky];

    /// <summary>The settings, the cost, and the limited outputs, each over time.</summary>
    public static Plot[] Draw(PlantRun run) => [Settings(run), Cost(run), Limited(run)];

    private static double[] Times(PlantRun run) => [.. run.Steps.Select((_, step) => (double)step)];

    private static Plot Settings(PlantRun run)
    {
        Plot plot = Figure.OverCount($"Settings of {run.Plant.Name}", "step", "share of the range");
        foreach ((int j, Variable setting) in run.Plant.Settings.Index())
        {
            double[] shares = [.. run.Steps.Select(step => (step.Settings[j] - setting.Lower) / (setting.Upper - setting.Lower))];
            Figure.Line(plot, Times(run), shares, Palette[j % Palette.Length], run.Plant.Settings.Length <= Palette.Length ? $"setting {j + 1}" : "");
        }

        return plot;
    }

    private static Plot Cost(PlantRun run)
    {
        Plot plot = Figure.OverCount("Cost", "step", "cost");
        Figure.Dots(plot, run.Steps.Select((step, t) => ((double)t, step.Measured[0])), Figure.Blue, "measured");
        Figure.Line(plot, Times(run), [.. run.Steps.Select(step => step.LeastCost)], Figure.Red, "least within the limits", width: 1);
        return plot;
    }

    private static Plot Limited(PlantRun run)
    {
        Plot plot = Figure.OverCount("Limited outputs", "step", "output");
        foreach ((int k, Interval limit) in run.Plant.Limits.Index())
        {
            Color color = Palette[k % Palette.Length];
            Figure.Dots(plot, run.Steps.Select((step, t) => ((double)t, step.Measured[k + 1])), color, $"output {k + 1}");
            double end = double.IsFinite(limit.Upper) ? limit.Upper : limit.Lower;
            plot.Add.HorizontalLine(end, 1, Figure.Red, LinePattern.Dashed).LegendText = k == 0 ? "limit" : "";
        }

        return plot;
    }
}
