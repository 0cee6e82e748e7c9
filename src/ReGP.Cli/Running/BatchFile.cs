using System.Diagnostics;
using ReGP.Numerics;

namespace ReGP.Cli.Running;

/// <summary>Windows runs a .bat or .cmd file through cmd.exe, which reads its arguments as a script. Here they are quoted so that they stay text.</summary>
internal static class BatchFile
{
    /// <summary>What cmd.exe obeys even between quotes.</summary>
    private const string Obeyed = "\"%\r\n";

    /// <summary>What needs no quotes, beside letters and digits.</summary>
    private const string Plain = @"-+_.:/\";

    /// <summary>No AutoRun commands, no expansion of !name!, and the command is all that stands between the outer quotes.</summary>
    private const string Switches = "/d /v:off /s /c";

    public static bool Is(string program) => OperatingSystem.IsWindows() && Path.GetExtension(program).ToUpperInvariant() is ".BAT" or ".CMD";

    /// <summary>Throws if no quotes would keep a text what it is.</summary>
    public static void CheckCanTake(string text) => Check.That(
        !text.AsSpan().ContainsAny(Obeyed),
        null,
        $"A batch file cannot be given {Terminal.Quoted(text)}, since cmd.exe would obey its %, \" or line break. Pass it in a --template, or start the program itself.");

    public static ProcessStartInfo Start(string path, IEnumerable<string> arguments) =>
        new(Path.Combine(Environment.SystemDirectory, "cmd.exe"), $"{Switches} \"{string.Join(" ", arguments.Prepend(path).Select(Quoted))}\"");

    /// <summary>Backslashes at the end are doubled, or a program that the word is passed on to would take the closing quote for text.</summary>
    private static string Quoted(string word)
    {
        CheckCanTake(word);
        bool isPlain = word.Length > 0 && word.All(letter => char.IsLetterOrDigit(letter) || Plain.Contains(letter, StringComparison.Ordinal));
        string lastBackslashes = word[word.TrimEnd('\\').Length..];
        return isPlain ? word : $"\"{word}{lastBackslashes}\"";
    }
}
