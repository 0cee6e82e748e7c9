using System.Text;
using ReGP.Cli.Experiments;
using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using ReGP.Numerics;
using ReGP.Persistence;

namespace ReGP.Cli.Running;

/// <summary>
/// The CSV file of a run, which has all that it has learnt. A row is added in the file's own dialect and order of columns, since a
/// spreadsheet may have saved it, and is on disk before the run goes on.
/// </summary>
internal sealed class RunLog
{
    public const string DefaultObjective = "value";

    private const byte EndOfFileMark = 0x1A;

    private readonly LogFile _file;
    private readonly TableSource _source;
    private readonly NamedColumns _named;
    private int _lines;
    private bool _endsInLine;
    private bool _isBehind;

    /// <summary>Opens a log, or starts one. With no path it is kept in memory.</summary>
    public RunLog(TableSource source, NamedColumns named)
    {
        string[] header = HeaderOf(named);
        _source = source;
        _file = new LogFile(source.Path);
        bool isNew = _file.Content.Length == 0;
        if (isNew)
        {
            _file.Append(Encoding.UTF8.GetBytes(CsvRows.Join(header.Select(CellText.Guard), Dialect.Plain)));
        }

        Check.That(_file.Content[^1] != EndOfFileMark, null, $"'{source.Path}' ends in Ctrl+Z, after which nothing would be read: remove it.");
        (string text, Encoding encoding) = TextDecoder.Decode(_file.Content, source.Encoding, _ => { });
        string stump = StumpOf(text, header.Length);
        int whole = _file.Content.Length - encoding.GetByteCount(stump);
        Sheet = Read(_file.Content[..whole], source, named);
        _named = named with { Objectives = Sheet.OutputNames[..Math.Max(1, named.Objectives.Length)] };
        if (stump.Length > 0)
        {
            source.Note($"The last row, '{stump}', was cut short, and is removed.");
            _file.Shorten(whole);
        }

        CountLines();
        if (_endsInLine && Trials.Count > 0)
        {
            source.Note(SheetNotes.Unended(Trials[^1]));
        }

        if (!isNew)
        {
            TakeInSpare();
        }

        Settle();
    }

    /// <summary>The file as it was last read, with the rows added since. After an edit it is another object.</summary>
    public Sheet Sheet { get; private set; }

    public IReadOnlyList<Trial> Trials => Sheet.Trials;

    /// <summary>The columns of a new log.</summary>
    public static string[] HeaderOf(NamedColumns named)
    {
        string[] names = named.Candidates?.NameColumn is string title ? [title] : [];
        string[] header = [.. names, .. named.VariableNames, .. named.Objectives.DefaultIfEmpty(DefaultObjective), .. named.Constraints.Except(named.Objectives), .. named.Variances];
        string? repeated = header.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key;
        Check.That(repeated is null, null, $"Two columns of the log would be named '{repeated}'. The objective is '{DefaultObjective}' unless --objective names it.");
        return header;
    }

