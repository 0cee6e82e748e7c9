using System.Text.RegularExpressions;

namespace ReGP.Cli.Tables;

/// <summary>Text that stays text in a spreadsheet: what it would take for a formula, a number or a date gets a leading apostrophe.</summary>
internal static partial class CellText
{
    public static string Guard(string text) => NeedsGuard(text) ? "'" + text : text;

    /// <summary>A name is guarded too, unless it is a number that a spreadsheet would leave as it is, such as that of a sample.</summary>
    public static string GuardName(string name) => SerialNumber().IsMatch(name) ? name : Guard(name);

    public static string Unguard(string cell) => cell.StartsWith('\'') && NeedsGuard(cell[1..]) ? cell[1..] : cell;

    /// <summary>Text that already looks guarded needs a guard too, or it would come back without its apostrophe.</summary>
    private static bool NeedsGuard(string text)
    {
        string bare = text.TrimStart('\'');
        return bare is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] || CellNumber.IsNumeric(bare) || DateOrShare().IsMatch(bare);
    }

    [GeneratedRegex(@"^[0-9.]+([-/:][0-9]+)*%?$")]
    private static partial Regex DateOrShare();

    [GeneratedRegex(@"^(0|[1-9][0-9]{0,10})\z")]
    private static partial Regex SerialNumber();
}
