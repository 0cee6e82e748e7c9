namespace ReGP.Cli.Experiments;

/// <summary>Finds columns that have the same sum in every row, as the shares of a mixture do.</summary>
internal static class Mixture
{
    /// <summary>Shares are rounded, so a sum may be off by this part of itself.</summary>
    private const double Rounding = 0.011;

    /// <summary>Each share varies by this many times as much as the sum does. A column that hardly varies is not one.</summary>
    private const double LeastVariation = 4;

    /// <summary>With more columns than this, only neighbours are tried together.</summary>
    private const int MostCombined = 12;

    /// <summary>Fewer points than this have the same sum by chance.</summary>
    private const int FewestPoints = 4;

    /// <summary>The relation as <c>--linear</c> takes it. Null if there is none.</summary>
    public static string? RelationIn(Sheet sheet)
    {
        double[][] points = [.. sheet.Trials.Select(trial => trial.Point).DistinctBy(point => Terminal.Exact(point))];
        if (points.Length < FewestPoints)
        {
            return null;
        }

        double[] spreads = [.. sheet.Variables.Select((_, j) => points.Max(point => point[j]) - points.Min(point => point[j]))];
        int[] numbers = [.. Enumerable.Range(0, spreads.Length).Where(j => sheet.Variables[j] is { IsCategory: false, IsConditional: false } && spreads[j] > 0)];
        double Sum(double[] point, int[] columns) => columns.Sum(j => point[j]);
        bool HasOneSum(int[] columns)
        {
            double first = Sum(points[0], columns);
            double slack = Math.Min(2 * Rounding * first, columns.Min(j => spreads[j]) / LeastVariation);
            return points.All(point => Math.Abs(Sum(point, columns) - first) <= slack);
        }

        if (Groups(numbers).Where(columns => columns.Length > 1 && columns.Length < points.Length).FirstOrDefault(HasOneSum) is not int[] shares)
        {
            return null;
        }

        double median = points.Select(point => Sum(point, shares)).Order().ElementAt(points.Length / 2);
        double round = Math.Pow(10, Math.Round(Math.Log10(median)));
        return $"{string.Join(" + ", shares.Select(j => sheet.Variables[j].Name))} = {Terminal.Short(Math.Abs(median - round) <= Rounding * round ? round : median)}";
    }

    /// <summary>The largest come first.</summary>
    private static IEnumerable<int[]> Groups(int[] columns)
    {
        IEnumerable<int[]> groups = columns.Length <= MostCombined
            ? Enumerable.Range(0, 1 << columns.Length).Select(mask => columns.Where((_, i) => (mask & (1 << i)) != 0).ToArray())
            : Enumerable.Range(0, columns.Length).SelectMany(start => Enumerable.Range(1, columns.Length - start).Select(length => columns[start..(start + length)]));
        return groups.OrderByDescending(group => group.Length);
    }
}
