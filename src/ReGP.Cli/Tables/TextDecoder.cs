using System.Text;
using System.Text.Unicode;

namespace ReGP.Cli.Tables;

/// <summary>Turns a file's bytes into text.</summary>
internal static class TextDecoder
{
    /// <summary>
    /// A byte-order mark decides, then a named encoding, then the zero bytes of UTF-16, then UTF-8 if it is valid. What is
    /// left is some code page: digits are the same in all of them, so it is read as Windows-1252, with a note.
    /// </summary>
    public static (string Text, Encoding Encoding) Decode(byte[] bytes, string? encodingName, Action<string> note)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Encoding? encoding = encodingName is not null ? Named(encodingName)
            : bytes.Count((byte)0) > bytes.Length / 4 ? (Array.IndexOf(bytes, (byte)0) % 2 == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode)
            : Utf8.IsValid(bytes) ? Encoding.UTF8
            : null;
        using var reader = new StreamReader(new MemoryStream(bytes), encoding ?? Encoding.GetEncoding(1252), detectEncodingFromByteOrderMarks: true);
        string text = reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        if (Workbook.Is(bytes) || text.Contains('\0', StringComparison.Ordinal))
        {
            throw new InvalidDataException("The file is not text: if it is a workbook, save it as CSV.");
        }

        if (encoding is null && reader.CurrentEncoding.CodePage == 1252)
        {
            note("The file is not Unicode, so its names are read as Windows-1252; --encoding names another code page.");
        }

        return (text, reader.CurrentEncoding);
    }

    private static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (ArgumentException error)
        {
            throw new ArgumentException($"--encoding does not know '{name}'.", error);
        }
    }
}
