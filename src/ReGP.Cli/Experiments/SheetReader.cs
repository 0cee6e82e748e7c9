using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using ReGP.Numerics;

namespace ReGP.Cli.Experiments;

/// <summary>Reads a file of experiments for a search. What the user has not said of its variables is taken from its rows.</summary>
internal static class SheetReader
{
    public static Sheet Read(TableSource source, NamedColumns named, Variable[] bounds)
    {
        Check.That(bounds.Length == 0 || named.Variables.Length == 0, null, $"Give --bounds or --var, not both.");
        Table table = (source with { Expected = named.VariableNames }).Read();
        var layout = Layout.Choose(table, named, source.Note);
        if (bounds.Length > 0)
        {
            return new Sheet(table, layout, ByPosition(table, layout, bounds), source.Note);
        }

        Check.That(table.Rows.Count > 0 || named.Variables.Length > 0, null, $"The file has no rows yet, so give each variable with --var: {VariableText.Forms}.");
        var sheet = new Sheet(table, named.Variables.Length + named.Inputs.Length > 0 ? layout : WithoutRunNumber(table, layout, source.Note), named.Variables, source.Note);
        string[] spanned = [.. sheet.Variables.Where((_, j) => named.Variables.ElementAtOrDefault(j)?.Declared is null).Select(Describe)];
        if (spanned.Length > 0)
        {
            source.Note($"The search keeps to what the file shows: {string.Join("; ", spanned)}. --var gives other ranges, steps or lists.");
        }

        return sheet;
    }

    private static VariableText[] ByPosition(Table table, Layout layout, Variable[] bounds)
    {
        foreach (int column in layout.Inputs.Where(table.IsCategory))
        {
            throw new ArgumentException($"--bounds cannot describe the category in {table.Describe(column)}: name each variable instead, as in --var '{table.NameOf(column)}=A,B'.");
        }

        string values = string.Join(" and ", layout.Outputs.Select(table.Describe));
        Check.That(layout.Inputs.Length == bounds.Length, null, $"--bounds gives {bounds.Length} bounds, and the file has {layout.Inputs.Length} input columns beside the values in {values}.");
        return [.. layout.Inputs.Select(table.NameOf).Select((name, j) => new VariableText(name, new NamedVariable(name, bounds[j], [])))];
    }

    private static Layout WithoutRunNumber(Table table, Layout layout, Action<string> note)
    {
        if (layout.RunNumber(table) is not int column)
        {
            return layout;
        }

        note($"{table.Describe(column).Capitalized()} only counts the rows, and is left out. If it is a variable, name the variables with --var.");
        return layout with { Inputs = [.. layout.Inputs.Except([column])] };
    }

    private static string Describe(NamedVariable variable) =>
        variable.IsCategory ? $"{variable.Labels.Count} choice(s) of {variable.Name}" : $"{variable.Name}={Terminal.Exact(new Interval(variable.Variable.Lower, variable.Variable.Upper))}";
}
