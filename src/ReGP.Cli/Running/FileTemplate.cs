using System.Text;
using System.Text.RegularExpressions;
using ReGP.Cli.Tables;
using ReGP.Numerics;
using ReGP.Persistence;

namespace ReGP.Cli.Running;

/// <summary>A file with placeholders, of which each run gets a filled copy. All else stays as it is: its encoding, its line endings and its mode.</summary>
internal sealed partial class FileTemplate
{
    private const string Extension = ".template";

    private readonly Placeholders _placeholders;
    private readonly Encoding _encoding;
    private readonly byte[] _byteOrderMark;
    private readonly UnixFileMode _mode;

    public FileTemplate(string path, Placeholders placeholders)
    {
        Check.That(File.Exists(path), null, $"There is no file '{path}'.");
        byte[] content = WholeFile.Read(path);
        (string text, _encoding) = TextDecoder.Decode(content, null, _ => { });
        _placeholders = placeholders;
        _byteOrderMark = content.AsSpan().StartsWith(_encoding.Preamble) ? _encoding.GetPreamble() : [];
        _mode = OperatingSystem.IsWindows() ? default : File.GetUnixFileMode(path);
        Lines = AfterLineEnding().Split(text);
        Array.ForEach(Lines, placeholders.CheckLosesNothing);
        Name = WholeFile.Folded(Path.GetExtension(path)) == WholeFile.Folded(Extension) ? Path.GetFileNameWithoutExtension(path) : Path.GetFileName(path);
    }

    /// <summary>That of the copies.</summary>
    public string Name { get; }

    public string[] Lines { get; }

    /// <summary>Throws if a value would not stay what it is in a copy.</summary>
    public void CheckHolds(string value)
    {
        Check.That(!value.AsSpan().ContainsAny('\r', '\n'), null, $"'{value}' has a line break, so it would add a line to '{Name}'.");
        Check.That(_encoding.GetString(_encoding.GetBytes(value)) == value, null, $"'{Name}' is in {_encoding.WebName}, which cannot hold '{value}': save it as UTF-8.");
    }

    /// <summary>A line with a variable that is absent is left out.</summary>
    public void WriteIn(string folder, Job job)
    {
        string path = Path.Combine(folder, Name);
        File.WriteAllBytes(path, [.. _byteOrderMark, .. _encoding.GetBytes(string.Concat(Lines.Select(line => _placeholders.Fill(line, job))))]);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, _mode);
        }
    }

    [GeneratedRegex(@"(?<=\n|\r(?!\n))")]
    private static partial Regex AfterLineEnding();
}
