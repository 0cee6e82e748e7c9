using System.Globalization;
using System.Text.RegularExpressions;

namespace ReGP.Cli.Tables;

/// <summary>Spells the values of a workbook's cells so that a table reads them back unchanged.</summary>
/// <param name="decimalMark">The mark under which the table reads numbers.</param>
internal sealed partial class SheetCells(char decimalMark)
{
    /// <summary>A time of day without a date is a moment before this year, in which a workbook's calendar starts.</summary>
    private const int FirstYear = 1900;

    /// <param name="value">The cell's value.</param>
    /// <param name="format">Its number format, such as 0.0%.</param>
    public string TextOf(object value, string? format) => value switch
    {
        double number when IsPercentFormat(format) => Spell(Hundredfold(number)) + "%",
        double number => Spell(number),
        bool truth => truth ? "TRUE" : "FALSE",
        DateTime moment => Spell(moment),
        DateTimeOffset moment => Spell(moment.DateTime),
        TimeSpan span => FormattableString.Invariant($@"{(span < TimeSpan.Zero ? "-" : "")}{(long)span.Duration().TotalHours}:{span:mm\:ss}"),
        _ => KeepAsText(CsvRows.Trim(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "")),
    };

    private static string Spell(DateTime moment)
    {
        const string date = "yyyy-MM-dd", time = "HH:mm:ss.FFF";
        string format = moment.Year < FirstYear ? time : moment.TimeOfDay == TimeSpan.Zero ? date : $"{date} {time}";
        return moment.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>A percent sign in quotes, or after a backslash, is only a label, and does not scale the number.</summary>
    private static bool IsPercentFormat(string? format) =>
        format is not null && format.Contains('%', StringComparison.Ordinal) && FormatLiteral().Replace(format, "").Contains('%', StringComparison.Ordinal);

    /// <summary>Moves the decimal point, since a product would turn 0.07 into 7.000000000000001.</summary>
    private static double Hundredfold(double share)
    {
        string[] parts = share.ToString(CultureInfo.InvariantCulture).Split('E');
        int exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        return double.Parse(FormattableString.Invariant($"{parts[0]}E{exponent + 2}"), CultureInfo.InvariantCulture);
    }

    [GeneratedRegex("""("[^"]*")|(\[[^\]]*\])|([\\_*].)""")]
    private static partial Regex FormatLiteral();

    [GeneratedRegex(@"^[-+]?(0|[1-9][0-9]*)((?<mark>[.,])[0-9]+)?([eE][-+]?[0-9]+)?\s*%?$")]
    private static partial Regex PlainNumber();

    private string Spell(double number) => Terminal.Exact(number).Replace('.', decimalMark);

    /// <summary>Programs often store plain numbers as text. But 007 is a code, and 1,234 could be either of two numbers, so those stay text.</summary>
    private string KeepAsText(string text)
    {
        if (!text.Any(char.IsAsciiDigit) || !CellNumber.IsNumeric(text))
        {
            return text;
        }

        Match plain = PlainNumber().Match(text);
        bool isNumber = plain.Success && plain.Groups["mark"].Value.All(mark => mark == decimalMark);
        return isNumber ? text : CellText.Guard(text);
    }
}
