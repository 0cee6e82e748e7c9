using ReGP.Cli.Experiments;
using ReGP.Cli.Models;
using ReGP.Numerics;
using ScottPlot;

namespace ReGP.Cli.Plots;

/// <summary>Pictures of the tuning of a user's program.</summary>
internal static class CampaignPlots
{
    /// <summary>The view reaches this many times as far from the best value as the upper quartile lies, so that a few huge values do not flatten the rest.</summary>
    private const double Reach = 3;

    /// <summary>The effects are to show the whole range of each variable, so the model may give up only the worst few values.</summary>
    private const double KeptShare = 0.9;

    /// <summary>The convergence or the front, and then a model of the first objective.</summary>
    public static Plot[] Draw(Optimizer optimizer, Sheet sheet, Action<string> note)
    {
        OptimizerOptions options = optimizer.Options;
        string[] names = sheet.OutputNames;
        bool maximize = options.Directions[0] == Direction.Maximize;
        Plot[] progress = options.Directions.Count > 1 ? FrontPlots.Pairs(optimizer, names) : [Convergence(optimizer, names[0], maximize ? -1 : 1)];
        try
        {
            // A search packs points closely around the best, where any roughness would wreck a model that allowed for no noise.
            var smoothing = new FitOptions { Maximize = maximize, Quantile = KeptShare, NoiseVariance = options.NoiseVariance > 0 ? options.NoiseVariance : null };
            IEnumerable<Trial> finite = WithoutGaps(sheet, note).Where(trial => trial.Outputs is [double value, ..] && double.IsFinite(value));
            return [.. progress, .. EffectPlots.Draw(new TableFit(new Inputs(sheet.Variables), finite, smoothing, samples: true), names[0], note)];
        }
        catch (ArgumentException error)
        {
            note($"The effects of the variables are not drawn. {Check.Cause(error)}");
            return progress;
        }
    }

    /// <summary>The model of the picture needs every variable in every row, so one that is absent gets its median.</summary>
    private static IEnumerable<Trial> WithoutGaps(Sheet sheet, Action<string> note)
    {
        double Median(int j)
        {
            double[] present = [.. sheet.Trials.Select(trial => trial.Point[j]).Where(double.IsFinite).Order().DefaultIfEmpty(sheet.Variables[j].Variable.Lower)];
            return present[present.Length / 2];
        }

        string[] conditional = [.. sheet.Variables.Where(variable => variable.IsConditional).Select(variable => variable.Name)];
        if (conditional.Length > 0)
        {
            note($"In the picture of the effects, {Tables.Names.Quote(conditional)} count as at their median wherever they are absent.");
        }

        double[] medians = [.. Enumerable.Range(0, sheet.Variables.Count).Select(Median)];
        return sheet.Trials.Select(trial => trial with { Point = [.. trial.Point.Select((value, j) => double.IsNaN(value) ? medians[j] : value)] });
    }

    private static Plot Convergence(Optimizer optimizer, string name, int sign)
    {
        double[] values = [.. optimizer.Values.ToArray().Chunk(optimizer.OutputCount).Select(outputs => outputs[0])];
        ILookup<bool, int> runs = Enumerable.Range(0, values.Length).Where(i => double.IsFinite(values[i])).ToLookup(optimizer.IsFeasible);
        double[] sorted = [.. runs.SelectMany(group => group).Select(i => sign * values[i]).Order().DefaultIfEmpty(0)];
        double reach = Reach * (Sample.Quantile(sorted, 0.75) - sorted[0]);
        double edge = reach > 0 ? Math.Min(sorted[^1], sorted[0] + reach) : sorted[^1];
        bool IsInView(int i) => sign * values[i] <= edge;
        (double, double) Dot(int i) => (i + 1, IsInView(i) ? values[i] : sign * edge);

        Plot plot = Figure.OverCount("Convergence", "run", name);
        Figure.SuitTicks(plot.Axes.Left, values);
        Figure.Dots(plot, runs[true].Where(IsInView).Select(Dot), Colors.Gray.WithAlpha(0.6), "run");
        Figure.Dots(plot, runs[false].Where(IsInView).Select(Dot), Figure.Yellow, "not feasible", MarkerShape.OpenCircle);
        Figure.Dots(plot, runs.SelectMany(group => group).Where(i => !IsInView(i)).Select(Dot), Colors.Gray, "far worse", sign > 0 ? MarkerShape.OpenTriangleUp : MarkerShape.OpenTriangleDown);
        Figure.Dots(plot, Enumerable.Range(0, values.Length).Where(i => !double.IsFinite(values[i])).Select(Dot).Select(dot => (dot.Item1, sign * edge)), Figure.Red, "failed", MarkerShape.Eks);

        List<(double Run, double Value)> records = [];
        double best = double.PositiveInfinity;
        foreach (int i in runs[true].Where(IsInView))
        {
            records.AddRange(double.IsFinite(best) ? [(i + 1, sign * best)] : []);
            best = Math.Min(best, sign * values[i]);
            records.Add((i + 1, sign * best));
        }

        if (records.Count > 0)
        {
            Figure.Line(plot, [.. records.Select(record => record.Run), values.Length], [.. records.Select(record => record.Value), sign * best], Figure.Blue, "best so far");
        }

        return plot;
    }
}
