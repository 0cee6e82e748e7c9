namespace ReGP.Persistence;

/// <summary>Files that are read and replaced in one piece.</summary>
internal static class WholeFile
{
    /// <summary>Several times the largest model or snapshot within the limits.</summary>
    private const long MaxBytes = 256L << 20;

    public static byte[] Read(string path)
    {
        using FileStream file = File.OpenRead(path);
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

    /// <summary>Writes a neighbouring file, flushes it to disk and renames it, so a crash leaves the old content or the new.</summary>
    public static void Replace(string path, ReadOnlySpan<byte> bytes)
    {
        var existing = new FileInfo(path);
        string target = existing.LinkTarget is null ? existing.FullName : existing.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        if (!Directory.Exists(Path.GetDirectoryName(target)))
        {
            throw new DirectoryNotFoundException($"The folder of '{path}' does not exist.");
        }

        string temporary = $"{target}.{Path.GetRandomFileName()}.tmp";
        try
        {
            using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
                }

                file.Write(bytes);
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
