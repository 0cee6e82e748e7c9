using System.Text;

namespace ReGP.Cli.Tables;

/// <summary>How a file is written, so that a row can be added in the same way.</summary>
internal sealed record Dialect(Encoding Encoding, char Separator, string NewLine)
{
    public static Dialect Plain { get; } = new(Encoding.UTF8, ',', "\n");
}
