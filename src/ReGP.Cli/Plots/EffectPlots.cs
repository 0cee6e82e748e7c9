using ReGP.Cli.Models;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace ReGP.Cli.Plots;

/// <summary>Pictures of a model of any number of inputs: whether to believe it, and what it says of each.</summary>
internal static class EffectPlots
{
    /// <summary>The variables that get a plot each, and the most names that an axis has room for.</summary>
    private const int MostEffects = 10, MostNames = 20;

    /// <summary>Names down the side may take half of a plot, and what stands above and below it must fit the other half.</summary>
    private const int LongestName = 32;

    private const double Margin = 0.06;

    /// <summary>With fewer distinct points than this for each variable, their order of importance is largely chance.</summary>
    private const int FewestPointsForAVariable = 5, FewestPoints = 10;

    public static Plot[] Draw(TableFit fit, string valueName, Action<string> note)
    {
        Effect[] effects = Effect.Of(fit);
        if (effects.Length == 0)
        {
            return [LeaveOneOut(fit, valueName)];
        }

        int points = fit.Points.DistinctBy(point => Terminal.Exact(point)).Count();
        int needed = Math.Max(FewestPoints, FewestPointsForAVariable * effects.Length);
        if (points < needed)
        {
            note($"The importances and effects in the picture rest on only {points} points, and may be far off: {effects.Length} variable(s) take {needed} or more.");
        }

        Plot ranking = Ranking(effects, points < needed ? $"Importance: unreliable, from only {points} points" : "Importance");

        // One range for all, so that a slight effect looks slight.
        Interval range = Around(effects.SelectMany(effect => effect.Curves).SelectMany(curve => curve));
        return [LeaveOneOut(fit, valueName), ranking, .. effects.Take(MostEffects).Select((effect, rank) => Of(effect, rank + 1, fit, valueName, range))];
    }

    private static Plot LeaveOneOut(TableFit fit, string valueName)
    {
        FitSummary summary = fit.Model.Summary;
        ILookup<bool, int> rows = Enumerable.Range(0, fit.Values.Length).ToLookup(i => fit.IsRelaxed(fit.Values[i]));
        int[] kept = [.. rows[false]];
        double covered = kept.Count(i => Math.Abs(fit.Values[i] - summary.LooMean[i]) <= Figure.Width95 * summary.LooSd[i]);
        Plot plot = Figure.New(
            $"Leave-one-out: {100 * covered / Math.Max(1, kept.Length):F0}% within their 95% interval", $"observed {valueName}", $"predicted {valueName}");

        // A relaxed value may be huge, and so may its prediction. Any beyond the view sits on its edge.
        Interval view = Around(kept.SelectMany(i => new[] { fit.Values[i], summary.LooMean[i] }).Concat(summary.RelaxedValues));
        double Shown(double value) => Math.Clamp(value, view.Lower, view.Upper);

        Figure.Line(plot, [view.Lower, view.Upper], [view.Lower, view.Upper], Colors.Gray, "exact");
        if (kept.Length > 0)
        {
            var bars = plot.Add.ErrorBar([.. kept.Select(i => fit.Values[i])], kept.Select(i => summary.LooMean[i]).ToArray(), kept.Select(i => Figure.Width95 * summary.LooSd[i]).ToArray());
            bars.Color = Figure.Blue.WithAlpha(Math.Clamp(30.0 / kept.Length, 0.03, 0.4));
            bars.CapSize = 0;
        }

        Figure.Dots(plot, rows[true].Select(i => (Shown(fit.Values[i]), Shown(summary.LooMean[i]))), Figure.Red, "relaxed: only its side counts", MarkerShape.OpenCircle);
        Figure.Dots(plot, kept.Select(i => (fit.Values[i], summary.LooMean[i])), Figure.Blue, "kept, with its interval");
        Figure.Thresholds(plot, summary.RelaxationRange);
        (double lower, double upper) = Around([view.Lower, view.Upper]);
        plot.Axes.SetLimits(lower, upper, lower, upper);
        return plot;
    }

