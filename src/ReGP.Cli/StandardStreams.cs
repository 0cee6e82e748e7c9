using System.Text;

namespace ReGP.Cli;

/// <summary>Every letter of a name reaches the user, whatever the code page of Windows. A file or a pipe gets UTF-8.</summary>
internal static class StandardStreams
{
    private static readonly Encoding Utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
    private static readonly Encoding Utf16 = new UnicodeEncoding(bigEndian: false, byteOrderMark: false);

    /// <summary>Prepares <see cref="Console.Error"/>, and returns standard output.</summary>
    public static StreamWriter Open()
    {
        if (!OperatingSystem.IsWindows())
        {
            return new StreamWriter(Console.OpenStandardOutput(), Utf8);
        }

        // Unlike UTF-8, this does not change the console's code page, which would outlast the tool.
        Console.OutputEncoding = Utf16;
        if (Console.IsErrorRedirected)
        {
            Console.SetError(new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true });
        }

        return new StreamWriter(Console.OpenStandardOutput(), Console.IsOutputRedirected ? Utf8 : Utf16);
    }
}
