namespace ReGP.Cli.Tables;

/// <summary>Reads a table's cells as numbers, under one decimal mark.</summary>
internal sealed class NumberReader(Table table, char decimalMark)
{
    public char DecimalMark => decimalMark;

    /// <summary>
    /// A cell that reads under one mark only decides. If none does, cells such as 1,234 follow the custom of their
    /// separator, and are refused where there is none.
    /// </summary>
    public static char DetectMark(Table table, IReadOnlyList<int> columns)
    {
        bool hasSemicolons = table.Dialect.Separator == ';';
        string? byPoint = null, byComma = null, doubtful = null;
        foreach ((Row row, int column) in table.Rows.SelectMany(row => columns.Select(column => (row, column))))
        {
            string cell = table.Cell(row, column);
            if ((byPoint is not null && CannotGainsay(cell, '.', ',')) || (byComma is not null && CannotGainsay(cell, ',', '.')))
            {
                continue;
            }

            (double? point, double? comma) = (CellNumber.Parse(cell, '.'), CellNumber.Parse(cell, ','));
            bool customary = cell.Contains(',', StringComparison.Ordinal) ? hasSemicolons : !hasSemicolons;
            string Where() => $"'{cell}' in {table.Describe(row, column)}";
            byPoint ??= point is not null && comma is null ? Where() : null;
            byComma ??= comma is not null && point is null ? Where() : null;
            doubtful ??= point is not null && comma is not null && !point.Equals(comma) && !customary ? Where() : null;
        }

        return (byPoint, byComma) switch
        {
            (not null, not null) => throw new InvalidDataException($"The decimal marks are mixed: {byPoint} has a point, and {byComma} has a comma."),
            (not null, null) => '.',
            (null, not null) => ',',
            _ when doubtful is not null => throw new InvalidDataException($"{doubtful} could have a decimal mark or a thousands separator: say which with --decimal point or --decimal comma."),
            _ => hasSemicolons ? ',' : '.',
        };
    }

    /// <summary>Any number; NaN if it is missing.</summary>
    public double Value(Row row, int column) =>
        CellNumber.Parse(table.Cell(row, column), decimalMark) ?? throw Error(row, column, CellNumber.IsNumeric(table.Label(row, column)) && table.IsWorkbook ? "is stored as text, and is not a number" : "is not a number");

    public InvalidDataException Error(Row row, int column, string cause)
    {
        string cell = table.IsWorkbook ? table.Label(row, column) : table.Cell(row, column);
        return new($"The value {(cell.Length == 0 ? "" : $"'{(cell.Length > 40 ? cell[..40] + "..." : cell)}' ")}in {table.Describe(row, column)} {cause}.");
    }

    /// <summary>Once a mark is found, only a cell that has the other, or has this one twice, could speak against it.</summary>
    private static bool CannotGainsay(string cell, char found, char other) => !cell.Contains(other, StringComparison.Ordinal) && cell.AsSpan().Count(found) <= 1;
}
