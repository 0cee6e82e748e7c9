using ReGP.Numerics;
using ScottPlot;

namespace ReGP.Cli.Plots;

/// <summary>Pictures of the trade-off between several objectives.</summary>
internal static class FrontPlots
{
    /// <summary>An outlier lies beyond the front and the middle half of the values, by more than this many times their extent.</summary>
    private const double Reach = 3;

    /// <summary>One plot for each pair of objectives.</summary>
    public static Plot[] Pairs(Optimizer optimizer, IReadOnlyList<string> names)
    {
        int count = optimizer.Options.Directions.Count;
        return [.. from x in Enumerable.Range(0, count) from y in Enumerable.Range(0, count) where x < y select Pair(optimizer, x, y, names)];
    }

    private static Plot Pair(Optimizer optimizer, int x, int y, IReadOnlyList<string> names)
    {
        IReadOnlyList<Direction> directions = optimizer.Options.Directions;
        (double X, double Y)[] points = [.. optimizer.Values.ToArray().Chunk(optimizer.OutputCount).Select(outputs => (outputs[x], outputs[y]))];
        (double X, double Y)[] front = [.. optimizer.Front.ToArray().Select(place => points[place]).Order()];
        string Label(int k) => $"{names[k]} ({(directions[k] == Direction.Maximize ? "greater" : "lower")} is better)";

        Plot plot = Figure.New($"The front: {front.Length} of {points.Length} evaluations", Label(x), Label(y));
        int[] measured = [.. Enumerable.Range(0, points.Length).Where(place => double.IsFinite(points[place].X) && double.IsFinite(points[place].Y))];
        if (measured.Length == 0)
        {
            return plot;
        }

        Interval across = View(measured.Select(place => points[place].X), front.Select(point => point.X));
        Interval up = View(measured.Select(place => points[place].Y), front.Select(point => point.Y));
        (double X, double Y) Shown(int place) => (Math.Clamp(points[place].X, across.Lower, across.Upper), Math.Clamp(points[place].Y, up.Lower, up.Upper));

        ILookup<bool, int> byView = measured.ToLookup(place => Shown(place) == points[place]);
        Figure.Dots(plot, byView[true].Where(place => !optimizer.IsFeasible(place)).Select(Shown), Figure.Red, "not feasible", MarkerShape.Eks);
        Figure.Dots(plot, byView[true].Where(optimizer.IsFeasible).Select(Shown).Except(front), Colors.Gray.WithAlpha(0.6), "beaten");
        Figure.Dots(plot, byView[false].Select(Shown), Colors.Gray, "beyond the edge", MarkerShape.OpenDiamond);
        Figure.Dots(plot, front, Figure.Blue, "front");
        Figure.SuitTicks(plot.Axes.Bottom, points.Select(point => point.X));
        Figure.SuitTicks(plot.Axes.Left, points.Select(point => point.Y));
        return plot;
    }

    /// <summary>All of the front, and every other value but the outliers, which would squeeze it into a corner.</summary>
    private static Interval View(IEnumerable<double> values, IEnumerable<double> front)
    {
        double[] sorted = [.. values.Order()];
        double[] core = [Sample.Quantile(sorted, 0.25), Sample.Quantile(sorted, 0.75), .. front.Where(double.IsFinite)];
        double reach = Reach * (core.Max() - core.Min());
        return reach > 0
            ? new Interval(Math.Max(sorted[0], core.Min() - reach), Math.Min(sorted[^1], core.Max() + reach))
            : new Interval(sorted[0], sorted[^1]);
    }
}
