using ReGP.Cli.Tables;
using ReGP.Numerics;
using ReGP.Space;
using static ReGP.Cli.Commands.ToolCommand;

namespace ReGP.Cli.Variables;

/// <summary>One <c>--when</c>: a variable that exists only where an earlier one has one of some values.</summary>
internal sealed record ConditionText(string Name, string Parent, string[] Values)
{
    public const string Form = "NAME:OTHER=A,B";

    public static ConditionText Parse(string text) =>
        text.Split(':', 2, StringSplitOptions.TrimEntries) is [string name, string rest] && rest.Split('=', 2, StringSplitOptions.TrimEntries) is [string parent, string values]
            ? new ConditionText(name, parent, CsvRows.Split(values))
            : throw new FormatException($"'{text}' is not of the form {Form}.");

    /// <summary>The same variables, of which one now has this condition.</summary>
    public VariableText[] ApplyTo(VariableText[] variables)
    {
        (int place, NamedVariable child) = Find(variables, Name);
        (int parentPlace, NamedVariable parent) = Find(variables, Parent);
        Check.That(parentPlace < place, null, $"'{Name}' depends on '{Parent}', so '{Parent}' must be given before it.");
        Check.That(!child.IsConditional, null, $"'{Name}' has two conditions. List the values in one, or make its parent conditional.");
        Check.That(parent.Variable.Kind is not (VariableKind.Continuous or VariableKind.Log), null, $"'{Parent}' is continuous. Only choices, whole numbers and steps can decide whether '{Name}' exists.");
        NamedVariable conditional = child with { Variable = child.Variable.When(parentPlace, [.. Values.Select(value => ValueOf(parent, value))]) };
        return [.. variables.Select((variable, j) => j == place ? variable with { Declared = conditional } : variable)];
    }

    private static (int Place, NamedVariable Variable) Find(VariableText[] variables, string name) =>
        Names.Matches([.. variables.Select(variable => variable.Name)], name) is [int place] && variables[place].Declared is NamedVariable declared
            ? (place, declared)
            : throw new FormatException($"'{name}' is not a variable whose values --var gives.");

    private static double ValueOf(NamedVariable parent, string text)
    {
        double? value = parent.IsCategory ? parent.ChoiceOf(text) : Number(text);
        return value is double number && Scale.Of(parent.Variable).Nearest(number) == number ? number : throw new FormatException($"'{text}' is not a value of '{parent.Name}'.");
    }
}
