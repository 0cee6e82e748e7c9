using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using ReGP.Numerics;
using ReGP.Space;

namespace ReGP.Cli.Experiments;

/// <summary>One row of a <see cref="Sheet"/>.</summary>
/// <param name="Line">Its line in the file.</param>
/// <param name="Point">Its inputs.</param>
/// <param name="Outputs">Its results, with NaN for one that is missing. Null if it is pending.</param>
internal sealed record Trial(int Line, double[] Point, double[]? Outputs)
{
    public bool HasFailed => Outputs?.All(double.IsFinite) == false;

    /// <summary>Those of the first outputs.</summary>
    public double[] Variances { get; init; } = [];

    /// <summary>NaN if it is unknown.</summary>
    public double VarianceOf(int output) => output < Variances.Length ? Variances[output] : double.NaN;

    /// <summary>It must not be pending.</summary>
    public void TellTo(Optimizer optimizer) => optimizer.Tell(Point, Outputs, [.. Outputs!.Select((_, output) => VarianceOf(output))]);
}

/// <summary>A table, read as experiments on some variables.</summary>
internal sealed class Sheet
{
    private readonly List<Trial> _trials;

    /// <param name="table">The table.</param>
    /// <param name="layout">Its columns.</param>
    /// <param name="declared">What the user said of each input. Empty if the file must say it all.</param>
    /// <param name="note">Is told of choices that may be misspelt.</param>
    /// <param name="candidates">The list that the variables describe, if there is one.</param>
    public Sheet(Table table, Layout layout, IReadOnlyList<VariableText> declared, Action<string> note, Candidates? candidates = null)
    {
        Candidates = candidates;
        Table = table;
        Layout = layout;
        VariableText[] texts = [.. declared.Count > 0 ? declared : layout.Inputs.Select(column => new VariableText(table.NameOf(column)))];
        NamedVariable[] variables = [.. texts.Select((text, j) => layout.Inputs.Length > 0 ? Resolve(text, layout.Inputs[j]) : text.Declared!)];
        foreach (NamedVariable category in variables.Where(variable => variable.IsCategory))
        {
            NoteAlike(category, note);
        }

        var reader = new PointReader(table, variables, layout);
        double[]? OutputsOf(Row row) =>
            layout.Outputs.Any(column => CellNumber.IsPending(table.Cell(row, column))) ? null : [.. layout.Outputs.Select(column => reader.Numbers.Value(row, column))];

        double[] VariancesOf(Row row) => OutputsOf(row) is null ? [] : [.. layout.Variances.Select(column => reader.Variance(row, column))];
        double[] PointOf(Row row) => layout.Name is int name ? reader.Read(row, name, candidates!) : reader.Read(row);
        bool IsExperiment(Row row) => candidates is not { ShareTheirTable: true } || (OutputsOf(row) is not null && !IsBlank(row));

        DecimalMark = reader.Numbers.DecimalMark;
        Rows = [.. table.Rows.Where(IsExperiment)];
        _trials = [.. Rows.Select(row => new Trial(row.Line, PointOf(row), OutputsOf(row)) { Variances = VariancesOf(row) })];
        Variables = [.. variables.Select((variable, j) => texts[j].Declared is null && !variable.IsCategory ? variable with { Variable = Spanning(j, variable.Name) } : variable)];
    }

    public Table Table { get; }

    public Layout Layout { get; }

    public Candidates? Candidates { get; }

    /// <summary>Those of the table that were read as trials.</summary>
    public IReadOnlyList<Row> Rows { get; }

    public char DecimalMark { get; }

    /// <summary>A category's labels go on past its bounds, with those that only the file has.</summary>
    public IReadOnlyList<NamedVariable> Variables { get; }

    public IReadOnlyList<Trial> Trials => _trials;

    public string[] OutputNames => [.. Layout.Outputs.Select(column => Table.Header?[column] ?? "value")];

    /// <summary>The rows that repeat an earlier point with other results.</summary>
    public int ConflictingReplicates => Trials
        .Where(trial => trial is { Outputs: not null, HasFailed: false })
        .GroupBy(trial => Terminal.Exact(trial.Point), trial => Terminal.Exact(trial.Outputs!))
        .Sum(results => results.Distinct().Count() - 1);

    /// <summary>The names of the cells of a point. A candidate's own name comes first.</summary>
    public IEnumerable<string> PointHeader => Variables.Select(variable => variable.Name).Prepend(Candidates?.NameColumn).OfType<string>();

