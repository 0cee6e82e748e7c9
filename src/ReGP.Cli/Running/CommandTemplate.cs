using System.Diagnostics;
using System.Text.RegularExpressions;
using ReGP.Cli.Variables;
using ReGP.Numerics;

namespace ReGP.Cli.Running;

/// <summary>The user's program and its arguments, in which <c>{name}</c> stands for a variable's value. Other braces stay as they are.</summary>
internal sealed class CommandTemplate
{
    private readonly string[] _words;
    private readonly IReadOnlyList<NamedVariable> _variables;
    private readonly string[] _placeholders;
    private readonly Regex _anyPlaceholder;

    public CommandTemplate(string[] words, IReadOnlyList<NamedVariable> variables)
    {
        Check.That(words.Length > 0, null, $"There is no program to run: put it after --, as in '-- ./simulate {{{variables[0].Name}}}'.");
        Check.That(!words[0].StartsWith('-'), null, $"'{words[0]}' is not a known option.");
        _words = words;
        _variables = variables;
        _placeholders = [.. variables.Select(variable => $"{{{variable.Name}}}")];
        _anyPlaceholder = new Regex(string.Join("|", _placeholders.Select(Regex.Escape)));
        if (!_anyPlaceholder.IsMatch(words[0]))
        {
            _ = Locate(words[0]);
        }
    }

    /// <summary>The placeholders that appear nowhere.</summary>
    public string[] Unused => [.. _placeholders.Where(placeholder => !_words.Any(word => word.Contains(placeholder, StringComparison.Ordinal)))];

    /// <summary>Each word stays one argument, and a value is never searched for placeholders.</summary>
    public ProcessStartInfo For(double[] point)
    {
        string ValueOf(Match match)
        {
            int j = Array.IndexOf(_placeholders, match.Value);
            return _variables[j].Format(point[j]);
        }

        string[] words = [.. _words.Select(word => _anyPlaceholder.Replace(word, ValueOf))];
        return new ProcessStartInfo(Locate(words[0]), words[1..]);
    }

    /// <summary>Finds a program as a shell does. Left to itself, .NET would first look beside this tool and in the current folder.</summary>
    private static string Locate(string program)
    {
        if (OperatingSystem.IsWindows())
        {
            return program;
        }

        if (program.Contains('/', StringComparison.Ordinal))
        {
            Check.That(File.Exists(program), null, $"There is no program '{program}'.");
            Check.That(IsExecutable(program), null, $"'{program}' is not executable: chmod +x makes it so.");
            return Path.GetFullPath(program);
        }

        string[] folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        string? found = folders.Select(folder => Path.Combine(folder, program)).FirstOrDefault(IsExecutable);
        Check.That(found is not null, null, $"There is no program '{program}' on the PATH. One in this folder is './{program}', and its arguments are separate words.");
        return Path.GetFullPath(found);
    }

    private static bool IsExecutable(string path)
    {
        const UnixFileMode anyExecute = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
        return File.Exists(path) && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & anyExecute) != 0);
    }
}
