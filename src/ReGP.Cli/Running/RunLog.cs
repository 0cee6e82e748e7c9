using System.Text;
using ReGP.Cli.Experiments;
using ReGP.Cli.Tables;
using ReGP.Native;
using ReGP.Numerics;

namespace ReGP.Cli.Running;

/// <summary>
/// The CSV file of a run, which is all its state. A row is added in the file's own dialect and order of columns, since a spreadsheet may
/// have saved it, and is on disk before the run goes on.
/// </summary>
internal sealed class RunLog : IDisposable
{
    /// <summary>The lock is on a byte beyond any file's end, so that it keeps out another run and no reader.</summary>
    private const long LockedByte = 1L << 40;

    private const byte EndOfFileMark = 0x1A;

    private readonly Stream _stream;
    private readonly string _path;
    private readonly List<Trial> _trials;
    private int _lines;
    private bool _endsInLine;

    private RunLog(Stream stream, TableSource source, NamedColumns named, string[] header)
    {
        _stream = stream;
        _path = source.Path;
        if (stream.Length == 0)
        {
            Write(Encoding.UTF8.GetBytes(CsvRows.Join(header.Select(CellText.Guard), Dialect.Plain)));
        }

        var content = new byte[stream.Length];
        stream.Position = 0;
        stream.ReadExactly(content);
        Check.That(content[^1] != EndOfFileMark, null, $"'{_path}' ends in Ctrl+Z, after which nothing would be read: remove it.");
        (string text, Encoding encoding) = TextDecoder.Decode(content, source.Encoding, _ => { });
        string stump = StumpOf(text, header.Length);
        int whole = content.Length - encoding.GetByteCount(stump);
        Sheet = Read(content[..whole], source, named, header[named.Variables.Length]);
        _trials = [.. Sheet.Trials];
        CheckEncoding();

        text = text[..^stump.Length].ReplaceLineEndings("\n");
        _lines = text.Count('\n');
        _endsInLine = !text.EndsWith('\n');
        if (stump.Length > 0)
        {
            source.Note($"The last row, '{stump}', was cut short, and is removed.");
            stream.SetLength(whole);
        }
        else if (_endsInLine && _trials.Count > 0)
        {
            source.Note($"Row {_trials[^1].Line} has no line ending. It is taken as it stands: if a crash cut it short, delete it.");
        }
    }

    /// <summary>The file as it was opened.</summary>
    public Sheet Sheet { get; }

    /// <summary>Its rows, and those added since.</summary>
    public IReadOnlyList<Trial> Trials => _trials;

    private Dialect Dialect => Sheet.Table.Dialect;

    /// <summary>Opens a log, or starts one. With no path it is kept in memory.</summary>
    public static RunLog Open(TableSource source, NamedColumns named)
    {
        string[] header = [.. named.VariableNames, .. named.Objectives.DefaultIfEmpty("value"), .. named.Constraints.Except(named.Objectives), .. named.Variances];
        string? repeated = header.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key;
        Check.That(repeated is null, null, $"Two columns of the log would be named '{repeated}'. The objective is 'value' unless --objective names it.");
        Stream stream = source.Path.Length > 0 ? OpenLocked(source.Path) : new MemoryStream();
        try
        {
            return new RunLog(stream, source, named, header);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public Trial Add(double[] point, double[] outputs, double[] variances)
    {
        Table table = Sheet.Table;
        var cells = new string[table.PositionOf(table.Width - 1) + 1];
        Array.Fill(cells, "");
        for (int j = 0; j < point.Length; j++)
        {
            cells[table.PositionOf(Sheet.Layout.Inputs[j])] = Sheet.Variables[j].ToCell(point[j], Sheet.DecimalMark);
        }

        foreach ((int column, double number) in Sheet.Layout.Outputs.Zip(outputs).Concat(Sheet.Layout.Variances.Zip(variances)))
        {
            cells[table.PositionOf(column)] = Terminal.Exact(number).Replace('.', Sheet.DecimalMark);
        }

        string text = (_endsInLine ? Dialect.NewLine : "") + CsvRows.Join(cells, Dialect);
        Write(Dialect.Encoding.GetBytes(text));
        _trials.Add(new Trial(_lines + (_endsInLine ? 2 : 1), point, outputs) { Variances = variances });
        _lines += text.Count('\n');
        _endsInLine = false;
        return _trials[^1];
    }

    public void Dispose() => _stream.Dispose();

    private static Sheet Read(byte[] content, TableSource source, NamedColumns named, string firstOutput)
    {
        var table = new Table(content, source with { Expected = named.VariableNames });
        Check.That(table.Header is not null, null, $"'{source.Path}' has no header, so it is no log of a run.");
        bool hasDefaultName = named.Objectives.Length == 0 && Names.Matches(table.Header, firstOutput).Length > 0;
        return new Sheet(table, Layout.Choose(table, hasDefaultName ? named with { Objectives = [firstOutput] } : named, source.Note), named.Variables, source.Note);
    }

    /// <summary>What a power cut may leave: a last line that has no ending, and too few cells. Empty if there is none.</summary>
    private static string StumpOf(string text, int columns)
    {
        string last = text[(text.LastIndexOfAny(['\r', '\n']) + 1)..];
        bool isShort = CsvRows.Read(last, CsvRows.DetectSeparator(text), note: null).Any(row => row.Cells.Length < columns);
        return isShort && last.Length < text.Length ? last : "";
    }

    /// <summary>The system drops the lock when this process ends, however it does.</summary>
    private static FileStream OpenLocked(string path)
    {
        Check.That(Linux.Inspect(path) is not { IsRegular: false }, null, $"--log: '{path}' is not a regular file.");
        var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, OperatingSystem.IsMacOS() ? FileShare.None : FileShare.ReadWrite, bufferSize: 0);
        try
        {
            if (!OperatingSystem.IsMacOS())
            {
                file.Lock(LockedByte, 1);
            }
        }
        catch (IOException error)
        {
            file.Dispose();
            throw new IOException($"Another 'regp run' is using the log '{path}'.", error);
        }

        Linux.SyncFolder(Path.GetDirectoryName(file.Name)!);
        return file;
    }

    private void CheckEncoding()
    {
        Encoding encoding = Dialect.Encoding;
        foreach (string label in Sheet.Variables.SelectMany(variable => variable.Labels))
        {
            Check.That(encoding.GetString(encoding.GetBytes(label)) == label, null, $"'{_path}' is in {encoding.WebName}, which cannot hold '{label}': save it as UTF-8.");
        }
    }

    /// <summary>In one call, so that a kill leaves all of it or none. If the disk is full, the part that was written is taken back.</summary>
    private void Write(byte[] bytes)
    {
        long end = _stream.Seek(0, SeekOrigin.End);
        try
        {
            _stream.Write(bytes);
            if (_stream is FileStream file)
            {
                Linux.Sync(file, _path);
            }
        }
        catch (IOException)
        {
            _stream.SetLength(end);
            throw;
        }
    }
}
