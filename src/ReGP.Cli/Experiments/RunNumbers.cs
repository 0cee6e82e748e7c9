using System.Text.RegularExpressions;
using ReGP.Cli.Tables;

namespace ReGP.Cli.Experiments;

/// <summary>Tells a column that numbers the experiments from a variable.</summary>
internal static partial class RunNumbers
{
    /// <summary>Without a telling name, this share of its steps must be of one: 1, 2, 4, 8 is a variable.</summary>
    private const double LeastShareOfOnes = 0.75;

    /// <summary>Whether it counts the rows. Where rows were deleted it has gaps, and must then come first or have a name that says what it is.</summary>
    public static bool NumbersRuns(this Table table, int column)
    {
        double[] numbers = [.. table.Cells(column).Select(cell => CellNumber.Parse(cell, '.') ?? double.NaN)];
        double[] steps = [.. numbers.Zip(numbers.Skip(1), (before, after) => after - before)];
        bool rises = steps.Length > 1 && numbers.All(double.IsInteger) && steps.All(step => step > 0);
        bool mostlyCounts = rises && column == 0 && numbers[0] is 0 or 1 && steps.Count(step => step == 1) >= LeastShareOfOnes * steps.Length;
        return table.CountsRows(column) || mostlyCounts || (rises && TellingName().IsMatch(table.NameOf(column)));
    }

    [GeneratedRegex(@"^((run|trial|experiment|exp|entry|row|sample)[ _.]*(id|no|nr|number|#)?|id|no|nr|index|#)\.?$", RegexOptions.IgnoreCase)]
    private static partial Regex TellingName();
}