    private static Plot Ranking(Effect[] effects, string title)
    {
        double total = Math.Max(effects.Sum(effect => effect.Importance), double.Epsilon);
        Effect[] shown = [.. effects.Take(MostNames)];
        Plot plot = Figure.New(title, "share of the variation (%)", "");
        Bar[] bars = [.. shown.Select((effect, i) => new Bar { Position = -i, Value = 100 * effect.Importance / total, FillColor = Figure.Blue, LineWidth = 0 })];
        var chart = plot.Add.Bars(bars);
        chart.Horizontal = true;
        chart.LegendText = "alone and together with others";
        NameRows(plot, [.. shown.Select(effect => effect.Variable.Name)]);
        plot.Axes.SetLimitsX(0, Math.Max(1, 100 * (1 + Margin) * shown[0].Importance / total));
        return plot;
    }

    private static Plot Of(Effect effect, int rank, TableFit fit, string valueName, Interval range)
    {
        string title = $"{rank}. Effect of {effect.Variable.Name}{(effect.Presence < 1 ? ", if present" : "")}";
        if (effect.Variable.IsCategory)
        {
            return OfCategory(effect, Figure.New(Figure.Shorten(title, LongestName), Figure.Shorten($"predicted {valueName}", LongestName), ""), range);
        }

        bool isLog = effect.Variable.Variable.IsLogScaled;
        double[] x = [.. effect.Sweep.Select(value => isLog ? Math.Log10(value) : value)];
        Plot plot = Figure.New(title, effect.Variable.Name, $"predicted {valueName}");
        foreach (double[] curve in effect.Curves)
        {
            Figure.Line(plot, x, curve, Colors.Gray.WithAlpha(0.25), curve == effect.Curves[0] ? "others as in one row" : "", width: 1);
        }

        Figure.Line(plot, x, effect.Average, Figure.Blue, "average", width: 3);
        Figure.Thresholds(plot, fit.Model.Summary.RelaxationRange);
        plot.Axes.SetLimitsY(range.Lower, range.Upper);
        if (isLog)
        {
            plot.Axes.Bottom.TickGenerator = Figure.PowersOfTen(new Interval(x[0], x[^1]));
        }
        else
        {
            Figure.SuitTicks(plot.Axes.Bottom, fit.Points.Select(point => point[effect.Place]));
        }

        return plot;
    }

    /// <summary>Choices have no order of their own, so they go by their average, and down the side where long names fit.</summary>
    private static Plot OfCategory(Effect effect, Plot plot, Interval range)
    {
        double[] average = effect.Average;
        int[] order = [.. Enumerable.Range(0, average.Length).OrderBy(k => average[k])];
        order = order.Length > MostNames ? [.. order[..(MostNames / 2)], .. order[^(MostNames / 2)..]] : order;
        Figure.Dots(plot, effect.Curves.SelectMany(curve => order.Select((k, row) => (curve[k], (double)-row))), Colors.Gray.WithAlpha(0.25), "others as in one row");
        Figure.Dots(plot, order.Select((k, row) => (average[k], (double)-row)), Figure.Blue, "average", MarkerShape.FilledDiamond, size: 14);
        NameRows(plot, [.. order.Select(k => effect.Variable.Format(effect.Sweep[k]))]);
        plot.Axes.SetLimitsX(range.Lower, range.Upper);
        return plot;
    }

    /// <summary>Names the rows at 0, -1, -2 and so on.</summary>
    private static void NameRows(Plot plot, string[] names)
    {
        const double border = 0.7;
        string[] labels = [.. names.Select(name => Figure.Shorten(name, LongestName))];
        plot.Axes.Left.TickGenerator = new NumericManual([.. names.Select((_, row) => (double)-row)], labels);

        // The ticks share one style, whose font is chosen for this text.
        plot.Axes.Left.TickLabelStyle.Text = string.Concat(labels);
        plot.Axes.SetLimitsY(1 - names.Length - border, border);
    }

    private static Interval Around(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        double margin = sorted[^1] > sorted[0] ? Margin * (sorted[^1] - sorted[0]) : 1;
        return new Interval(sorted[0] - margin, sorted[^1] + margin);
    }
}
