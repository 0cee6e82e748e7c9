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

    private static readonly char[] Invisible = ['\u200B', '\uFEFF'];

    /// <summary>The separator under which most cells lie in rows of numbers; failing any such row, the one that makes most cells.</summary>
    public static char DetectSeparator(string text)
    {
        if (text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && text.Length > 4)
        {
            return text[4];
        }

        return "\t;|, ".Select(separator =>
            {
                Row[] rows = [.. Read(text, separator, note: null).Take(SampledRows).Where(row => row.Cells.Length > 1)];
                int numeric = rows.Count(row => row.Filled > 1 && row.Cells.All(cell => CellNumber.Evidence(cell) >= 0));
                return (separator, Score: (numeric, separator == ' ' ? -1 : rows.Count(row => row.Filled > 1), separator == ',' && rows.Length == 0));
            })
            .MaxBy(candidate => candidate.Score).separator;
    }

    /// <summary>A cell whose quotes are out of place, such as "2"5, keeps them, and so is not taken for a number.</summary>
    /// <param name="text">The text.</param>
    /// <param name="separator">Its separator.</param>
    /// <param name="note">Is told of a cell that spans lines. If it is null, such a cell is not checked either.</param>
    public static IEnumerable<Row> Read(string text, char separator, Action<string>? note)
    {
        string? misquoted = null;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = separator == ' ' ? [] : [' '],
            IgnoreBlankLines = false,
            BadDataFound = bad => misquoted = bad.Field,
        };
        using var parser = new CsvParser(new StringReader(text.ReplaceLineEndings("\n")), configuration);
        string CellAt(int index, int line)
        {
            misquoted = null;
            string parsed = parser[index];
            string cell = Trim(misquoted ?? parsed);
            if (note is not null && cell.Contains('\n', StringComparison.Ordinal))
            {
                bool isClosed = misquoted is null && parser.RawRecord.Count('"') % 2 == 0;
                note(isClosed ? $"Row {line} has a quoted cell that runs on to line {parser.RawRow}." : throw new InvalidDataException($"Row {line} opens a quote that is never properly closed."));
            }

            return cell;
        }

        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            string[] cells = [.. Enumerable.Range(0, parser.Count).Select(index => CellAt(index, line)).Where(cell => separator != ' ' || cell.Length > 0)];
            if (cells.Any(cell => cell.Length > 0) && !(line == 1 && cells[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)))
            {
                yield return new Row(line, cells);
            }
        }
    }

    /// <summary>A cell without the spaces around it, seen or unseen.</summary>
    public static string Trim(string cell) => cell.Trim().Trim(Invisible);

    /// <summary>The items of a list on the command line, where quotes keep a comma as they do in a file.</summary>
    public static string[] Split(string list) => Read($",{list}", ',', note: null).ToArray() switch
    {
        [] => [""],
        [Row only] => only.Cells[1..],
        _ => throw new FormatException("A value that holds a line break needs double quotes around it."),
    };

    /// <summary>One row, with its line ending. Cells that hold any usual separator are quoted, so that none is mistaken for the file's.</summary>
    public static string Join(IEnumerable<string> cells, Dialect dialect)
    {
        bool NeedsQuotes(string cell) => cell.Any(letter => letter is '"' or '\r' or '\n' or '\t' or ';' or '|' || letter == dialect.Separator);

        return string.Join(dialect.Separator, cells.Select(cell => NeedsQuotes(cell) ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell)) + dialect.NewLine;
    }

    public static void Write(TextWriter output, IEnumerable<string> names, IEnumerable<IEnumerable<string>> rows)
    {
        Dialect dialect = Dialect.Plain with { NewLine = output.NewLine };
        foreach (IEnumerable<string> row in rows.Prepend(names.Select(CellText.Guard)))
        {
            // A row of one empty cell would be a blank line, which readers skip.
            string line = Join(row, dialect);
            output.Write(line == dialect.NewLine ? $"\"\"{line}" : line);
        }
    }
}
