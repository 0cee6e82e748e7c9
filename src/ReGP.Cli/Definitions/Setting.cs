using System.Text.RegularExpressions;
using ReGP.Cli.Commands;
using ReGP.Cli.Variables;
using ReGP.Persistence;

namespace ReGP.Cli.Definitions;

/// <summary>One use of a flag, whether it was typed or read from a file.</summary>
/// <param name="Key">The flag, without its dashes.</param>
/// <param name="Value">Its text. That of a flag that takes none is <see cref="On"/> or <see cref="Off"/>.</param>
internal sealed partial record Setting(string Key, string Value)
{
    public const string On = "true", Off = "false";

    /// <summary>What it speaks of, such as one variable. Of two settings with the same key and subject, one replaces the other.</summary>
    public string Subject => Key switch
    {
        Keys.Variable => VariableText.NameIn(Value),
        Keys.Objective => OutputOptions.Objective(Value).Name,
        Keys.Constraint => Value[..Math.Max(0, Value.LastIndexOf('='))].Trim(),
        Keys.Linear => Limit().Replace(string.Concat(Value.Split()), ""),
        Keys.NoiseColumn => Value,
        Keys.Template => WholeFile.Folded(Path.GetFileName(Value)),
        _ => Keys.SeparatorOf(Key) is char separator ? Value.Split(separator)[0].Trim() : "",
    };

    /// <summary>Whether it only names a variable or an objective, and leaves the rest to be said elsewhere.</summary>
    public bool IsBareName => Key is Keys.Variable or Keys.Objective && Subject == Value.Trim();

    /// <summary>In one word, so that a value that looks like a flag is not taken for one.</summary>
    public string[] Arguments => Value.Length > 0 ? [$"--{Key}={Value}"] : [$"--{Key}", ""];

    public bool SaysTheSameAs(Setting other) => Key == other.Key && Plain == other.Plain;

    private string Plain => Keys.IsPath(Key) && Value.Length > 0 ? WholeFile.Folded(Path.GetFullPath(Value)) : Value;

    public override string ToString() => Value == On ? $"--{Key}" : $"--{Key} {Terminal.Quoted(Value)}";

    /// <summary>The number at the end of a relation.</summary>
    [GeneratedRegex("(?<==)[-+0-9.eE]+$")]
    private static partial Regex Limit();
}
