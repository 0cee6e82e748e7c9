using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using ReGP.Numerics;
using ReGP.Persistence;
using Tomlyn;
using Tomlyn.Model;
using static ReGP.Cli.Commands.ToolCommand;

namespace ReGP.Cli.Definitions;

/// <summary>What a flag takes.</summary>
internal enum Arity
{
    Nothing,
    One,
    Many,
}

/// <summary>A problem in TOML. Each key is a flag, and a path starts from the file's own folder.</summary>
internal sealed class ProblemFile(IReadOnlyDictionary<string, Arity> flags, Action<string> note)
{
    private const string FormatName = "regp-problem";
    private const long FormatVersion = 1;

    public static string TextOf(string path) =>
        File.Exists(path) ? Naming($"'{path}'", () => TextDecoder.Decode(WholeFile.Read(path), null, _ => { }).Text) : throw new FileNotFoundException($"There is no file '{path}'.");

    /// <summary>The text of a file that is to be at a path.</summary>
    public string Write(Definition definition, string path)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string Relative(string other) => Path.GetRelativePath(folder, other).Replace(Path.DirectorySeparatorChar, '/');

        var table = new TomlTable { [Keys.Format] = FormatName, [Keys.FormatVersion] = FormatVersion };
        if (definition.Command is ProgramLine command)
        {
            table[Keys.Command] = ArrayOf(command.Words);
            table[Keys.Directory] = Relative(command.Directory);
        }

        foreach (IGrouping<string, Setting> settings in definition.Settings.GroupBy(setting => setting.Key))
        {
            string[] values = [.. settings.Select(setting => Keys.IsPath(setting.Key) ? Relative(setting.Value) : setting.Value)];
            table[settings.Key] = flags[settings.Key] switch
            {
                Arity.Nothing => values[0] == Setting.On,
                Arity.One => values[0],
                _ => ArrayOf(values),
            };
        }

        return TomlSerializer.Serialize(table);
    }

    public Definition Parse(string text, string path) => Naming($"'{path}'", () =>
    {
        TomlTable table = TableIn(text);
        string folder = Path.GetDirectoryName(path)!;
        CheckFormat(table);
        IEnumerable<Setting> SettingsOf(KeyValuePair<string, object> entry) => Naming(entry.Key, () => ValuesOf(entry.Key, entry.Value))
            .Select(value => new Setting(entry.Key, Keys.IsPath(entry.Key) ? Path.Combine(folder, value) : value));

        string directory = Path.GetFullPath(Path.Combine(folder, table.TryGetValue(Keys.Directory, out object? given) ? Scalar(given) : "."));
        ProgramLine? command = table.TryGetValue(Keys.Command, out object? words) ? new ProgramLine(Naming(Keys.Command, () => WordsOf(words)), directory) { Source = path } : null;
        return new Definition([.. table.Where(entry => HasFlag(entry.Key)).SelectMany(SettingsOf)], command);
    });

    private static bool HasFlag(string key) => key is not (Keys.Command or Keys.Directory or Keys.Format or Keys.FormatVersion or Keys.Signature);

    private static TomlArray ArrayOf(string[] texts)
    {
        TomlArray array = [.. texts];
        return array;
    }

    private static TomlTable TableIn(string text)
    {
        try
        {
            // The serializer by itself would let a repeated key replace the first.
            _ = Tomlyn.Parsing.SyntaxParser.ParseStrict(text);
            return TomlSerializer.Deserialize<TomlTable>(text)!;
        }
        catch (TomlException error)
        {
            string cause = error.Diagnostics.Count > 0 ? error.Diagnostics[0].Message : error.Message;
            throw new FormatException($"Line {error.Line} is not TOML, in which text and ranges need quotes: {cause}", error);
        }
    }

    private static void CheckFormat(TomlTable table)
    {
        Check.That(!table.TryGetValue(Keys.Format, out object? name) || name is FormatName, null, $"Its format is '{name}', and not '{FormatName}'.");
        Check.That(
            !table.TryGetValue(Keys.FormatVersion, out object? version) || version is FormatVersion,
            null,
            $"It has format version {version}, and this release reads version {FormatVersion}.");
    }

    private static string[] WordsOf(object value) => value is TomlArray { Count: > 0 } words
        ? [.. words.Select(Scalar)]
        : throw new FormatException("No shell splits it, so write a list of words, such as [\"./simulate\", \"--gain\", \"{gain}\"].");

    private static string Scalar(object? value) => value switch
    {
        string text => text,
        long whole => whole.ToString(System.Globalization.CultureInfo.InvariantCulture),
        double number => Terminal.Exact(number),
        bool isOn => isOn ? Setting.On : Setting.Off,
        _ => throw new FormatException("It takes what its flag takes, in quotes, such as \"0:10\"."),
    };

    private string[] ValuesOf(string key, object value)
    {
        Check.That(!Keys.IsFlagOnly(key), null, $"Only a flag can say this: pass --{key}.");
        Check.That(flags.ContainsKey(key), null, $"There is no such key. Keys are named as the flags are, such as var, objective and noise-variance.");
        return (flags[key], value) switch
        {
            (Arity.Nothing, not bool) => throw new FormatException("It takes true or false."),
            (Arity.Many, TomlArray items) => [.. items.Select(Scalar)],
            (Arity.Many, TomlTable named) when Keys.SeparatorOf(key) is char separator =>
                [.. named.Select(entry => Naming(entry.Key, () => $"{entry.Key}{separator}{ValueUnder(key, entry.Key, entry.Value)}"))],
            (Arity.One, TomlArray items) when key is "reference" or "inputs" or "bounds" => [string.Join(",", items.Select(Scalar))],
            _ => [Scalar(value)],
        };
    }

    /// <summary>Whether an entry among the variables is such as budget = 40, added at the end of the file. A variable may still be named time or nu.</summary>
    private bool IsStrayKey(string name, object value) => name is Keys.Command or Keys.Objective or Keys.Constraint or Keys.Linear
        || (flags.ContainsKey(name) && value is not TomlArray && !Scalar(value).AsSpan().ContainsAny(":,"));

    /// <summary>What follows a name in a table, where a variable may have a list of numbers or of choices.</summary>
    private string ValueUnder(string key, string name, object value)
    {
        Check.That(key != Keys.Variable || !IsStrayKey(name, value), null, $"It stands under [{key}], so it would be a variable: move it above the first table. If it is one, put its value in [ ].");
        if (key != Keys.Variable || value is not TomlArray items)
        {
            return Scalar(value);
        }

        string[] texts = [.. items.Select(Scalar)];
        if (!items.All(item => item is long or double))
        {
            return VariableText.Choices(texts);
        }

        if (texts is [string first, string second])
        {
            note($"'{name}' is either {first} or {second}. For the range between them, write \"{first}:{second}\".");
        }

        return string.Join(",", texts);
    }
}
