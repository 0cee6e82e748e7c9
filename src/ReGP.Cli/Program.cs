using System.CommandLine;
using System.CommandLine.Help;
using System.Globalization;
using ReGP.Cli.Commands;
using ReGP.Numerics;

namespace ReGP.Cli;

/// <summary>The entry point: it dispatches, and turns bad input into one sentence and exit code 2.</summary>
internal static class Program
{
    public const int BadInput = 2, Interrupted = 130;

    /// <summary>A word that starts with @ is no file of further words.</summary>
    public static ParserConfiguration Parsing { get; } = new() { ResponseFileTokenReplacer = null };

    public static int Run(string[] args, TextWriter output, TextWriter error, TimeProvider clock)
    {
        ToolCommand[] commands = [new RunCommand(clock), new SuggestCommand(), new ReportCommand(), new FitCommand(), new PredictCommand(), new OptimizeCommand(clock), new LevelSetCommand(), new PlantCommand(clock), new StudyCommand(), new ProblemsCommand()];
        var root = new Command("regp", "Relaxed Gaussian process interpolation, and Bayesian optimization on it.") { new HelpOption(), new VersionOption() };
        Array.ForEach(commands, root.Subcommands.Add);

        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, Parsing);
        try
        {
            if (parsed.Errors.Count > 0)
            {
                throw new ArgumentException(parsed.UnmatchedTokens is [string token, ..] ? $"'{token}' is not a known command, option or argument." : parsed.Errors[0].Message);
            }

            int code = parsed.Invoke(new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
            if (parsed.Action is HelpAction)
            {
                output.WriteLine($"Example:{Environment.NewLine}  {(parsed.CommandResult.Command as ToolCommand ?? commands[0]).Example}");
            }

            return code;
        }
        catch (Exception problem) when (problem is ArgumentException or InvalidDataException or IOException or UnauthorizedAccessException or NotSupportedException or InvalidOperationException)
        {
            error.WriteLine($"regp: {Check.Cause(problem).ReplaceLineEndings(" ")}");
            return BadInput;
        }
    }

    private static int Main(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        using StreamWriter output = StandardStreams.Open();
        return Run(args, output, Console.Error, TimeProvider.System);
    }
}
