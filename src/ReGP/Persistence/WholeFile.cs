using ReGP.Native;

namespace ReGP.Persistence;

/// <summary>Files that are read and replaced in one piece.</summary>
internal static class WholeFile
{
    /// <summary>Several times the largest model or snapshot within the limits.</summary>
    public const long MaxBytes = 256L << 20;

    /// <summary>Windows replaces no file that is open, as a virus scanner has it for a moment. So that is tried again, with pauses.</summary>
    private const int MostRenames = 10, PauseMilliseconds = 50;

    /// <summary>Another program may have the file open, even to write.</summary>
    public static byte[] Read(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var content = new MemoryStream();
        var chunk = new byte[1 << 16];
        for (int count; (count = file.Read(chunk)) > 0;)
        {
            // A pipe has no length to check in advance.
            if ((file.CanSeek && file.Length > MaxBytes) || content.Length > MaxBytes)
            {
                throw new InvalidDataException($"The file is larger than the limit of {MaxBytes >> 20} MiB.");
            }

            content.Write(chunk, 0, count);
        }

        return content.ToArray();
    }

    /// <summary>
    /// Writes a neighbouring file, flushes it to disk and renames it, so a crash leaves the old content or the new. On Linux the file keeps
    /// its mode and its owner. Anything but a regular file is refused, since the new one would take its place.
    /// </summary>
    public static void Replace(string path, ReadOnlySpan<byte> bytes)
    {
        var existing = new FileInfo(path);
        string target = existing.LinkTarget is null ? existing.FullName : existing.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string? folder = Path.GetDirectoryName(target);
        FileFacts? old = Linux.Inspect(path);
        if (old is { IsRegular: false } || Directory.Exists(target))
        {
            throw new IOException($"'{path}' is not a regular file, but a folder, a pipe or a device.");
        }

        if (!Directory.Exists(folder))
        {
            throw new DirectoryNotFoundException($"The folder of '{path}' does not exist.");
        }

        string temporary = $"{target}.{Path.GetRandomFileName()}.tmp";
        try
        {
            if (WriteBeside(target, temporary, old, bytes))
            {
                Rename(temporary, target);
                Linux.SyncFolder(folder);
            }
            else
            {
                Overwrite(target, bytes);
            }
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>Whether two paths lead to one file, through links too.</summary>
    public static bool AreSame(string path, string other) =>
        Folded(Path.GetFullPath(path)) == Folded(Path.GetFullPath(other))
        || (Linux.Inspect(path) is FileFacts facts && facts.Identity == Linux.Inspect(other)?.Identity)
        || (Windows.IdentityOf(path) is { } identity && identity == Windows.IdentityOf(other));

    /// <summary>A path or a name in the form in which the system compares it. Windows ignores case.</summary>
    public static string Folded(string path) => OperatingSystem.IsWindows() ? path.ToUpperInvariant() : path;

    private static void Rename(string temporary, string target)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                File.Move(temporary, target, overwrite: true);
                return;
            }
            catch (Exception error) when (OperatingSystem.IsWindows() && (error is UnauthorizedAccessException || Windows.IsOpenElsewhere(error)))
            {
                if (attempt == MostRenames)
                {
                    throw new IOException($"'{target}' is open in another program, or may not be changed.", error);
                }

                Thread.Sleep(PauseMilliseconds);
            }
        }
    }

    /// <summary>False if the new file cannot be given the old one's owner.</summary>
    private static bool WriteBeside(string target, string temporary, FileFacts? old, ReadOnlySpan<byte> bytes)
    {
        using var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write);
        FileFacts? made = Linux.Inspect(temporary);
        bool hasOwner = old is not FileFacts facts || (made?.Owner == facts.Owner && made?.Group == facts.Group) || Linux.TryChangeOwner(file.SafeFileHandle, facts);
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
        }

        file.Write(bytes);
        Linux.Sync(file, target);
        return hasOwner;
    }

    /// <summary>Another user's file is written in place, if its mode allows. The copy beside it has shown that there is room, and outlives a crash.</summary>
    private static void Overwrite(string target, ReadOnlySpan<byte> bytes)
    {
        using var file = new FileStream(target, FileMode.Open, FileAccess.Write);
        file.Write(bytes);
        file.SetLength(bytes.Length);
        Linux.Sync(file, target);
    }
}
