using System.Globalization;
using ReGP.Cli.Tables;
using static ReGP.Cli.Commands.ToolCommand;

namespace ReGP.Cli.Variables;

/// <summary>One <c>--var</c>: a name and its values, or a name alone, whose values a file will show.</summary>
/// <param name="Name">The name.</param>
/// <param name="Declared">The variable, if its values were given.</param>
/// <param name="IsCategory">Whether its values are choices, even if they look like numbers.</param>
internal sealed record VariableText(string Name, NamedVariable? Declared = null, bool IsCategory = false)
{
    public const string Forms = "NAME=LO:HI, with :STEP, :int, :log or :int:log if wanted; NAME=8,16,32 for a list; NAME=water,ethanol for a category";

    private const string CategoryMark = ":category";

    public static VariableText Parse(string text)
    {
        bool isCategory = text.EndsWith(CategoryMark, StringComparison.Ordinal);
        string[] parts = PartsOf(text);
        string name = NameIn(text);
        if (name.Length == 0)
        {
            throw new FormatException($"'{text}' has no name. Write {Forms}.");
        }

        return new VariableText(name, parts.Length == 1 ? null : Naming(name, () => Declare(name, parts[1], isCategory)), isCategory);
    }

    public static string NameIn(string text) => PartsOf(text)[0].Normalize();

    /// <summary>What follows the name of a category with these choices.</summary>
    public static string Choices(IEnumerable<string> choices) => CsvRows.Join(choices, Dialect.Plain with { NewLine = "" }) + CategoryMark;

    /// <summary>A range with its modifiers, as <c>--bounds</c> takes it too.</summary>
    public static Variable Range(string text) => text.Split(':', StringSplitOptions.TrimEntries) switch
    {
        [string lower, string upper] => new(Number(lower), Number(upper)),
        [string lower, string upper, "log"] => new(Number(lower), Number(upper), VariableKind.Log),
        [string lower, string upper, "int"] => new(Number(lower), Number(upper), VariableKind.Integer),
        [string lower, string upper, .. ["int", "log"] or ["log", "int"]] => new(Number(lower), Number(upper), VariableKind.LogInteger),
        [string lower, string upper, string step] when IsNumber(step) => Variable.InSteps(Number(lower), Number(upper), Number(step)),
        _ => throw new FormatException($"'{text}' is not of the form LO:HI, LO:HI:log, LO:HI:int, LO:HI:int:log or LO:HI:STEP."),
    };

    private static string[] PartsOf(string text) =>
        (text.EndsWith(CategoryMark, StringComparison.Ordinal) ? text[..^CategoryMark.Length] : text).Split('=', 2, StringSplitOptions.TrimEntries);

    private static NamedVariable Declare(string name, string values, bool isCategory)
    {
        string[] items = CsvRows.Split(values);

        // Among words, an empty one is a choice. Among numbers or ranges it is a slip.
        if (items is [""] || (items.Contains("") && !isCategory && items.All(item => item.Length == 0 || IsNumber(item.Split(':')[0]))))
        {
            throw new FormatException($"A value is empty. Write {Forms}.");
        }

        if (!isCategory && items is [string range] && range.Contains(':', StringComparison.Ordinal))
        {
            return new NamedVariable(name, Range(range), []);
        }

        if (!isCategory && items.All(IsNumber))
        {
            return new NamedVariable(name, Variable.OneOf([.. items.Select(Number)]), [.. items.OrderBy(Number)]);
        }

        // Such as 0,5:10 with a decimal comma, or 8,16:log.
        if (!isCategory && items.Any(IsNumber) && items.All(item => IsNumber(item.Split(':')[0])))
        {
            throw new FormatException($"'{values}' is neither a range nor a list of numbers. A decimal mark is a point; if these are choices, add {CategoryMark}.");
        }

        string? repeated = items.CountBy(item => item.Normalize()).FirstOrDefault(count => count.Value > 1).Key;
        return repeated is null ? NamedVariable.Category(name, items) : throw new FormatException($"The choice '{repeated}' is repeated.");
    }

    private static bool IsNumber(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value);
}
