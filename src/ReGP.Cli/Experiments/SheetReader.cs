using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using ReGP.Numerics;

namespace ReGP.Cli.Experiments;

/// <summary>Reads a file of experiments for a search. What the user has not said of its variables is taken from its rows.</summary>
internal static class SheetReader
{
    public static Sheet Read(TableSource source, NamedColumns named, Variable[] bounds, CandidateReader? list)
    {
        if (list is not null)
        {
            Check.That(bounds.Length == 0, null, $"Give --bounds or --candidate-list, not both.");
            return WithCandidates(source, named, list);
        }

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

    private static Sheet WithCandidates(TableSource source, NamedColumns named, CandidateReader list)
    {
        // A table that is also the list gets its notes when it is read as that.
        TableSource data = list.IsShared ? source with { MaxRows = Limits.MostCandidateRows, Note = _ => { } } : source;
        Table table = (data with { Expected = named.Objectives }).Read();
        Check.That(table.Header is not null, null, $"With --candidate-list, '{source.Path}' needs a header.");
        int[] taken = [.. named.VariableNames.Concat(named.Constraints).Concat(named.Variances).SelectMany(name => Names.Matches(table.Header, name))];
        int[] free = [.. Enumerable.Range(0, table.Width).Except(taken).Where(column => !table.IsWords(column))];

        // The columns may be given by their numbers here, which mean nothing in the list.
        string[] NamesOf(string[] columns) => [.. columns.Select(column => table.NameOf(table.Find(column, allowNumber: true)))];
        string[] objectives = named.Objectives.Length > 0 ? NamesOf(named.Objectives) : [.. free.TakeLast(1).Select(table.NameOf)];
        Check.That(objectives.Length > 0, null, $"'{source.Path}' has no column for the values.");
        NamedColumns spelt = named with { Objectives = objectives, Constraints = NamesOf(named.Constraints), Variances = NamesOf(named.Variances) };
        NamedColumns described = list.Read(spelt, objectives[0]);
        return new Sheet(table, Layout.Choose(table, described, source.Note), described.Variables, source.Note, described.Candidates);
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
