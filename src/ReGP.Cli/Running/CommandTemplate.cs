using System.Diagnostics;
using ReGP.Cli.Definitions;
using ReGP.Numerics;

namespace ReGP.Cli.Running;

/// <summary>The user's program and its arguments, with their placeholders.</summary>
internal sealed class CommandTemplate
{
    private readonly string[] _words;
    private readonly string _directory;
    private readonly Placeholders _placeholders;

    public CommandTemplate(ProgramLine line, Placeholders placeholders)
    {
        (_words, _directory) = line;
        _placeholders = placeholders;
        Check.That(!_words[0].StartsWith('-'), null, $"'{_words[0]}' is not a known option.");
        Check.That(Directory.Exists(_directory), null, $"The command is to start in '{_directory}', and there is no such folder.");
        Array.ForEach(_words, placeholders.CheckLosesNothing);
        if (!placeholders.AreIn(_words[0]))
        {
            CheckArguments(Executables.Locate(_words[0], _directory));
        }
    }

    /// <summary>The arguments that name a file from where the command was given.</summary>
    public IEnumerable<string> RelativePaths => _words[1..].Where(word => !Path.IsPathRooted(word) && File.Exists(Path.Combine(_directory, word)));

    /// <param name="job">The run.</param>
    /// <param name="folder">Its own folder, if it has one.</param>
    public ProcessStartInfo For(Job job, string? folder)
    {
        string program = Executables.Locate(_placeholders.Fill(_words[0], job) ?? "", _directory);
        ProcessStartInfo start = BatchFile.Is(program) ? BatchFile.Start(program, Arguments(job)) : new(program, Arguments(job));
        start.WorkingDirectory = folder ?? _directory;
        return start;
    }

    /// <summary>Throws if some run would have an argument that the program cannot be given.</summary>
    private void CheckArguments(string program)
    {
        if (BatchFile.Is(program))
        {
            Array.ForEach([program, .. _words[1..].SelectMany(_placeholders.PiecesOf)], BatchFile.CheckCanTake);
        }
    }

    /// <summary>
    /// Each word stays one argument. One that has an absent variable is left out, and so is the option before it in <c>--degree {degree}</c>.
    /// An empty choice that stands by itself is left out alone.
    /// </summary>
    private IEnumerable<string> Arguments(Job job)
    {
        string?[] filled = [.. _words.Select(word => _placeholders.Fill(word, job))];
        bool IsEmptyChoice(int i) => filled[i] is "" && _placeholders.IsBare(_words[i]);
        bool IsOption(int i) => _words[i] is ['-', _, ..] and not "--" && !_words[i].Contains('=', StringComparison.Ordinal) && !_placeholders.AreIn(_words[i]);
        bool LacksItsValue(int i) => IsOption(i) && i + 1 < _words.Length && filled[i + 1] is null && _placeholders.IsBare(_words[i + 1]);

        return filled.Where((_, i) => i > 0 && !IsEmptyChoice(i) && !LacksItsValue(i)).OfType<string>();
    }
}
