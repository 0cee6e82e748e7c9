using System.Security.Cryptography;
using System.Text;
using ReGP.Persistence;

namespace ReGP.Cli.Definitions;

/// <summary>
/// Tells a saved problem that this user's tool wrote, in this place, from one that came from elsewhere or was edited.
/// Its first line is an HMAC of its path and the rest, under a key that stays in the user's own folder.
/// </summary>
internal static class Signature
{
    private const int KeyBytes = 32;

    /// <summary>The text is left unsigned if the user has no folder for a key.</summary>
    public static string Sign(string text, string path) => FirstLine(text, path, Key(mayCreate: true)) + text;

    public static bool IsValid(string signed, string path)
    {
        string text = signed[(signed.IndexOf('\n', StringComparison.Ordinal) + 1)..];
        return FirstLine(text, path, Key(mayCreate: false)) is string line && signed == line + text;
    }

    private static string? FirstLine(string text, string path, byte[]? key) => key is null
        ? null
        : $"{Keys.Signature} = \"{Convert.ToHexStringLower(HMACSHA256.HashData(key, Encoding.UTF8.GetBytes($"{WholeFile.Folded(Path.GetFullPath(path))}\0{text}")))}\"\n";

    private static byte[]? Key(bool mayCreate)
    {
        string data = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        string path = Path.Combine(data, "regp", "signing-key");
        if (!Path.IsPathRooted(path))
        {
            return null;
        }

        try
        {
            if (mayCreate && !File.Exists(path))
            {
                Create(path);
            }

            return File.ReadAllBytes(path) is { Length: KeyBytes } key ? key : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>It appears whole, and only its owner may read it. Of two tools that make one at once, the first wins.</summary>
    private static void Create(string path)
    {
        _ = Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        string temporary = $"{path}.{Path.GetRandomFileName()}";
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            using (var file = new FileStream(temporary, options))
            {
                file.Write(RandomNumberGenerator.GetBytes(KeyBytes));
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: false);
        }
        catch (IOException) when (File.Exists(path))
        {
            // The other tool's key serves.
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
