using System.Text;
using ReGP.Cli.Commands;
using ReGP.Cli.Running;
using ReGP.Cli.Variables;
using ReGP.Numerics;
using ReGP.Persistence;

namespace ReGP.Cli.Definitions;

/// <summary>The definition that <c>run</c> keeps beside its log, and how it completes what the user says later.</summary>
internal sealed class SavedProblem
{
    private const string Suffix = ".problem.toml";
    private const string Foreign = "was moved, edited or written by someone else";

    private readonly string _log;
    private readonly string _path;
    private readonly Definition _saved;
    private readonly bool _isOwn;
    private readonly Action<string> _note;

    private SavedProblem(string log, string path, ProblemFile format, Action<string> note)
    {
        string text = ProblemFile.TextOf(path);
        _log = log;
        _path = path;
        _saved = format.Parse(text, path).WithObjectivesInFull();
        _isOwn = Signature.IsValid(text, path);
        _note = note;
    }

    /// <summary>Null if there is none, or if its log is gone.</summary>
    public static SavedProblem? Beside(string? log, ProblemFile format, Action<string> note) =>
        log is not null && LogFile.HasContent(log) && LogFile.Beside(log, Suffix) is string path && File.Exists(path) ? new SavedProblem(log, path, format, note) : null;

    public static void Save(Definition definition, string log, ProblemFile format)
    {
        string path = LogFile.Beside(log, Suffix);
        WholeFile.Replace(path, Encoding.UTF8.GetBytes(Signature.Sign(format.Write(definition.Only(Keys.IsSaved), path), path)));
    }

    /// <summary>
    /// With no command given, the search goes on just as it was, if the saved command is the user's own. With one, it is a new search of
    /// the same problem.
    /// </summary>
    public Definition ForRun(Definition stated)
    {
        if (Contradiction(stated) is string contradiction)
        {
            throw new ArgumentException($"{contradiction} To change the problem, edit or delete that file, or start another log.");
        }

        string advice = $"Read the file, and if you trust it, pass --problem {Terminal.Quoted(_path)}.";
        if (stated.Command is not null)
        {
            Setting? text = _isOwn ? null : stated.Over(_saved).Settings.Except(stated.Settings).FirstOrDefault(GivesText);
            Check.That(text is null, null, $"'{_path}' {Foreign}, so its {text} is not passed to your command unasked. {advice}");
            return Complete(stated, _saved.Only(key => Keys.DefinesProblem(key) || (_isOwn && Keys.ServesProgram(key))));
        }

        Check.That(_isOwn || _saved.Command is null, null, $"'{_path}' {Foreign}, so its command is not run unasked: {_saved.Command}. {advice}");
        return Complete(stated, _saved);
    }

    /// <summary>A reader may look at the rows in another way, so objectives that it names are the only ones.</summary>
    public Definition ForReader(Definition stated, Func<string, bool> isWanted)
    {
        Setting[] objectives = stated.WithObjectivesInFull()[Keys.Objective];
        Definition saved = _saved.Only(isWanted) with { Command = null };
        if (Contradiction(stated) is string contradiction)
        {
            _note($"{contradiction} What you say now is used.");
        }

        if (File.Exists(LogFile.SpareOf(_log)))
        {
            _note($"'{_log}' was open in another program during a run, and may lack its last rows. '{LogFile.SpareOf(_log)}' has them all, and 'regp run' adds them.");
        }

        if (objectives.Length > 0)
        {
            return Complete(stated, saved.With(Keys.Objective, objectives.Select(saved.CounterpartOf).OfType<Setting>().Select(objective => objective.Value)));
        }

        // Under --maximize, names without their directions take that one.
        return Complete(stated, stated.Maximizes ? saved.With(Keys.Objective, saved[Keys.Objective].Select(objective => objective.Subject)) : saved);
    }

    /// <summary>Whether it could put words, and not only numbers, in place of braces in a command.</summary>
    private static bool GivesText(Setting setting) =>
        setting.Key == Keys.CandidateList || (setting.Key == Keys.Variable && ToolCommand.Naming("--var", () => VariableText.Parse(setting.Value)).Declared is not { IsCategory: false });

    private static Direction DirectionOf(Setting objective) => OutputOptions.Objective(objective.Value).Direction ?? Direction.Minimize;

    /// <summary>Null if the objectives that are stated are among the saved ones, in the same directions.</summary>
    private string? Contradiction(Definition stated)
    {
        Setting[] saved = _saved[Keys.Objective];
        Setting[] objectives = stated.WithObjectivesInFull()[Keys.Objective];
        bool Differs(Setting objective) => _saved.CounterpartOf(objective) is not Setting old || (!objective.IsBareName && DirectionOf(objective) != DirectionOf(old));

        bool turnsAround = objectives.Length == 0 && stated.Maximizes && saved.Any(objective => DirectionOf(objective) == Direction.Minimize);
        string? culprit = turnsAround ? "--maximize" : objectives.FirstOrDefault(Differs)?.ToString();
        return culprit is null || saved.Length == 0 ? null : $"{culprit} contradicts '{_path}', by which the log was made with {string.Join(" ", saved.AsEnumerable())}.";
    }

    private Definition Complete(Definition stated, Definition saved)
    {
        Definition whole = stated.Over(saved);
        Definition problem = saved.Only(key => Keys.DefinesProblem(key) && key != Keys.Objective);
        foreach (Setting setting in stated.Settings.Where(setting => !setting.IsBareName && !problem.Settings.Any(setting.SaysTheSameAs)))
        {
            if (problem.CounterpartOf(setting) is Setting old)
            {
                _note($"{setting} takes the place of {old} in '{_path}'.");
            }
        }

        Definition said = stated.WithObjectivesInFull().WithWallTime();
        Setting[] taken = [.. whole.Settings.Where(setting => said.CounterpartOf(setting) is null)];
        if (taken.Length > 0)
        {
            _note($"From '{_path}': {string.Join(" ", taken.AsEnumerable())}");
        }

        return whole;
    }
}
