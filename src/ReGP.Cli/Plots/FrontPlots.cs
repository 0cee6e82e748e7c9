using ScottPlot;

namespace ReGP.Cli.Plots;

/// <summary>Pictures of the trade-off between several objectives.</summary>
internal static class FrontPlots
{
    /// <summary>The view reaches this share of the front's extent beyond it on its better side, and this on its worse.</summary>
    private const double BetterMargin = 0.08, WorseMargin = 0.6;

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
        Figure.Dots(plot, points.Where((_, place) => !optimizer.IsFeasible(place)), Figure.Red, "not feasible", MarkerShape.Eks);
        Figure.Dots(plot, points.Where((_, place) => optimizer.IsFeasible(place)).Except(front), Colors.Gray.WithAlpha(0.6), "beaten");
        Figure.Dots(plot, front, Figure.Blue, "front");

        // Values far worse than the front would squeeze it into a corner.
        if (View(front.Select(point => point.X), directions[x]) is Interval across && View(front.Select(point => point.Y), directions[y]) is Interval up)
        {
            plot.Axes.SetLimits(across.Lower, across.Upper, up.Lower, up.Upper);
        }

        return plot;
    }

    private static Interval? View(IEnumerable<double> values, Direction direction)
    {
        double[] sorted = [.. values.Order()];
        if (sorted.Length < 2 || sorted[0] == sorted[^1])
        {
            return null;
        }

        double extent = sorted[^1] - sorted[0];
        (double below, double above) = direction == Direction.Minimize ? (BetterMargin, WorseMargin) : (WorseMargin, BetterMargin);
        return new Interval(sorted[0] - (below * extent), sorted[^1] + (above * extent));
    }
}