    /// <exception cref="IOException">The log is as it was, and the message has the row.</exception>
    public Trial Add(double[] point, double[] outputs, double[] variances)
    {
        var trial = new Trial(Line: 0, point, outputs) { Variances = variances };
        try
        {
            TakeInEdits();
            Trial row = Write(trial, Sheet.Variables);
            Settle();
            return row;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"The log could not take this row, so add it by hand: {TextOf(trial, Sheet.Variables).TrimEnd()}. {error.Message}", error);
        }
    }

    /// <summary>An edit since the last row may have lost rows too, and the file may take those that wait.</summary>
    public void Finish()
    {
        TakeInEdits();
        Settle();
        if (_isBehind)
        {
            _source.Note($"'{_source.Path}' still lacks its last rows. Close it in the other program, and 'regp run' with this --log adds them.");
        }
    }

    private static Sheet Read(byte[] content, TableSource source, NamedColumns named)
    {
        var table = new Table(content, source with { Expected = named.VariableNames });
        Check.That(table.Header is not null, null, $"'{source.Path}' has no header, so it is no log of a run.");
        bool hasDefaultName = named.Objectives.Length == 0 && Names.Matches(table.Header, DefaultObjective).Length > 0;
        var layout = Layout.Choose(table, hasDefaultName ? named with { Objectives = [DefaultObjective] } : named, source.Note);
        string[] rivals = named.Objectives.Length > 0 || hasDefaultName ? [] : [.. layout.PossibleObjectives(table).Select(table.NameOf)];
        Check.That(rivals.Length <= 1, null, $"Which column of '{source.Path}' does the program print? Name one of {Names.Quote(rivals)} with --objective.");

        var sheet = new Sheet(table, layout, named.Variables, source.Note, named.Candidates);
        Encoding encoding = table.Dialect.Encoding;
        foreach (string label in named.Labels)
        {
            Check.That(encoding.GetString(encoding.GetBytes(label)) == label, null, $"'{source.Path}' is in {encoding.WebName}, which cannot hold '{label}': save it as UTF-8.");
        }

        return sheet;
    }

    /// <summary>What a power cut may leave: a last line that has no ending, and too few cells. Empty if there is none.</summary>
    private static string StumpOf(string text, int columns)
    {
        string last = text[(text.LastIndexOfAny(['\r', '\n']) + 1)..];
        bool isShort = CsvRows.Read(last, CsvRows.DetectSeparator(text), note: null).Any(row => row.Cells.Length < columns);
        return isShort && last.Length < text.Length ? last : "";
    }

    /// <summary>Reads the file again if someone else has changed it, and writes the rows that this has lost.</summary>
    private void TakeInEdits()
    {
        (byte[] known, byte[] waiting) = (_file.Content, _file.Waiting);
        if (!_file.Refresh())
        {
            return;
        }

        if (_file.Content.Length == 0)
        {
            _source.Note($"'{_source.Path}' was removed or emptied, and is written again.");
            _file.Append(known);
            return;
        }

        Sheet before = Sheet;
        if (TryReadAgain())
        {
            string restored = Restore(before);
            _source.Note($"'{_source.Path}' was edited, and the search goes on from what it has now.{restored}");
        }
        else if (waiting.Length > 0)
        {
            Dialect dialect = Sheet.Table.Dialect;
            _file.Append([.. dialect.Encoding.GetBytes(_endsInLine ? dialect.NewLine : ""), .. waiting]);
            CountLines();
        }
    }

    /// <summary>A run that ended while the log was open elsewhere has left its last rows in the spare copy.</summary>
    private void TakeInSpare()
    {
        string spare = LogFile.SpareOf(_source.Path);
        if (File.Exists(spare))
        {
            string restored = Restore(Read(WholeFile.Read(spare), _source with { Path = spare, Note = _ => { } }, _named));
            _source.Note($"'{_source.Path}' was open in another program when the last run ended.{restored}");
        }
    }

    /// <summary>Writes the last rows of an earlier state of the log if they are missing, and returns a sentence on that.</summary>
    private string Restore(Sheet before)
    {
        Trial[] lost = LostRows.Between(before, Sheet);
        Array.ForEach(lost, trial => Write(trial, before.Variables));
        return lost.Length > 0 && TryReadAgain() ? $" It lacked the last {lost.Length} row(s), which are added again." : "";
    }

    /// <summary>After this every row is on disk, in the log or in its spare copy.</summary>
    private void Settle()
    {
        bool wasBehind = _isBehind;
        _file.Settle();
        _isBehind = _file.Waiting.Length > 0;
        if (_isBehind && !wasBehind)
        {
            _source.Note($"'{_source.Path}' is open in another program. Until that closes it, new rows are kept in '{LogFile.SpareOf(_source.Path)}'.");
        }
    }

    private bool TryReadAgain()
    {
        try
        {
            CountLines();
            Sheet = Read(_file.Content, _source with { Note = _ => { } }, _named);
            return true;
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentException)
        {
            _source.Note($"'{_source.Path}' was edited, and cannot be read now. New rows are still added to it. {Check.Cause(error)}");
            return false;
        }
    }

    private void CountLines()
    {
        string text = TextDecoder.Decode(_file.Content, _source.Encoding, _ => { }).Text.ReplaceLineEndings("\n");
        _lines = text.Count('\n');
        _endsInLine = !text.EndsWith('\n');
    }

    private Trial Write(Trial trial, IReadOnlyList<NamedVariable> variables)
    {
        Dialect dialect = Sheet.Table.Dialect;
        string text = (_endsInLine ? dialect.NewLine : "") + TextOf(trial, variables);
        _file.Append(dialect.Encoding.GetBytes(text));
        Sheet.Add(trial with { Line = _lines + (_endsInLine ? 2 : 1) });
        _lines += text.Count('\n');
        _endsInLine = false;
        return Trials[^1];
    }

    private string TextOf(Trial trial, IReadOnlyList<NamedVariable> variables)
    {
        (Table table, Layout layout) = (Sheet.Table, Sheet.Layout);
        var cells = new string[table.PositionOf(table.Width - 1) + 1];
        Array.Fill(cells, "");
        if (layout.Name is int nameColumn)
        {
            cells[table.PositionOf(nameColumn)] = CellText.GuardName(Sheet.NameOf(trial.Point)!);
        }

        foreach ((int j, int column) in layout.Inputs.Index())
        {
            cells[table.PositionOf(column)] = variables[j].ToCell(trial.Point[j], Sheet.DecimalMark);
        }

        foreach ((int column, double number) in layout.Outputs.Zip(trial.Outputs!).Concat(layout.Variances.Zip(trial.Variances)))
        {
            cells[table.PositionOf(column)] = Terminal.Exact(number).Replace('.', Sheet.DecimalMark);
        }

        return CsvRows.Join(cells, table.Dialect);
    }
}
