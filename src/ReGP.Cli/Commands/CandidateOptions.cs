using System.CommandLine;
using ReGP.Cli.Experiments;
using ReGP.Cli.Tables;
using ReGP.Numerics;

namespace ReGP.Cli.Commands;

/// <summary>The options that make a list of candidates the space.</summary>
internal static class CandidateOptions
{
    /// <summary>Reading them takes the file of experiments, whose encoding and decimal mark are the list's too. Null if there is no list.</summary>
    public static Func<ParseResult, TableSource, CandidateReader?> AddCandidates(this ToolCommand command)
    {
        var path = command.Add<string?>("--candidate-list", "FILE", "A CSV or .xlsx file whose rows are the only points to choose from.", text => text, null);
        var sheet = command.Add<string?>("--candidate-sheet", "NAME|N", "The sheet that has the candidates. Default: the first.", text => text, null);
        var names = command.Add<string?>("--name-column", "COLUMN", "The column that names the candidates. Default: the first whose text never repeats.", text => text, null);
        return (parsed, data) =>
        {
            if (path(parsed) is not string list)
            {
                Check.That((sheet(parsed) ?? names(parsed)) is null, null, $"--candidate-sheet and --name-column need --candidate-list.");
                return null;
            }

            bool isShared = data.Path.Length > 0 && Persistence.WholeFile.AreSame(list, data.Path) && sheet(parsed) == data.Sheet;
            return new CandidateReader(data with { Path = list, Sheet = sheet(parsed) }, names(parsed)) { IsShared = isShared };
        };
    }
}
