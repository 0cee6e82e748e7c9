using System.CommandLine;
using System.Globalization;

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
            throw new ArgumentException($"{option}: {Numerics.Check.Cause(error)}", error);
        }
    }

    /// <summary>Adds an option, and returns the way to read it. A value that does not parse is an error that names the option.</summary>
    public Func<ParseResult, T> Add<T>(string name, string placeholder, string description, Func<string, T> parse, T fallback, bool required = false)
    {
        var option = new Option<string>(name) { Description = description, HelpName = placeholder, Required = required };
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
        Directory.Exists(path) ? throw new FormatException($"'{path}' is a folder.")
        : !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) ? throw new FormatException($"The folder of '{path}' does not exist.")
        : extensions.Length > 0 && !extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) ? throw new FormatException($"'{path}' must end in {string.Join(" or ", extensions)}.")
        : path, null);

    protected abstract int Execute(ParseResult parsed, Terminal terminal, bool json);

    private static string Choices<T>()
        where T : struct, Enum => string.Join("|", Enum.GetValues<T>().Select(Terminal.Name));
}
