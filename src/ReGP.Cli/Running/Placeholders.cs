using System.Globalization;
using System.Text.RegularExpressions;
using ReGP.Cli.Experiments;
using ReGP.Cli.Variables;
using ReGP.Numerics;

namespace ReGP.Cli.Running;

/// <summary>One run of the program: its number, from 1, and its point.</summary>
internal sealed record Job(int Number, double[] Point);

/// <summary>
/// What <c>{name}</c> stands for in a command or a template. For a variable that may have no value, <c>{name|text}</c> gives the text then.
/// Other braces stay as they are, and a value is never searched for placeholders.
/// </summary>
internal sealed class Placeholders
{
    private readonly IReadOnlyList<NamedVariable> _variables;
    private readonly Dictionary<string, Func<Job, string?>> _values = [];
    private readonly Dictionary<string, IEnumerable<string>> _texts = [];
    private readonly string[] _candidateNames;
    private readonly Regex _pattern;

    /// <param name="variables">The variables, whose names come before any other.</param>
    /// <param name="candidates">The list that they describe, if there is one.</param>
    /// <param name="baseFolder">Where the program would be started, if it is started in a folder of its own instead.</param>
    public Placeholders(IReadOnlyList<NamedVariable> variables, Candidates? candidates, string? baseFolder)
    {
        _variables = variables;
        _values["run"] = job => job.Number.ToString(CultureInfo.InvariantCulture);
        if (baseFolder is not null)
        {
            _values["base"] = _ => baseFolder;
            _texts["base"] = [baseFolder];
        }

        _candidateNames = candidates?.NameColumn is string column ? [.. ((string[])["name", column]).Except(variables.Select(variable => variable.Name))] : [];
        foreach (string name in _candidateNames)
        {
            _values[name] = job => candidates!.NameOf(job.Point);
            _texts[name] = candidates!.List.Names;
        }

        foreach ((int j, NamedVariable variable) in variables.Index())
        {
            _values[variable.Name] = job => double.IsNaN(job.Point[j]) ? null : variable.Format(job.Point[j]);
            _texts[variable.Name] = variable.Labels;
        }

        IEnumerable<string> plain = _values.Keys.Select(name => $"(?<name>{Regex.Escape(name)})");
        IEnumerable<string> withFallback = variables.Where(variable => variable.MayBeEmpty).Select(variable => $@"(?<name>{Regex.Escape(variable.Name)})\|(?<fallback>[^{{}}]*)");
        _pattern = new Regex($@"\{{(?:{string.Join("|", plain.Concat(withFallback))})\}}");
    }

    public string Example => $"{{{_variables[0].Name}}}";

    public bool AreIn(string text) => _pattern.IsMatch(text);

    /// <summary>Whether a text is one placeholder, with no fallback.</summary>
    public bool IsBare(string text) => text is ['{', .. string name, '}'] && _values.ContainsKey(name);

    /// <summary>All that a text may hold once it is filled in, apart from numbers.</summary>
    public IEnumerable<string> PiecesOf(string text) =>
        _pattern.Matches(text).SelectMany(match => _texts.GetValueOrDefault(NameIn(match), [])).Append(_pattern.Replace(text, match => match.Groups["fallback"].Value));

    /// <summary>Those of the variables that appear in none of some texts. The name of a candidate stands for them all.</summary>
    public string[] MissingFrom(IEnumerable<string> texts)
    {
        string[] used = [.. texts.SelectMany(text => _pattern.Matches(text)).Select(NameIn)];
        return used.Intersect(_candidateNames).Any() ? [] : [.. _variables.Select(variable => variable.Name).Except(used).Select(name => $"{{{name}}}")];
    }

    /// <summary>Throws if a text could be left out for one variable, and take with it another that is not absent.</summary>
    public void CheckLosesNothing(string text)
    {
        static bool GoTogether(Variable one, Variable other) => one.Parent == other.Parent && one.ParentValues.SequenceEqual(other.ParentValues);
        NamedVariable[] VariablesOf(IEnumerable<Match> matches) => [.. _variables.IntersectBy(matches.Select(NameIn), variable => variable.Name)];

        MatchCollection all = _pattern.Matches(text);
        foreach (NamedVariable absent in VariablesOf(all.Where(match => !match.Groups["fallback"].Success)).Where(variable => variable.IsConditional))
        {
            NamedVariable? lost = VariablesOf(all).FirstOrDefault(other => !GoTogether(absent.Variable, other.Variable));
            Check.That(
                lost is null,
                null,
                $"Where '{absent.Name}' is absent, '{text.Trim()}' would be left out, and '{lost?.Name}' with it. Set them apart, or write {{{absent.Name}|TEXT}} for a text to use then.");
        }
    }

    /// <summary>Null if the text is to be left out, since it has a variable that is absent and has no fallback.</summary>
    public string? Fill(string text, Job job)
    {
        string? ValueOf(Match match)
        {
            string? value = _values[NameIn(match)](job);
            return string.IsNullOrEmpty(value) && match.Groups["fallback"].Success ? match.Groups["fallback"].Value : value;
        }

        return _pattern.Matches(text).Any(match => ValueOf(match) is null) ? null : _pattern.Replace(text, match => ValueOf(match)!);
    }

    private static string NameIn(Match match) => match.Groups["name"].Value;
}
