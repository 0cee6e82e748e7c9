using System.Text;
using System.Text.RegularExpressions;

namespace ReGP.Cli.Running;

/// <summary>What a program prints, line by line and without colours. It is read as it comes, so the program never waits, and takes little memory however much there is.</summary>
internal sealed partial class OutputTail
{
    private const int LinesKept = 20, LongestLine = 1 << 20, ChunkBytes = 1 << 16;

    private readonly Lock _gate = new();
    private readonly Queue<string> _lines = [];
    private readonly StringBuilder _line = new();
    private readonly Action<string> _read;
    private bool _isClosed;

    /// <param name="stream">The program's output.</param>
    /// <param name="read">Gets each line that is not blank.</param>
    /// <param name="copy">A file that gets every byte, or null.</param>
    public OutputTail(Stream stream, Action<string> read, Stream? copy)
    {
        _read = read;

        // On Windows even an asynchronous read of this pipe holds a thread, and a few silent programs would use up the pool.
        Ended = Task.Factory.StartNew(() => Drain(stream, copy), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Completes once the program, and every child that shares its output, has closed it.</summary>
    public Task Ended { get; }

    /// <summary>Why the copy is not whole. Null if it is.</summary>
    public string? CopyError { get; private set; }

    /// <summary>Takes no further lines, and returns the last few.</summary>
    public string[] Close()
    {
        lock (_gate)
        {
            EndLine();
            _isClosed = true;
            return [.. _lines];
        }
    }

    /// <summary>The sequences with which a terminal is told to change colour or move its cursor.</summary>
    [GeneratedRegex(@"\e(\[[0-?]*[ -/]*[@-~]|\(B)")]
    private static partial Regex TerminalCodes();

    private void Drain(Stream stream, Stream? copy)
    {
        using (stream)
        using (copy)
        {
            Decoder decoder = Encoding.UTF8.GetDecoder();
            var bytes = new byte[ChunkBytes];
            var letters = new char[Encoding.UTF8.GetMaxCharCount(ChunkBytes)];
            for (int count; (count = stream.Read(bytes)) > 0;)
            {
                Copy(bytes.AsSpan(0, count), CopyError is null ? copy : null);
                Take(letters.AsSpan(0, decoder.GetChars(bytes, 0, count, letters, 0)));
            }
        }
    }

    /// <summary>A full disk does not cost the run its result.</summary>
    private void Copy(ReadOnlySpan<byte> bytes, Stream? copy)
    {
        try
        {
            copy?.Write(bytes);
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            CopyError = error.Message;
        }
    }

    private void Take(ReadOnlySpan<char> text)
    {
        lock (_gate)
        {
            for (int end; (end = text.IndexOfAny('\r', '\n')) >= 0; text = text[(end + 1)..])
            {
                _ = _line.Append(text[..end]);
                EndLine();
            }

            _ = _line.Append(text).Remove(0, Math.Max(0, _line.Length - LongestLine));
        }
    }

    private void EndLine()
    {
        string line = TerminalCodes().Replace(_line.ToString(), "").TrimStart('\uFEFF').Trim();
        _ = _line.Clear();
        if (line.Length == 0 || _isClosed)
        {
            return;
        }

        _read(line);
        _lines.Enqueue(line);
        if (_lines.Count > LinesKept)
        {
            _ = _lines.Dequeue();
        }
    }
}
