using ReGP.Cli.Tables;
using ReGP.Native;
using ReGP.Numerics;
using ReGP.Persistence;

namespace ReGP.Cli.Running;

/// <summary>
/// The bytes of a log. The file is opened by its name for each row, since an editor may have put another in its place.
/// With no path they are only kept in memory.
/// </summary>
/// <remarks>
/// On Windows nothing can be added to a file that a spreadsheet has open. New bytes then wait, and a spare copy beside the log has them too.
/// </remarks>
internal sealed class LogFile
{
    private const string SpareSuffix = ".spare.csv";

    private readonly string _path;

    /// <summary>How much of the content is in the file itself.</summary>
    private int _written;

    public LogFile(string path)
    {
        _path = path;
        Content = Read();
        _written = Content.Length;
    }

    /// <summary>As last read, with all that was added since.</summary>
    public byte[] Content { get; private set; }

    /// <summary>The end of the content, which the file could not take yet.</summary>
    public byte[] Waiting => Content[_written..];

    private bool IsOnDisk => _path.Length > 0;

    public static string SpareOf(string log) => Beside(log, SpareSuffix);

    public static bool HasContent(string log) => File.Exists(log) && new FileInfo(Target(log)) is { Exists: true, Length: > 0 };

    /// <summary>The path of a file that belongs to a log.</summary>
    public static string Beside(string log, string suffix) => Target(log) + suffix;

    /// <summary>Throws unless a row could be written.</summary>
    public static void CheckWritable(string log)
    {
        Check.That(Linux.Inspect(log) is not { IsRegular: false }, null, $"--log: '{log}' is not a regular file.");
        try
        {
            Check.That(!Workbook.IsAt(log), null, $"--log: '{log}' names a workbook, and the tool never writes to one. Use a CSV file.");
            if (File.Exists(log))
            {
                File.OpenHandle(log, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
            }
        }
        catch (IOException error) when (Windows.IsOpenElsewhere(error))
        {
            throw new IOException($"--log: '{log}' is open in another program: close it there first.", error);
        }
    }

    /// <summary>In one call, so that a kill leaves all of it or none. If it fails, the part that was written is taken back.</summary>
    /// <exception cref="IOException">The file is as it was.</exception>
    public static void Append(FileStream file, byte[] bytes)
    {
        long end = file.Seek(0, SeekOrigin.End);
        try
        {
            file.Write(bytes);
            Linux.Sync(file, file.Name);
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            // The second is how .NET reports a limit on the size of files.
            file.SetLength(end);
            throw error as IOException ?? new IOException($"'{file.Name}' has reached the limit on the size of a file.", error);
        }
    }

    /// <summary>Reads the file again if it can, and tells whether it has changed. It is then the content, and nothing waits. One that is gone is empty.</summary>
    public bool Refresh()
    {
        byte[] found = [];
        if (!IsOnDisk || !UnlessOpenElsewhere(() => found = Read()) || found.AsSpan().SequenceEqual(Content.AsSpan(0, _written)))
        {
            return false;
        }

        (Content, _written) = (found, found.Length);
        return true;
    }

    /// <summary>Bytes that have to wait are safe only after <see cref="Settle"/>.</summary>
    public void Append(byte[] bytes)
    {
        byte[] content = [.. Content, .. bytes];
        if (!IsOnDisk || TryWrite(content[_written..]))
        {
            _written = content.Length;
        }

        Content = content;
    }

    /// <summary>Writes what waits to the file, or else to the spare copy. That is removed once the file has it all.</summary>
    public void Settle()
    {
        if (Waiting.Length > 0 && !TryWrite(Waiting))
        {
            WholeFile.Replace(SpareOf(_path), Content);
            return;
        }

        _written = Content.Length;
        if (IsOnDisk && File.Exists(SpareOf(_path)))
        {
            _ = UnlessOpenElsewhere(() => File.Delete(SpareOf(_path)));
        }
    }

    public void Shorten(int length)
    {
        using FileStream file = Open();
        file.SetLength(length);
        (Content, _written) = (Content[..length], length);
    }

    private static string Target(string log) => new FileInfo(log).LinkTarget is null ? log : new FileInfo(log).ResolveLinkTarget(returnFinalTarget: true)!.FullName;

    /// <summary>False if the work failed because another program has its file open.</summary>
    private static bool UnlessOpenElsewhere(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (IOException error) when (Windows.IsOpenElsewhere(error))
        {
            return false;
        }
    }

    private byte[] Read() => File.Exists(_path) ? WholeFile.Read(_path) : [];

    private bool TryWrite(byte[] bytes) => UnlessOpenElsewhere(() =>
    {
        using FileStream file = Open();
        Append(file, bytes);
        if (_written == 0)
        {
            Linux.SyncFolder(Path.GetDirectoryName(file.Name)!);
        }
    });

    private FileStream Open() => new(_path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
}
