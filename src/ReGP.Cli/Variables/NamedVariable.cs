using System.Globalization;
using System.Text.Json;
using ReGP.Cli.Tables;

namespace ReGP.Cli.Variables;

/// <summary>A variable as its user speaks of it.</summary>
/// <param name="Name">Its name, which is also its column's.</param>
/// <param name="Variable">What the library searches.</param>
/// <param name="Labels">The choices of a category, or the numbers of a list as they were spelt, in the order of their values.</param>
internal sealed record NamedVariable(string Name, Variable Variable, IReadOnlyList<string> Labels)
{
    public bool IsCategory => Variable.Kind == VariableKind.Category;

    /// <summary>Whether it exists only for some values of another. Where it is absent, it is NaN.</summary>
    public bool IsConditional => Variable.Parent is not null;

    /// <summary>Whether a point may have no text for it.</summary>
    public bool MayBeEmpty => IsConditional || Labels.Contains("");

    public static NamedVariable Category(string name, IReadOnlyList<string> labels) => new(name, new Variable(0, labels.Count - 1, VariableKind.Category), labels);

    /// <summary>The number of a choice, in any case if that is unambiguous. Null if there is none.</summary>
    public int? ChoiceOf(string label) => Names.Matches(Labels, label) is [int only] ? only : null;

    /// <summary>Only the values of the variables before it are read, of which the absent ones must be NaN.</summary>
    public bool ExistsAt(double[] point) => Variable.Parent is not int parent || Variable.ParentValues.Contains(point[parent]);

    /// <summary>Whether two values are the same, but for a rounding by some share of the range.</summary>
    public bool Matches(double value, double other, double rounding)
    {
        double range = Variable.IsLogScaled ? value : Variable.Upper - Variable.Lower;
        return value.Equals(other) || (!Variable.IsWhole && Math.Abs(value - other) <= rounding * range);
    }

    /// <summary>A value as a program or a person is given it. A whole number has no exponent, and an absent one is empty.</summary>
    public string Format(double value)
    {
        if (double.IsNaN(value))
        {
            return "";
        }

        int place = IsCategory ? (int)value : Variable.Values.IndexOf(value);
        if (place >= 0)
        {
            return Labels[place];
        }

        return Variable.IsWhole ? value.ToString("F0", CultureInfo.InvariantCulture) : Terminal.Exact(value);
    }

    public string ToCell(double value, char decimalMark = '.') => IsCategory ? CellText.Guard(Format(value)) : Format(value).Replace('.', decimalMark);

    public void Write(Utf8JsonWriter json, double value)
    {
        if (double.IsNaN(value))
        {
            json.WriteNullValue();
        }
        else if (IsCategory)
        {
            json.WriteStringValue(Format(value));
        }
        else
        {
            json.WriteNumberValue(value);
        }
    }
}

/// <summary>Whole points, by name.</summary>
internal static class NamedPoints
{
    public static string Describe(this IEnumerable<NamedVariable> variables, double[] point, bool isShort = false)
    {
        string Text(NamedVariable variable, double value) =>
            isShort && variable.Variable.Kind is VariableKind.Continuous or VariableKind.Log ? Terminal.Short(value) : variable.Format(value);

        return string.Join(" ", variables.Select((variable, j) => $"{variable.Name}={Text(variable, point[j])}").Where((_, j) => !double.IsNaN(point[j])));
    }

    public static IEnumerable<string> ToCells(this IEnumerable<NamedVariable> variables, double[] point) => variables.Select((variable, j) => variable.ToCell(point[j]));

    public static void WriteObject(this IReadOnlyList<NamedVariable> variables, Utf8JsonWriter json, double[] point)
    {
        json.WriteStartObject();
        for (int j = 0; j < variables.Count; j++)
        {
            json.WritePropertyName(variables[j].Name);
            variables[j].Write(json, point[j]);
        }

        json.WriteEndObject();
    }

    public static void WriteArray(this IReadOnlyList<NamedVariable> variables, Utf8JsonWriter json, double[] point)
    {
        json.WriteStartArray();
        for (int j = 0; j < variables.Count; j++)
        {
            variables[j].Write(json, point[j]);
        }

        json.WriteEndArray();
    }
}
