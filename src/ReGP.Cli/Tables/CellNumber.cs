using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace ReGP.Cli.Tables;

/// <summary>Numbers as spreadsheets write them, under either decimal mark.</summary>
internal static partial class CellNumber
{
    private static readonly SearchValues<char> PlainLetters = SearchValues.Create("0123456789+-.eE");

    /// <summary>The number in a cell, NaN for a missing one, or null if it is something else. Digit groups must be groups of three, and 12% is 12.</summary>
    public static double? Parse(string cell, char decimalMark)
    {
        // Nearly every cell of a large file is this plain.
        string pointed = decimalMark == '.' ? cell : cell.Contains('.', StringComparison.Ordinal) ? "" : cell.Replace(decimalMark, '.');
        if (!pointed.AsSpan().ContainsAnyExcept(PlainLetters) && double.TryParse(pointed, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain))
        {
            return plain;
        }

        string text = (HasPercentSign(cell) ? cell[..^1].TrimEnd() : cell).Replace('\u2212', '-').ToUpperInvariant();
        if (text is "" or "NAN" or "-NAN" or "NA" or "N/A" or "#N/A" or "NULL")
        {
            return double.NaN;
        }

        if ((text[0] is '+' or '-' ? text[1..] : text) is "INF" or "INFINITY" or "∞")
        {
            return text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        }

        Match grouped = Grouped().Match(text);
        string separator = grouped.Groups["separator"].Value;
        text = grouped.Success && separator[0] != decimalMark ? grouped.Value.Replace(separator, "", StringComparison.Ordinal) + text[grouped.Length..] : text;
        return !text.Contains(decimalMark == '.' ? ',' : '.', StringComparison.Ordinal)
            && double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
    }

    /// <summary>Whether a cell holds a number or a mark for a missing one, under some decimal mark.</summary>
    public static bool IsNumeric(string cell) => cell.Length > 0 && (Parse(cell, '.') ?? Parse(cell, ',')) is not null;

    public static bool IsPercentage(string cell) => HasPercentSign(cell) && IsNumeric(cell);

    /// <summary>Whether a cell stands for a result that is still to come.</summary>
    public static bool IsPending(string cell) => cell.Equals("pending", StringComparison.OrdinalIgnoreCase);

    public static bool IsResult(string cell) => IsNumeric(cell) || IsPending(cell);

    /// <summary>Whether a cell speaks for a column of numbers: 1 if so, -1 for text, and 0 if it is empty.</summary>
    public static int Evidence(string cell) => IsResult(cell) ? 1 : -Math.Sign(cell.Length);

    private static bool HasPercentSign(string cell) => cell.EndsWith('%') && cell[..^1].TrimEnd() is [.., >= '0' and <= '9'];

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<separator>[,. '\u00A0\u202F\u2019])[0-9]{3}(\k<separator>[0-9]{3})*(?=$|[.,])")]
    private static partial Regex Grouped();
}
