using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace ReGP.Cli.Tables;

/// <summary>A row that is not blank, with its line in the file and its cells trimmed.</summary>
internal sealed record Row(int Line, string[] Cells)
{
    /// <summary>Empty past the end of the row.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public int Filled => Cells.Count(cell => cell.Length > 0);
}

/// <summary>Splits text into rows and cells, and writes them.</summary>
internal static class CsvRows
{
    private const int SampledRows = 60;

    /// <summary>The separator under which most cells lie in rows of numbers; failing any such row, the one that makes most cells.</summary>
    public static char DetectSeparator(string text)
    {
        if (text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && text.Length > 4)
        {
            return text[4];
        }

        return "\t;|, ".Select(separator =>
            {
                Row[] rows = [.. Read(text, separator, strict: false).Take(SampledRows).Where(row => row.Cells.Length > 1)];
                int numeric = rows.Count(row => row.Filled > 1 && row.Cells.All(cell => cell.Length == 0 || CellNumber.IsNumeric(cell)));
                return (separator, Score: (numeric, separator == ' ' ? -1 : rows.Count(row => row.Filled > 1), separator == ',' && rows.Length == 0));
            })
            .MaxBy(candidate => candidate.Score).separator;
    }

    public static IEnumerable<Row> Read(string text, char separator, bool strict = true)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = separator == ' ' ? [] : [' '],
            IgnoreBlankLines = false,
            BadDataFound = null,
        };
        using var parser = new CsvParser(new StringReader(text.ReplaceLineEndings("\n")), configuration);
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            string[] cells = [.. parser.Record!.Select(cell => cell.Trim().Trim('\u200B', '\uFEFF')).Where(cell => separator != ' ' || cell.Length > 0)];
            if (strict && parser.RawRecord.AsSpan().TrimEnd().Contains('\n') && parser.RawRecord.Count('"') % 2 == 1)
            {
                throw new InvalidDataException($"Row {line} opens a quote that is never closed.");
            }

            if (cells.Any(cell => cell.Length > 0) && !(line == 1 && cells[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)))
            {
                yield return new Row(line, cells);
            }
        }
    }

    /// <summary>Writes a table. A name that a spreadsheet would run as a formula, or read as a number, gets a leading apostrophe.</summary>
    public static void Write(TextWriter output, IEnumerable<string> names, IEnumerable<IEnumerable<double>> rows)
    {
        using var csv = new CsvWriter(output, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = output.NewLine }, leaveOpen: true);
        foreach (IEnumerable<string> row in rows.Select(row => row.Select(Terminal.Exact)).Prepend(names.Select(name => NeedsGuard(name) ? "'" + name : name)))
        {
            foreach (string cell in row)
            {
                csv.WriteField(cell);
            }

            csv.NextRecord();
        }
    }

    /// <summary>A header cell without the apostrophe that <see cref="Write"/> adds, in one Unicode form.</summary>
    public static string ToName(string cell) => (cell.StartsWith('\'') && NeedsGuard(cell[1..]) ? cell[1..] : cell).Normalize();

    private static bool NeedsGuard(string name) => name is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] || CellNumber.IsNumeric(name);
}
