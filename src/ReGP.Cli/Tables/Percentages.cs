namespace ReGP.Cli.Tables;

/// <summary>Columns such as 12%, 41%. They are read as the user sees them, as 12 and 41.</summary>
internal static class Percentages
{
    /// <summary>Says how a column's percentages are read, if it has any. Fractions among them are refused, since 0.4 may stand for 40%.</summary>
    public static void Review(Table table, NumberReader numbers, int column, Action<string> note)
    {
        if (!table.Cells(column).Any(CellNumber.IsPercentage))
        {
            return;
        }

        double SizeOf(Row row) => Math.Abs(CellNumber.Parse(table.Cell(row, column), numbers.DecimalMark) ?? double.NaN);

        ILookup<bool, Row> bySign = table.Rows.ToLookup(row => CellNumber.IsPercentage(table.Cell(row, column)));
        Row[] bare = [.. bySign[false].Where(row => SizeOf(row) > 0)];
        if (bare.Length > 0 && bare.All(row => SizeOf(row) <= 1))
        {
            throw numbers.Error(bare[0], column, "stands among percentages, and could be a fraction: write it with a percent sign too");
        }

        Row example = bySign[true].MaxBy(SizeOf)!;
        note($"The percentages in {table.Describe(column)} are read without their sign: {table.Cell(example, column)} is {Terminal.Exact(numbers.Value(example, column))}.");
    }
}
