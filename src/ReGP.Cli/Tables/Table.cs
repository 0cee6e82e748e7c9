using System.Text;

namespace ReGP.Cli.Tables;

/// <summary>How to read a file.</summary>
/// <param name="Path">The file.</param>
/// <param name="Encoding">Its encoding, or null to detect it.</param>
/// <param name="DecimalMark">Its decimal mark, or null to detect it.</param>
/// <param name="Note">Is told of every assumption.</param>
internal sealed record TableSource(string Path, string? Encoding, char? DecimalMark, Action<string> Note)
{
    /// <summary>Reading stops with an error once there are clearly more.</summary>
    public int MaxRows { get; init; } = Limits.MaxObservations;

    /// <summary>Whether a single column would do, in which case commas under a single name are decimal.</summary>
    public bool OneColumn { get; init; }

    /// <summary>Names that the header should hold.</summary>
    public IReadOnlyList<string> Expected { get; init; } = [];

    /// <summary>The name or number of a workbook's sheet. Null for the first.</summary>
    public string? Sheet { get; init; }

    /// <summary>The most that all the parts of a workbook may unpack to.</summary>
    public long MaxUnpackedBytes { get; init; } = Persistence.WholeFile.MaxBytes;

    public Table Read() => File.Exists(Path) ? new Table(Persistence.WholeFile.Read(Path), this) : throw new FileNotFoundException($"There is no file '{Path}'.");
}

/// <summary>The rows and columns of a CSV file or of a workbook's sheet, without its titles, blank rows and empty columns.</summary>
internal sealed class Table
{
    private readonly int[] _positions;
    private readonly char? _decimalMark;
    private readonly Action<string> _note;

    /// <summary>The columns whose percentages have had their note.</summary>
    private readonly HashSet<int> _reviewed = [];

    public Table(byte[] content, TableSource source)
    {
        IsWorkbook = Workbook.Is(content);
        _note = source.Note;
        _decimalMark = source.DecimalMark ?? (IsWorkbook ? '.' : null);
        int mostRows = source.MaxRows + Heading.MostRows;
        (List<Row> rows, Dialect dialect, EndsInLine) = IsWorkbook ? (Workbook.Read(content, source, mostRows), Dialect.Plain, false) : ReadText(content, source, mostRows);
        Dialect = dialect;
        if (rows.Count == 0)
        {
            throw new InvalidDataException($"'{source.Path}' is empty.");
        }

        (Row? header, int start) = Heading.Find(rows, source.Expected, source.Note);
        Rows = rows[start..];
        if (Rows.Count > source.MaxRows || rows.Count == mostRows)
        {
            throw new InvalidDataException($"'{source.Path}' has more than the limit of {source.MaxRows} rows.");
        }

        _positions = [.. Enumerable.Range(0, Extent(header)).Where(j => header?[j].Length > 0 || Rows.Any(row => row[j].Length > 0))];
        Header = header is null ? null : [.. _positions.Select(j => Heading.NamesIn(header)[j])];
    }

    /// <summary>Whether it came from a workbook, to which no row may be added.</summary>
    public bool IsWorkbook { get; }

    /// <summary>Whether its last line has no ending.</summary>
    public bool EndsInLine { get; }

    public Dialect Dialect { get; }

    /// <summary>The name of each column. Null if the file has no header.</summary>
    public string[]? Header { get; }

    public IReadOnlyList<Row> Rows { get; }

    public int Width => _positions.Length;

    /// <summary>The column with a name, in any case if that is unambiguous, or with a number from 1.</summary>
    public int Find(string name, bool allowNumber) => Names.Matches(Header ?? [], name) switch
    {
        [int only] => only,
        [int first, int second, ..] => throw new InvalidDataException($"Columns {_positions[first] + 1} and {_positions[second] + 1} are both named '{name}'."),
        _ when allowNumber && int.TryParse(name, out int number) && Array.IndexOf(_positions, number - 1) is >= 0 and int column => column,
        _ => throw new InvalidDataException($"There is no column '{name}': the file has {(Header is null ? "no header" : Names.Quote(Header))}."),
    };

    public string NameOf(int column) => Header?[column] ?? $"x{column + 1}";

    /// <summary>Its place in a row of the file, where empty columns count too.</summary>
    public int PositionOf(int column) => _positions[column];

    public string Cell(Row row, int column) => row[_positions[column]];

    public IEnumerable<string> Cells(int column) => Rows.Select(row => Cell(row, column));

    public string Describe(int column) => $"column {_positions[column] + 1}{(Header?[column].Length > 0 ? $" ('{Header[column]}')" : "")}";

    public string Describe(Row row, int column) => $"row {row.Line}, {Describe(column)}";

    /// <summary>Reads numbers from some columns, which together decide the decimal mark.</summary>
    public NumberReader Numbers(IReadOnlyList<int> columns)
    {
        var numbers = new NumberReader(this, _decimalMark ?? NumberReader.DetectMark(this, columns));
        foreach (int column in columns.Where(_reviewed.Add))
        {
            Percentages.Review(this, numbers, column, _note);
        }

        return numbers;
    }

    private static (List<Row> Rows, Dialect Dialect, bool EndsInLine) ReadText(byte[] content, TableSource source, int mostRows)
    {
        if (source.Sheet is not null)
        {
            throw new InvalidDataException($"--sheet needs an .xlsx workbook, and '{source.Path}' is not one.");
        }

        (string text, Encoding encoding) = TextDecoder.Decode(content, source.Encoding, source.Note);
        if (Workbook.HasExtension(source.Path) && text.TrimStart().StartsWith('<'))
        {
            throw new InvalidDataException($"'{source.Path}' is no workbook, but a web page or XML: open it in a spreadsheet, and save it as .xlsx or CSV.");
        }

        string newLine = text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        text = text.ReplaceLineEndings("\n");
        var dialect = new Dialect(encoding, SeparatorOf(text, source.OneColumn), newLine);
        return ([.. CsvRows.Read(text, dialect.Separator, source.Note).Take(mostRows)], dialect, !text.EndsWith('\n'));
    }

    private static char SeparatorOf(string text, bool oneColumn)
    {
        char separator = CsvRows.DetectSeparator(text);
        Row? lastHeading = CsvRows.Read(text, separator, note: null).Take(Heading.MostRows).TakeWhile(row => !row.Cells.Any(CellNumber.IsNumeric)).LastOrDefault();
        return oneColumn && separator == ',' && lastHeading is { Cells.Length: 1 } ? ';' : separator;
    }

    /// <summary>The cells in a row, which the header sets, or else the first row. A sheet's rows have no end of their own.</summary>
    private int Extent(Row? header)
    {
        static int Used(Row row) => Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;

        int extent = header is not null ? Used(header) : IsWorkbook ? Rows.Select(Used).DefaultIfEmpty().Max() : Rows.Select(row => row.Cells.Length).FirstOrDefault();
        return Rows.FirstOrDefault(row => Used(row) > extent) is Row wide
            ? throw new InvalidDataException($"Row {wide.Line} has something in column {Used(wide)}, and row {(header ?? Rows[0]).Line} ends at column {extent}.")
            : extent;
    }
}
