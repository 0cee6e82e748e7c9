using System.CommandLine;
using ReGP.Cli.Experiments;
using ReGP.Cli.Plots;
using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using ReGP.Numerics;

namespace ReGP.Cli.Commands;

internal sealed class SuggestCommand : ToolCommand
{
    private readonly Func<ParseResult, Terminal, TableSource> _table;
    private readonly Func<ParseResult, NamedOutputs, NamedColumns> _columns;
    private readonly Func<ParseResult, Variable[]> _bounds;
    private readonly Func<ParseResult, NamedOutputs> _outputs;
    private readonly Func<ParseResult, IReadOnlyList<NamedVariable>, LinearConstraint[]> _linear;
    private readonly Func<ParseResult, IReadOnlyList<NamedVariable>, PlantSettings> _plant;
    private readonly Func<ParseResult, double[]?> _reference;
    private readonly Func<ParseResult, string?> _plot;
    private readonly Func<ParseResult, int> _count;
    private readonly Func<ParseResult, int?> _budget;
    private readonly Func<ParseResult, OptimizerOptions, OptimizerOptions> _options;

    public SuggestCommand()
        : base("suggest", "Suggest the next experiments from those in a CSV file.", "regp suggest runs.csv --var temp=20:90:5 --var solvent=water,ethanol --objective yield:max --count 3")
    {
        _columns = this.AddColumns();
        _bounds = Add("--bounds", "LO:HI[:log|:int],...", "In place of --var: the range of each input, in the order of the columns.", ListOf(VariableText.Range), []);
        _count = Add("--count", "K", "The number of points. Default: 1.", Whole(1, Limits.MaxObservations), 1);
        _budget = Add<int?>("--budget", "N", "The experiments planned in all, those in the file included. Default: open.", text => Whole(1, int.MaxValue)(text), null);
        _outputs = this.AddOutputs();
        _linear = this.AddLinearConstraints();
        _plant = this.AddPlantOptions();
        _reference = this.AddReference();
        _plot = AddOutput("--plot", "Draw the front of several objectives, as PNG or SVG.", Figure.Extensions);
        _options = this.AddOptimizerOptions();
        _table = this.AddTable("DATA.csv", "One row for each experiment. An empty or NaN value is a failed run, and 'pending' is one under way.");
    }

    protected override int Execute(ParseResult parsed, Terminal terminal, bool json)
    {
        int count = _count(parsed);
        NamedOutputs outputs = _outputs(parsed);
        Check.That(_plot(parsed) is null || outputs.Objectives.Length > 1, null, $"--plot draws a front, which takes --objective twice or more.");
        TableSource source = _table(parsed, terminal) with { MaxRows = Limits.MaxObservations - count };
        KeepApart("--plot", _plot(parsed), source.Path);
        Sheet sheet = Read(source, _columns(parsed, outputs), _bounds(parsed));

        PlantSettings plant = _plant(parsed, sheet.Variables);
        var planned = new OptimizerOptions { Capacity = sheet.Trials.Count + count, Budget = _budget(parsed), LinearConstraints = _linear(parsed, sheet.Variables) };
        Optimizer optimizer = plant.HoldIn(sheet.NewOptimizer(plant.ApplyTo(outputs.ApplyTo(_options(parsed, planned))), terminal.Note));
        Standing standing = Naming("--reference", () => new Standing(optimizer, sheet.Variables, sheet.Trials, _reference(parsed)));
        NoteRows(sheet, terminal);
        if (standing.Describe() is string sentence)
        {
            terminal.Note(sentence);
        }

        foreach (string advice in standing.Advice(hasRepeats: sheet.ConflictingReplicates > 0))
        {
            terminal.Note(advice);
        }

        (List<double[]> points, StepSummary step) = AskFor(count, optimizer, terminal);
        terminal.NoteReplicates(optimizer.Options is { NoiseVariance: 0, Live: false } ? sheet.ConflictingReplicates : 0);
        if (_plot(parsed) is string path)
        {
            Figure.Save(path, FrontPlots.Pairs(optimizer, sheet.OutputNames));
        }

        if (!json)
        {
            CsvRows.Write(terminal.Output, sheet.Variables.Select(variable => variable.Name), points.Select(sheet.Variables.ToCells));
            return 0;
        }

        terminal.Json(writer =>
        {
            writer.WriteStrings("inputs", sheet.Variables.Select(variable => variable.Name));
            writer.WriteStartArray("points");
            points.ForEach(point => sheet.Variables.WriteArray(writer, point));
            writer.WriteEndArray();
            writer.WriteNumber("failed", sheet.Trials.Count(trial => trial.HasFailed));
            writer.WriteBoolean("exhausted", points.Count < count);
            writer.WriteBoolean("retreat", step.IsRetreat);
            writer.WriteString("backend", Terminal.Name(step.Backend));
            writer.WriteNumber("vector_bits", step.VectorBits);
            standing.Write(writer);
        });
        return 0;
    }

    private static Sheet Read(TableSource source, NamedColumns named, Variable[] bounds)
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

    private static void NoteRows(Sheet sheet, Terminal terminal)
    {
        int pending = sheet.Trials.Count(trial => trial.Outputs is null);
        int failed = sheet.Trials.Count(trial => trial.HasFailed);
        string columns = string.Join(" and ", sheet.Layout.Outputs.Select(sheet.Table.Describe));
        terminal.Note($"Read {sheet.Trials.Count - pending} finished run(s) from {columns}, of which {failed} failed{(pending > 0 ? $", and {pending} pending" : "")}.");
        int[] blank = [.. sheet.Table.Rows.Where(row => sheet.Layout.Outputs.All(column => sheet.Table.Cell(row, column).Length == 0)).Select(row => row.Line)];
        if (blank.Length > 0)
        {
            terminal.Note($"Row(s) {Names.List(blank)} have no value, and count as failed. If one has not been run yet, write 'pending' there.");
        }
    }

    /// <summary>Returns the points, and the last step.</summary>
    private static (List<double[]> Points, StepSummary Step) AskFor(int count, Optimizer optimizer, Terminal terminal)
    {
        List<double[]> points = [];
        bool usedModel = false;
        StepSummary AskForAll()
        {
            StepSummary last;
            do
            {
                var point = new double[optimizer.Variables.Length];
                last = optimizer.Ask(point);
                usedModel |= last.Outcome == StepOutcome.Model;
                points.AddRange(last.Outcome == StepOutcome.Exhausted ? [] : [point]);
            }
            while (points.Count < count && last.Outcome != StepOutcome.Exhausted);
            return last;
        }

        StepSummary step = terminal.Wait("Choosing points", AskForAll);
        if (points.Count < count)
        {
            terminal.Note($"The space is exhausted: only {points.Count} untried point(s) are left.");
        }
        else if (step.IsRetreat)
        {
            terminal.Note("This is a retreat: after a breach, a failure or a surprise, the point is chosen for its safety alone.");
        }
        else if (!usedModel)
        {
            terminal.Note("No model chose these points: one takes over after the first few rows, once two results differ.");
        }

        return (points, step);
    }
}
