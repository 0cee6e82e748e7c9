namespace ReGP.Cli.Definitions;

/// <summary>The keys of a problem file that need more than to be passed on. A key is the name of a flag, without its dashes.</summary>
internal static class Keys
{
    public const string Variable = "var", Condition = "when", CandidateList = "candidate-list";
    public const string Objective = "objective", Maximize = "maximize", Constraint = "constraint", Linear = "linear";
    public const string NoiseVariance = "noise-variance", NoiseColumn = "noise-column", WallTime = "wall-time";
    public const string Hold = "hold", Start = "start", MaxMove = "max-move";
    public const string Log = "log", Folder = "folder", Template = "template";

    /// <summary>These have no flag.</summary>
    public const string Command = "command", Directory = "directory", Format = "format", FormatVersion = "format_version", Signature = "signature";

    /// <summary>Whether it says what the rows of a log mean, or which points are allowed. The others say how one search is to go.</summary>
    public static bool DefinesProblem(string key) =>
        key is Variable or Condition or CandidateList or "candidate-sheet" or "name-column"
            or Objective or Constraint or Linear or NoiseVariance or NoiseColumn or WallTime
            or "live" or "risk" or MaxMove;

    /// <summary>Whether it makes <c>run</c> write files for the program.</summary>
    public static bool ServesProgram(string key) => key is Folder or Template;

    /// <summary>Whether only a flag may say it. No file chooses what is printed, or where a picture is written.</summary>
    public static bool IsFlagOnly(string key) => key is "json" or "plot" or "problem";

    /// <summary>Whether it is kept beside a log. A direction is kept with its objective, and a spreadsheet may change the log's dialect.</summary>
    public static bool IsSaved(string key) => !IsFlagOnly(key) && key is not (Maximize or "encoding" or "decimal");

    public static bool IsPath(string key) => key is Log or Folder or Template or CandidateList;

    /// <summary>What stands between a name and the rest of the value. Null if the value does not start with a name.</summary>
    public static char? SeparatorOf(string key) => key switch
    {
        Variable or Constraint or Hold or Start or MaxMove => '=',
        Objective or Condition => ':',
        _ => null,
    };
}
