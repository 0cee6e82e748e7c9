using ReGP.Persistence;

namespace ReGP.Cli.Tables;

/// <summary>The rows and columns of a CSV file, without its titles, blank rows and empty columns.</summary>
internal sealed class Table
{
    private readonly int[] _positions;
    private readonly char? _decimalMark;

    private Table(List<Row> rows, char separator, char? decimalMark, Action<string> note)
    {
        (Separator, _decimalMark) = (separator, decimalMark);
        int start = FirstDataRow(rows);
        int width = start < rows.Count ? rows.Skip(start).CountBy(row => row.Filled).MaxBy(count => count.Value).Key : 0;

        // The header is the widest row above the data. Of equals it is the first, unless they are as narrow as a title with a comma.
        Row? header = rows.Take(start).OrderByDescending(row => row.Filled).ThenBy(row => row.Filled > 2 ? row.Line : -row.Line).FirstOrDefault(row => row.Filled > 1 || width <= 1);
        start = header is null ? start : rows.IndexOf(header) + 1;
        foreach (Row title in rows.Take(start).Where(row => row != header))
        {
            note($"Row {title.Line} is read as a title, and skipped.");
        }

        Rows = rows[start..];
        int extent = header is not null ? Array.FindLastIndex(header.Cells, cell => cell.Length > 0) + 1 : Rows.Count > 0 ? Rows[0].Cells.Length : 0;
        if (Rows.FirstOrDefault(row => row.Cells.Skip(extent).Any(cell => cell.Length > 0)) is Row wide)
        {
            throw new InvalidDataException(
                $"Row {wide.Line} has something in column {Array.FindLastIndex(wide.Cells, cell => cell.Length > 0) + 1}, and row {(header ?? Rows[0]).Line} ends at column {extent}.");
        }

        _positions = [.. Enumerable.Range(0, extent).Where(j => header?[j].Length > 0 || Rows.Any(row => row[j].Length > 0))];
        Names = header is null ? null : [.. _positions.Select(j => CsvRows.ToName(j == 0 && header[0].StartsWith("# ", StringComparison.Ordinal) ? header[0][2..] : header[j]))];
    }

    public char Separator { get; }

    /// <summary>Null if the file has no header.</summary>
    public string[]? Names { get; }

    public IReadOnlyList<Row> Rows { get; }

    public int Width => _positions.Length;

    /// <param name="path">The file.</param>
    /// <param name="encoding">Its encoding, or null to detect it.</param>
    /// <param name="decimalMark">Its decimal mark, or null to detect it.</param>
    /// <param name="note">Is told of every assumption.</param>
    /// <param name="maxRows">Reading stops with an error once there are clearly more.</param>
    /// <param name="oneColumn">Whether a single column would do, in which case commas under a single name are decimal.</param>
    public static Table Read(string path, string? encoding, char? decimalMark, Action<string> note, int maxRows, bool oneColumn = false)
    {
        const int titleAllowance = 100;
        if (!File.Exists(path))
        {
            throw new FileNotFoundException($"There is no file '{path}'.");
        }

        string text = TextDecoder.Decode(WholeFile.Read(path), encoding, note);
        char separator = CsvRows.DetectSeparator(text);
        Row[] headings = [.. CsvRows.Read(text, separator, strict: false).Take(titleAllowance).TakeWhile(row => !row.Cells.Any(CellNumber.IsNumeric))];
        separator = oneColumn && separator == ',' && headings is [.., { Cells.Length: 1 }] ? ';' : separator;

        List<Row> rows = [.. CsvRows.Read(text, separator).Take(maxRows + titleAllowance)];
        Table table = rows.Count > 0 ? new(rows, separator, decimalMark, note) : throw new InvalidDataException($"'{path}' is empty.");
        return table.Rows.Count <= maxRows && rows.Count < maxRows + titleAllowance ? table : throw new InvalidDataException($"'{path}' has more than the limit of {maxRows} rows.");
    }

    /// <summary>The column with a name, in any case if that is unambiguous, or with a number from 1.</summary>
    public int Find(string name, bool allowNumber)
    {
        int[] Matches(StringComparison comparison) => [.. Enumerable.Range(0, Width).Where(j => name.Normalize().Equals(Names?[j], comparison))];

        return (Matches(StringComparison.Ordinal) is { Length: > 0 } exact ? exact : Matches(StringComparison.OrdinalIgnoreCase)) switch
        {
            [int only] => only,
            [int first, int second, ..] => throw new InvalidDataException($"Columns {_positions[first] + 1} and {_positions[second] + 1} are both named '{name}'."),
            _ when allowNumber && int.TryParse(name, out int number) && Array.IndexOf(_positions, number - 1) is >= 0 and int column => column,
            _ => throw new InvalidDataException($"There is no column '{name}': the file has {(Names is null ? "no header" : string.Join(", ", Names.Select(n => $"'{n}'")))}."),
        };
    }

    public string NameOf(int column) => Names?[column] ?? $"x{column + 1}";

    public string Cell(Row row, int column) => row[_positions[column]];

    public string Describe(int column) => $"column {_positions[column] + 1}{(Names?[column].Length > 0 ? $" ('{Names[column]}')" : "")}";

    public string Describe(Row row, int column) => $"row {row.Line}, {Describe(column)}";

    /// <summary>Reads numbers from some columns, which together decide the decimal mark.</summary>
    public NumberReader Numbers(IReadOnlyList<int> columns) => new(this, _decimalMark ?? NumberReader.DetectMark(this, columns));

    /// <summary>The first row with a number, passing over lines such as "Run,7" that start with text and are shorter than the rest.</summary>
    private static int FirstDataRow(List<Row> rows)
    {
        int first = rows.FindIndex(row => row.Cells.Any(CellNumber.IsNumeric) && (CellNumber.IsNumeric(row.Cells.First(cell => cell.Length > 0)) || row.Filled >= rows[^1].Filled));
        return first < 0 ? rows.Count : first;
    }
}
