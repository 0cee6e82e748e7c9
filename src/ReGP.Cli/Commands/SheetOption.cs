using System.CommandLine;
using ReGP.Cli.Tables;

namespace ReGP.Cli.Commands;

/// <summary>The choice of a workbook's sheet.</summary>
internal static class SheetOption
{
    /// <summary>Adds <c>--sheet</c> to a table that a command only reads.</summary>
    public static Func<ParseResult, Terminal, TableSource> AddSheet(this ToolCommand command, Func<ParseResult, Terminal, TableSource> table)
    {
        var sheet = command.Add<string?>("--sheet", "NAME|N", "The sheet of an .xlsx file, by its name or its number from 1. Default: the first.", text => text, null);
        return (parsed, terminal) => table(parsed, terminal) with { Sheet = sheet(parsed) };
    }
}
