using System.CommandLine;
using ReGP.Cli.Definitions;

namespace ReGP.Cli.Commands;

/// <summary>
/// A command on the user's own problem. Its flags are laid over a problem file, and both over the problem that is saved beside the log.
/// The result is parsed as if it had all been typed.
/// </summary>
internal abstract class ExperimentCommand : ToolCommand
{
    private readonly Func<ParseResult, string?> _problem;

    protected ExperimentCommand(string name, string description, string example)
        : base(name, description, example) =>
        _problem = Add<string?>("--problem", "FILE", "A TOML file whose keys are these flags. Flags add to it.", text => text, null);

    protected sealed override int Execute(ParseResult parsed, Terminal terminal, bool json)
    {
        ProblemFile format = FormatOf(terminal);
        string[] words = [.. Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? []).Select(token => token.Value)];
        Definition stated = new([.. Options.SelectMany(option => SettingsOf(option, parsed))]);
        if (_problem(parsed) is string path)
        {
            stated = stated.Over(format.Parse(ProblemFile.TextOf(path), path).WithObjectivesInFull());
        }

        Definition whole = Complete(stated, words, log => SavedProblem.Beside(log, format, terminal.Note)).WithWallTime().Only(Takes);
        ParseResult again = Parse([.. whole.Settings.SelectMany(setting => setting.Arguments), "--", .. words], Program.Parsing);
        return again.Errors is [var error, ..] ? throw new ArgumentException(error.Message) : Execute(again, whole, terminal, json);
    }

    /// <summary>Adds what is saved beside the log.</summary>
    /// <param name="stated">The flags and the problem file.</param>
    /// <param name="words">The arguments that are not flags.</param>
    /// <param name="savedBeside">Finds what is saved beside a log.</param>
    protected abstract Definition Complete(Definition stated, string[] words, Func<string?, SavedProblem?> savedBeside);

    protected abstract int Execute(ParseResult parsed, Definition definition, Terminal terminal, bool json);

    protected bool Takes(string key) => Options.Any(option => KeyOf(option) == key);

    /// <summary>One file serves all such commands, so it may have the flags of any.</summary>
    protected ProblemFile FormatOf(Terminal terminal)
    {
        IEnumerable<Option> flags = Parents.OfType<Command>().SelectMany(root => root.Subcommands).OfType<ExperimentCommand>().SelectMany(command => command.Options);
        return new ProblemFile(flags.DistinctBy(KeyOf).ToDictionary(KeyOf, ArityOf), terminal.Note);
    }

    private static string KeyOf(Option option) => option.Name.TrimStart('-');

    private static Arity ArityOf(Option option) => option switch
    {
        Option<bool> => Arity.Nothing,
        Option<string[]> => Arity.Many,
        _ => Arity.One,
    };

    private static IEnumerable<Setting> SettingsOf(Option option, ParseResult parsed)
    {
        if (parsed.GetResult(option) is not { Implicit: false } given)
        {
            return [];
        }

        IEnumerable<string> values = option is Option<bool> flag ? [parsed.GetValue(flag) ? Setting.On : Setting.Off] : given.Tokens.Select(token => token.Value);
        return values.Select(value => new Setting(KeyOf(option), value));
    }
}