    /// <summary>Null unless there are candidates with names.</summary>
    public string? NameOf(double[] point) => Candidates?.NameColumn is null ? null : Candidates.NameOf(point);

    public IEnumerable<string> CellsOf(double[] point) => NameOf(point) is string name ? Variables.ToCells(point).Prepend(CellText.GuardName(name)) : Variables.ToCells(point);

    public string Describe(double[] point, bool isShort = false) =>
        NameOf(point) is { Length: > 0 } name ? $"{Candidates!.NameColumn}={name}" : Variables.Describe(point, isShort);

    /// <summary>Whether a row has nothing under any output.</summary>
    public bool IsBlank(Row row) => Layout.Outputs.All(column => Table.Cell(row, column).Length == 0);

    /// <summary>Takes a row that was added to the file after it was read.</summary>
    public void Add(Trial trial) => _trials.Add(trial);

    /// <summary>An optimizer that has been told every row. Those outside the bounds only inform its models.</summary>
    public Optimizer NewOptimizer(OptimizerOptions options, Action<string> note)
    {
        Interval[] data = [.. Enumerable.Range(0, Variables.Count).Select(j => DataBounds(j, note))];
        var optimizer = new Optimizer([.. Variables.Select(variable => variable.Variable)], options with { DataBounds = data, CandidateList = Candidates?.List });
        foreach (Trial trial in Trials)
        {
            if (trial.Outputs is null)
            {
                optimizer.AddPending(trial.Point);
            }
            else
            {
                trial.TellTo(optimizer);
            }
        }

        return optimizer;
    }

    /// <summary>They are not merged, since case tells some names apart, such as those of chemicals.</summary>
    private static void NoteAlike(NamedVariable category, Action<string> note)
    {
        static string Folded(string label) => label.Normalize(System.Text.NormalizationForm.FormKC).TrimEnd('.').ToUpperInvariant();

        foreach (IEnumerable<string> alike in category.Labels.GroupBy(Folded).Where(group => group.Count() > 1))
        {
            note($"{Names.Quote(alike)} count as different choices of '{category.Name}'. If they are one, spell them alike.");
        }
    }

    /// <summary>The bounds of a number that was not declared are left open until its cells have been read.</summary>
    private NamedVariable Resolve(VariableText text, int column)
    {
        if (text.Declared is NamedVariable declared)
        {
            return declared.IsCategory ? declared with { Labels = [.. declared.Labels, .. Table.Labels(column).Where(label => declared.ChoiceOf(label) is null)] } : declared;
        }

        if (!text.IsCategory && !Table.IsText(column))
        {
            return new NamedVariable(text.Name, default, []);
        }

        string[] labels = Table.Labels(column);
        Check.That(labels.Length > 0, null, $"The file shows no choice of '{text.Name}' yet: list them, as in --var '{text.Name}=A,B'.");
        Check.That(
            text.IsCategory || !Table.HasUnits(column),
            null,
            $"The value '{labels[0]}' in {Table.Describe(Table.Rows[0], column)} is not a number: remove its unit or, for a category, pass --var '{text.Name}:category'.");
        return NamedVariable.Category(text.Name, labels);
    }

    private Variable Spanning(int variable, string name)
    {
        Check.That(Trials.Count > 0, null, $"There are no observations to show the range of '{name}'.");
        return new Variable(Trials.Min(trial => trial.Point[variable]), Trials.Max(trial => trial.Point[variable]));
    }

    private Interval DataBounds(int index, Action<string> note)
    {
        (string name, Variable variable, _) = Variables[index];
        var scale = Scale.Of(variable);
        Trial[] outside = [.. Trials.Where(trial => !scale.CanTake(trial.Point[index]))];
        double[] values = [.. outside.Select(trial => trial.Point[index]).Distinct()];
        if (outside.Length > 0)
        {
            string limits = values.All(value => variable.Clamp(value) != value) ? "bounds" : "values";
            note($"Row(s) {Names.List(outside.Select(trial => trial.Line))} lie outside the {limits} of '{name}', with {Names.List(values.Select(Variables[index].Format))}. "
                + "They inform the model, and cannot be the best.");
        }

        return new Interval(values.Append(variable.Lower).Min(), values.Append(variable.Upper).Max());
    }
}
