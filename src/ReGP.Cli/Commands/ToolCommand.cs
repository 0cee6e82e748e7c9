using System.CommandLine;
using System.Globalization;
using ReGP.Numerics;

namespace ReGP.Cli.Commands;

/// <summary>A subcommand, with an example for its help, and the parsing that all of them share.</summary>
internal abstract class ToolCommand : Command
{
    private readonly Option<bool> _json = new("--json") { Description = "Print the result as one JSON object." };

    protected ToolCommand(string name, string description, string example)
        : base(name, description)
    {
        Example = example;
        Options.Add(_json);
        SetAction(parsed => Execute(parsed, new Terminal(parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error), parsed.GetValue(_json)));
    }

    public string Example { get; }

    /// <summary>A number, <c>inf</c> or <c>-inf</c>.</summary>
    public static double Number(string text) => text.Trim().ToUpperInvariant() switch
    {
        "INF" or "+INF" => double.PositiveInfinity,
        "-INF" => double.NegativeInfinity,
        _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && !double.IsNaN(value) ? value : throw new FormatException($"'{text}' is not a number."),
    };

    public static Func<string, int> Whole(int least, int most) => text =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most ? value : throw new FormatException($"'{text}' is not a whole number from {least} to {most}.");

    public static double NotNegative(string text) => Number(text) is >= 0 and <= double.MaxValue and double value ? value : throw new FormatException($"'{text}' must be finite and not negative.");

    /// <summary>Seconds, or a number with s, m or h.</summary>
    public static TimeSpan Duration(string text)
    {
        const double longest = 4e6;
        double seconds = text switch
        {
            [.. string hours, 'h'] => 3600 * Number(hours),
            [.. string minutes, 'm'] => 60 * Number(minutes),
            _ => Number(text.TrimEnd('s')),
        };
        return seconds is > 0 and <= longest ? TimeSpan.FromSeconds(seconds) : throw new FormatException($"'{text}' must be positive, and at most {longest} seconds.");
    }

    public static Interval Range(string text) => text.Split(':') is [string lower, string upper] ? new(Number(lower), Number(upper)) : throw new FormatException($"'{text}' is not of the form LO:HI.");

    public static Func<string, T[]> ListOf<T>(Func<string, T> item) => text => [.. text.Split(',', StringSplitOptions.TrimEntries).Select(item)];

    public static T Choice<T>(string text)
        where T : struct, Enum => Enum.GetValues<T>().Where(value => Terminal.Name(value).Equals(text, StringComparison.OrdinalIgnoreCase)).Cast<T?>().FirstOrDefault()
            ?? throw new FormatException($"'{text}' is not one of {Choices<T>()}.");

    /// <summary>Reads an option's value, and puts its name before any complaint.</summary>
    public static T Naming<T>(string option, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            throw new ArgumentException($"{option}: {Check.Cause(error)}", error);
        }
    }

    /// <summary>Adds an option, and returns the way to read it. A value that does not parse is an error that names the option.</summary>
    public Func<ParseResult, T> Add<T>(string name, string placeholder, string description, Func<string, T> parse, T fallback)
    {
        var option = new Option<string>(name) { Description = description, HelpName = placeholder };
        Options.Add(option);
        return parsed => Naming(name, () => parsed.GetValue(option) is string text ? parse(text) : fallback);
    }

    /// <summary>The same for an option that may be given any number of times.</summary>
    public Func<ParseResult, T[]> AddMany<T>(string name, string placeholder, string description, Func<string, T> parse)
    {
        var option = new Option<string[]>(name) { Description = description, HelpName = placeholder };
        Options.Add(option);
        return parsed => Naming<T[]>(name, () => [.. (parsed.GetValue(option) ?? []).Select(parse)]);
    }

    /// <summary>Adds an option whose default is the enumeration's first value.</summary>
    public Func<ParseResult, T> AddChoice<T>(string name, string description)
        where T : struct, Enum => Add(name, Choices<T>(), $"{description} Default: {Terminal.Name(default(T))}.", Choice<T>, default);

    public Func<ParseResult, bool> AddFlag(string name, string description)
    {
        var option = new Option<bool>(name) { Description = description };
        Options.Add(option);
        return parsed => parsed.GetValue(option);
    }

    public Func<ParseResult, string> AddArgument(string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        Arguments.Add(argument);
        return parsed => parsed.GetRequiredValue(argument);
    }

    /// <summary>Adds an option that names a file to write, and refuses one that cannot be before any work is done.</summary>
    public Func<ParseResult, string?> AddOutput(string name, string description, params string[] extensions) => Add<string?>(name, "FILE", description, path =>
    {
        Check.That(!path.StartsWith("--", StringComparison.Ordinal), null, $"It needs a file's name, and '{path}' looks like an option.");
        Check.That(!Directory.Exists(path), null, $"'{path}' is a folder.");
        Check.That(Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))), null, $"The folder of '{path}' does not exist.");
        bool hasExtension = extensions.Length == 0 || extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
        Check.That(hasExtension, null, $"'{path}' must end in {string.Join(" or ", extensions)}.");
        return path;
    }, null);

    protected static int DefaultBudget(int variables) => Math.Max(100, 20 * variables);

    /// <summary>Refuses an output that would overwrite another file of the same command, under any name.</summary>
    protected static void KeepApart(string option, string? output, string? other) => Check.That(
        output is null || other is null || !Persistence.WholeFile.AreSame(output, other), null, $"{option}: '{output}' would overwrite '{other}'.");

    protected abstract int Execute(ParseResult parsed, Terminal terminal, bool json);

    private static string Choices<T>()
        where T : struct, Enum => string.Join("|", Enum.GetValues<T>().Select(Terminal.Name));
}
