using ReGP.Cli.Tables;
using ReGP.Native;
using ReGP.Numerics;

namespace ReGP.Cli.Running;

/// <summary>
/// The bytes of a log. The file is opened by its name for each row, since an editor may have put another in its place.
/// With no path they are only kept in memory.
/// </summary>
internal sealed class LogFile(string path)
{
    private bool IsOnDisk => path.Length > 0;

    /// <summary>As last read or written.</summary>
    public byte[] Content { get; private set; } = [];

    public static bool HasContent(string log) => File.Exists(log) && new FileInfo(Target(log)) is { Exists: true, Length: > 0 };

    /// <summary>The path of a file that belongs to a log.</summary>
    public static string Beside(string log, string suffix) => Target(log) + suffix;

    /// <summary>Throws unless a row could be written.</summary>
    public static void CheckWritable(string log)
    {
        Check.That(Linux.Inspect(log) is not { IsRegular: false }, null, $"--log: '{log}' is not a regular file.");
        Check.That(!Workbook.IsAt(log), null, $"--log: '{log}' names a workbook, and the tool never writes to one. Use a CSV file.");
        if (File.Exists(log))
        {
            File.OpenHandle(log, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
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

    /// <summary>Reads the file again, and tells whether it has changed. One that is gone is empty.</summary>
    public bool Refresh()
    {
        byte[] known = Content;
        if (IsOnDisk)
        {
            Content = File.Exists(path) ? Persistence.WholeFile.Read(path) : [];
        }

        return !known.AsSpan().SequenceEqual(Content);
    }

    public void Append(byte[] bytes)
    {
        if (IsOnDisk)
        {
            using FileStream file = Open();
            Append(file, bytes);
            if (Content.Length == 0)
            {
                Linux.SyncFolder(Path.GetDirectoryName(file.Name)!);
            }
        }

        Content = [.. Content, .. bytes];
    }

    public void Shorten(int length)
    {
        using FileStream file = Open();
        file.SetLength(length);
        Content = Content[..length];
    }

    private static string Target(string log) => new FileInfo(log).LinkTarget is null ? log : new FileInfo(log).ResolveLinkTarget(returnFinalTarget: true)!.FullName;

    private FileStream Open() => new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
}
