using System.Text.RegularExpressions;

namespace ReGP.Cli.Tables;

/// <summary>What a column's cells say about it.</summary>
internal static partial class ColumnKinds
{
    /// <summary>Fewer rows than this count up by chance.</summary>
    private const int FewestCounted = 3;

    /// <summary>A stray word among numbers is a mistake, so most cells must be text.</summary>
    public static bool IsText(this Table table, int column) => table.Cells(column).Sum(CellNumber.Evidence) < 0;

    public static bool HasResults(this Table table, int column) => table.Cells(column).Sum(CellNumber.Evidence) > 0;

    /// <summary>Text in which nothing could be a result.</summary>
    public static bool IsWords(this Table table, int column) => table.IsText(column) && !table.HasUnits(column) && !table.Cells(column).Any(CellNumber.IsResult);

    /// <summary>Text that names a choice in every row, and repeats some. Remarks and dates do not.</summary>
    public static bool IsCategory(this Table table, int column)
    {
        int choices = table.Labels(column).Length;
        return table.IsText(column) && !table.Cells(column).Contains("") && choices < table.Rows.Count && choices <= Limits.MaxVariables;
    }

    /// <summary>Text such as 20 mm and 50 mm, which is ordered, and should not pass for a category.</summary>
    public static bool HasUnits(this Table table, int column) =>
        table.IsText(column) && table.Labels(column).Select(label => Quantity().Match(label) is { Success: true } match ? match.Result("$1|$2") : null).Distinct().ToArray() is [not null];

    public static bool CountsRows(this Table table, int column) => table.Rows.Count >= FewestCounted && table.CountsUp(column);

    /// <summary>Whether it goes 0, 1, 2 or 1, 2, 3.</summary>
    public static bool CountsUp(this Table table, int column)
    {
        double[] offsets = [.. table.Cells(column).Select((cell, i) => (CellNumber.Parse(cell, '.') ?? double.NaN) - i).Distinct()];
        return offsets is [0 or 1];
    }

    public static string Label(this Table table, Row row, int column) => CellText.Unguard(table.Cell(row, column));

    /// <summary>Its different texts, as they first appear.</summary>
    public static string[] Labels(this Table table, int column) =>
        [.. table.Rows.Select(row => table.Label(row, column).Normalize()).Where(label => label.Length > 0).Distinct()];

    [GeneratedRegex(@"^[-+(]?(\p{Sc}?)\s*[-+\u2212]?[0-9][0-9.,]*\s*([^0-9]*)$")]
    private static partial Regex Quantity();
}
