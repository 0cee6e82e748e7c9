using System.CommandLine;
using ReGP.Cli.Definitions;
using ReGP.Cli.Experiments;
using ReGP.Cli.Running;
using ReGP.Cli.Tables;
using ReGP.Numerics;
using static ReGP.Cli.Commands.ToolCommand;

namespace ReGP.Cli.Commands;

/// <summary>The options that say how the user's program is started and timed.</summary>
internal sealed class ProgramOptions(ToolCommand command)
{
    private readonly Func<ParseResult, TimeSpan?> _timeout =
        command.Add<TimeSpan?>("--timeout", "T", "End a run, as failed, after T seconds; or write 5m or 2h.", text => Duration(text), null);

    private readonly Func<ParseResult, string?> _wallTime =
        command.Add<string?>("--wall-time", "NAME", "This output is the seconds that the program takes, and is noisy. It is the objective unless one is named.", text => text, null);

    private readonly Func<ParseResult, string?> _folder =
        command.Add<string?>("--folder", "DIR", "Start each run in DIR/1, DIR/2 and so on, and keep what it prints there. {base} is where it would have started.", text => text, null);

    private readonly Func<ParseResult, string[]> _templates =
        command.AddMany("--template", "FILE", "A file with placeholders, which is filled in and put in each run's folder. Repeat it for more.", text => text);

    public Launch Read(ParseResult parsed, ProgramLine? line, NamedColumns named, Action<string> note)
    {
        string? wallTime = _wallTime(parsed);
        string? root = _folder(parsed);
        var placeholders = new Placeholders([.. named.Variables.Select(text => text.Declared!)], named.Candidates, root is null ? null : line?.Directory);
        Check.That(line is not null, null, $"There is no program to run: put it after --, as in '-- ./simulate {placeholders.Example}'.");
        Check.That(
            wallTime is null || named.Objectives.Concat(named.Constraints).Contains(wallTime),
            null,
            $"--wall-time: '{wallTime}' is not an output: name it with --objective or --constraint too.");
        Check.That(root is not null || _templates(parsed).Length == 0, null, $"--template needs --folder, in which each run gets its copy.");

        var program = new CommandTemplate(line, placeholders);
        FileTemplate[] templates = Naming<FileTemplate[]>("--template", () => [.. _templates(parsed).Select(path => Template(path, placeholders, named))]);
        if (placeholders.MissingFrom([.. line.Words, .. templates.SelectMany(template => template.Lines)]) is [_, ..] unused)
        {
            note($"The command has no {Names.List(unused)}, so the program is not told that.");
        }

        foreach (string path in root is null ? [] : program.RelativePaths.Except(templates.Select(template => template.Name)))
        {
            note($"The program starts in a folder of its own, where it will not find '{path}'. If it needs that file, write {{base}}/{path}.");
        }

        return new Launch(program, root is null ? null : new RunFolders(root, templates), _timeout(parsed), wallTime);
    }

    private static FileTemplate Template(string path, Placeholders placeholders, NamedColumns named)
    {
        var template = new FileTemplate(path, placeholders);
        foreach (string label in named.Labels)
        {
            template.CheckHolds(label);
        }

        return template;
    }
}
