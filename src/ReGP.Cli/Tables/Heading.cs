namespace ReGP.Cli.Tables;

/// <summary>What stands above a file's data: titles, a header, and perhaps a second header row of units or types.</summary>
internal static class Heading
{
    /// <summary>The most rows that may stand there.</summary>
    public const int MostRows = 100;

    /// <summary>Finds the header, if there is one, and the place of the first row of data.</summary>
    /// <param name="rows">All the rows.</param>
    /// <param name="expected">Names that the header should hold. They tell it from data that are all text.</param>
    /// <param name="note">Is told of every row that is skipped.</param>
    public static (Row? Header, int Start) Find(List<Row> rows, IReadOnlyList<string> expected, Action<string> note)
    {
        int start = FirstDataRow(rows);
        start += start < rows.Count && IsHeaderOfPercentages(rows, start) ? 1 : 0;
        Row? header = rows.Take(MostRows).FirstOrDefault(row => Holds(row, expected)) ?? Widest(rows, start);
        start = header is null ? start : rows.IndexOf(header) + 1;
        foreach (Row title in rows.Take(start).Where(row => row != header))
        {
            note($"Row {title.Line} is read as a title, and skipped.");
        }

        for (; header is not null && start < rows.Count && IsSecondHeader(rows, start); start++)
        {
            note($"Row {rows[start].Line} is read as a second header, of units or types, and skipped.");
        }

        return (header, start);
    }

    public static string[] NamesIn(Row header) =>
        [.. header.Cells.Select((cell, j) => CellText.Unguard(j == 0 && cell.StartsWith("# ", StringComparison.Ordinal) ? cell[2..] : cell).Normalize())];

    private static bool Holds(Row row, IReadOnlyList<string> expected) => expected.Count > 0 && expected.All(name => Names.Matches(NamesIn(row), name).Length > 0);

    /// <summary>The widest row above the data. Of equals it is the first, unless they are as narrow as a title with a comma.</summary>
    private static Row? Widest(List<Row> rows, int start)
    {
        int width = start < rows.Count ? rows.Skip(start).CountBy(row => row.Filled).MaxBy(count => count.Value).Key : 0;
        return rows.Take(start)
            .OrderByDescending(row => row.Filled)
            .ThenBy(row => row.Filled > 2 || LooksLikeUnits(row) ? row.Line : -row.Line)
            .FirstOrDefault(row => row.Filled > 1 || width <= 1);
    }

    private static bool LooksLikeUnits(Row row) => row.Cells.Any(cell => cell is ['[' or '(' or '°', ..] or "%" or "-");

    /// <summary>It has no number, and has text above a column of numbers.</summary>
    private static bool IsSecondHeader(List<Row> rows, int place) => !rows[place].Cells.Any(CellNumber.IsResult) && HasTextAboveNumbers(rows, place);

    /// <summary>Such as "dose,5%,95%", whose only numbers are names.</summary>
    private static bool IsHeaderOfPercentages(List<Row> rows, int place) =>
        rows[place].Cells.Where(CellNumber.IsResult).All(CellNumber.IsPercentage) && HasTextAboveNumbers(rows, place) && !HasTextAboveNumbers(rows, place - 1);

    private static bool HasTextAboveNumbers(List<Row> rows, int place)
    {
        if (place < 0)
        {
            return false;
        }

        Row row = rows[place];
        bool IsAboveNumbers(int column) => rows.Skip(place + 1).Take(MostRows).Sum(below => CellNumber.Evidence(below[column])) > 0;

        return Enumerable.Range(0, row.Cells.Length).Any(column => CellNumber.Evidence(row[column]) < 0 && IsAboveNumbers(column));
    }

    /// <summary>The first row with a number, passing over lines such as "Run,7" that start with text and are shorter than the rest.</summary>
    private static int FirstDataRow(List<Row> rows)
    {
        int first = rows.FindIndex(row => row.Cells.Any(CellNumber.IsResult) && (CellNumber.IsNumeric(row.Cells.First(cell => cell.Length > 0)) || row.Filled >= rows[^1].Filled));
        return first < 0 ? rows.Count : first;
    }
}
