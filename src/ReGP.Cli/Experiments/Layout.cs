using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using ReGP.Numerics;

namespace ReGP.Cli.Experiments;

/// <summary>The columns that the user named. What is empty is left to the file.</summary>
/// <param name="Variables">Inputs, by name alone.</param>
/// <param name="Inputs">Inputs, by name or number.</param>
/// <param name="Objectives">Objectives, by name or number.</param>
/// <param name="Constraints">Constrained quantities, likewise.</param>
internal sealed record NamedColumns(VariableText[] Variables, string[] Inputs, string[] Objectives, string[] Constraints)
{
    public IReadOnlyList<string> VariableNames => [.. Variables.Select(variable => variable.Name)];

    /// <summary>The variances of the first outputs, by name or number.</summary>
    public string[] Variances { get; init; } = [];

    /// <summary>The list that the variables describe, if there is one.</summary>
    public Candidates? Candidates { get; init; }

    /// <summary>The texts that a point may have: the choices that were given, and the names of the candidates.</summary>
    public IEnumerable<string> Labels => Variables.SelectMany(variable => variable.Declared?.Labels ?? []).Concat(Candidates?.List.Names ?? []);
}

/// <summary>A table's input columns, and its output columns with the objectives first.</summary>
internal sealed record Layout(int[] Inputs, int[] Outputs)
{
    /// <summary>The columns that hold the variances of the first outputs.</summary>
    public int[] Variances { get; init; } = [];

    /// <summary>The column that names each row's candidate. With one, there need be no columns of inputs.</summary>
    public int? Name { get; init; }

    public static Layout Choose(Table table, NamedColumns named, Action<string> note)
    {
        int[] Find(IEnumerable<string> names) => [.. names.Select(name => table.Find(name, allowNumber: true))];
        bool Has(string name) => Names.Matches(table.Header ?? [], name).Length > 0;

        bool byName = named.Variables.Length > 0 && table.Header is not null;
        int? nameColumn = named.Candidates?.NameColumn is string title && Has(title) ? table.Find(title, allowNumber: false) : null;
        bool hasOnlyNames = nameColumn is not null && !named.VariableNames.All(Has);
        IEnumerable<string> variables = hasOnlyNames ? [] : named.VariableNames;
        int[] chosen = byName ? [.. variables.Select(name => table.Find(name, allowNumber: false))] : Find(named.Inputs);
        int[] limited = Find(named.Constraints);
        int[] objectives = Find(named.Objectives);
        int[] variances = Find(named.Variances);
        if (objectives.Length == 0)
        {
            int[] free = [.. Enumerable.Range(0, table.Width).Except(limited).Except(variances).Where(column => column != nameColumn)];
            objectives = [byName ? ValuesBesideVariables(table, [.. free.Except(chosen)]) : free.LastOrDefault(column => !table.IsWords(column), free.LastOrDefault())];
        }

        int[] outputs = [.. objectives, .. limited];
        int[] inputs = chosen.Length > 0 || hasOnlyNames ? chosen : OtherColumns(table, [.. outputs, .. variances], note);
        Check.That(objectives.Distinct().Count() == objectives.Length, null, $"--objective repeats a column.");
        var layout = new Layout(inputs, outputs) { Variances = variances, Name = nameColumn };
        layout.Validate(table);
        Check.That(
            named.Variables.Length == 0 || hasOnlyNames || named.Variables.Length == inputs.Length,
            null,
            $"The file has no header, so its {inputs.Length} input columns must match the {named.Variables.Length} variables in order.");
        return layout;
    }

    /// <summary>An input that only counts the rows, unless there is no other.</summary>
    public int? RunNumber(Table table) => Inputs.Length > 1 ? Inputs.Where(table.NumbersRuns).Cast<int?>().FirstOrDefault() : null;

    /// <summary>The columns that could hold the one objective, had the user not named it.</summary>
    public int[] PossibleObjectives(Table table)
    {
        int[] free = [.. Enumerable.Range(0, table.Width).Except([.. Inputs, .. Outputs[1..], .. Variances])];
        return [.. free.Where(column => column != Name && table.HasResults(column) && !IsLeadingCount(table, column))];
    }

    private static bool IsLeadingCount(Table table, int column) => column == 0 && (table.CountsUp(column) || table.NumbersRuns(column));

    /// <summary>The last column that has results, and is no run number. Before any result, it is the last that is not text.</summary>
    private static int ValuesBesideVariables(Table table, int[] columns)
    {
        Check.That(columns.Length > 0, null, $"The file has no column for the values beside the variables.");
        int[] numeric = [.. columns.Where(column => !table.IsText(column))];
        int[] results = [.. numeric.Where(column => table.HasResults(column) && !IsLeadingCount(table, column))];
        return columns.Concat(numeric).Concat(results).Last();
    }

    private static int[] OtherColumns(Table table, int[] outputs, Action<string> note)
    {
        int[] others = [.. Enumerable.Range(0, table.Width).Except(outputs)];

        // Where the inputs come first, text after the outputs is a comment on them, however often it repeats.
        bool IsComment(int column) => column > outputs.Max() && others[0] < outputs.Min() && others.All(other => other < outputs.Max() || table.IsText(other));
        bool IsInput(int column) => !table.IsText(column) || ((table.IsCategory(column) || table.HasUnits(column)) && !IsComment(column));

        int[] remarks = [.. others.Where(column => !IsInput(column))];
        foreach (int column in remarks)
        {
            note($"The text in {table.Describe(column)} is taken for remarks, and left out. If it is a category, name it with --var or --inputs.");
        }

        return [.. others.Except(remarks)];
    }

    private void Validate(Table table)
    {
        foreach (int column in Outputs)
        {
            bool onlyText = table.Rows.Count > 1 && table.IsText(column) && !table.Cells(column).Any(CellNumber.IsResult);
            Check.That(!onlyText, null, $"There is no number from {table.Describe(table.Rows[0], column)} down: choose the columns with --inputs and --value.");
        }

        Check.That(Variances.Length <= Outputs.Length, null, $"--noise-column is given {Variances.Length} times, and there are {Outputs.Length} output(s).");
        Check.That(!Variances.Intersect([.. Inputs, .. Outputs]).Any(), null, $"--noise-column names a column of inputs or of values.");
        Check.That(Inputs.Length > 0 || Name is not null, null, $"The file needs at least one column of inputs and one of values.");
        Check.That(Inputs.Distinct().Count() == Inputs.Length && !Inputs.Intersect(Outputs).Any(), null, $"--inputs or --var repeats a column, or includes the column of values.");
        foreach (int column in table.Header is null ? [] : Inputs)
        {
            Check.That(table.NameOf(column).Length > 0, null, $"The header has no name for {table.Describe(column)}: name it, or leave it out with --inputs.");

            // Refuses a name that two columns share.
            _ = table.Find(table.NameOf(column), allowNumber: false);
        }
    }
}
