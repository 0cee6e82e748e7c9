using System.CommandLine;
using ReGP.Cli.Plots;
using ReGP.Cli.Tables;
using ReGP.Numerics;
using ReGP.Persistence;

namespace ReGP.Cli.Commands;

internal sealed class SuggestCommand : ToolCommand
{
    private readonly Func<ParseResult, Terminal, int, bool, Table> _table;
    private readonly Func<ParseResult, Table, NamedOutputs, (int[] Inputs, int[] Outputs)> _columns;
    private readonly Func<ParseResult, Variable[]> _bounds;
    private readonly Func<ParseResult, NamedOutputs> _outputs;
    private readonly Func<ParseResult, IReadOnlyList<string>, LinearConstraint[]> _linear;
    private readonly Func<ParseResult, double[]?> _reference;
    private readonly Func<ParseResult, string?> _plot;
    private readonly Func<ParseResult, int> _count;
    private readonly Func<ParseResult, int?> _budget;
    private readonly Func<ParseResult, OptimizerOptions, OptimizerOptions> _options;

    public SuggestCommand()
        : base("suggest", "Suggest the next experiments from those in a CSV file.", "regp suggest runs.csv --bounds=20:90,1e-4:1:log,1:8:int --count 3 --maximize")
    {
        _bounds = Add("--bounds", "LO:HI[:log|:int],...", "The bounds of each input, in the order of the columns.", ListOf(Bound), [], required: true);
        _count = Add("--count", "K", "The number of points. Default: 1.", Whole(1, Limits.MaxObservations), 1);
        _budget = Add<int?>("--budget", "N", "The experiments planned in all, those in the file included. Default: open.", text => Whole(1, int.MaxValue)(text), null);
        _outputs = this.AddOutputs();
        _linear = this.AddLinearConstraints();
        _reference = Add<double[]?>("--reference", "A,B,...", "Report the front's hypervolume, up to these worst values of the objectives.", ListOf(Number), null);
        _plot = AddOutput("--plot", "Draw the front of several objectives, as PNG or SVG.", Figure.Extensions);
        _options = this.AddOptimizerOptions();
        _columns = this.AddColumns();
        _table = this.AddTable("DATA.csv", "One row for each experiment. An empty or NaN value is a failed run, and 'pending' is one under way.");
    }

    protected override int Execute(ParseResult parsed, Terminal terminal, bool json)
    {
        Variable[] variables = _bounds(parsed);
        int count = _count(parsed);
        NamedOutputs named = _outputs(parsed);
        Check.That(_plot(parsed) is null || named.Objectives.Length > 1, null, $"--plot draws a front, which takes --objective twice or more.");
        Table table = _table(parsed, terminal, Limits.MaxObservations - count, false);
        (int[] inputs, int[] outputs) = _columns(parsed, table, named);
        string source = string.Join(" and ", outputs.Select(table.Describe));
        Check.That(inputs.Length == variables.Length, null, $"--bounds gives {variables.Length} bounds, and the file has {inputs.Length} input columns beside the values in {source}.");

        string[] names = [.. inputs.Select(table.NameOf)];
        var planned = new OptimizerOptions { Capacity = table.Rows.Count + count, Budget = _budget(parsed), LinearConstraints = _linear(parsed, names) };
        var optimizer = new Optimizer(variables, named.ApplyTo(_options(parsed, planned)));
        List<int> lines = TellAll(optimizer, table, inputs, outputs);
        var standing = Naming("--reference", () => new Standing(optimizer, lines, _reference(parsed)));
        int failed = optimizer.Values.ToArray().Chunk(outputs.Length).Count(values => !values.All(double.IsFinite));
        int pending = optimizer.Pending.Length / variables.Length;
        terminal.Note($"Read {optimizer.Count} finished run(s) from {source}, of which {failed} failed{(pending > 0 ? $", and {pending} pending" : "")}.");
        if (standing.Describe() is string sentence)
        {
            terminal.Note(sentence);
        }

        (List<double[]> points, StepSummary step) = AskFor(count, optimizer, terminal);
        if (_plot(parsed) is string path)
        {
            Figure.Save(path, FrontPlots.Pairs(optimizer, [.. outputs.Select(table.NameOf)]));
        }

        if (json)
        {
            terminal.Json(writer =>
            {
                writer.WriteRows("points", points);
                writer.WriteNumber("failed", failed);
                writer.WriteBoolean("exhausted", points.Count < count);
                writer.WriteString("backend", Terminal.Name(step.Backend));
                writer.WriteNumber("vector_bits", step.VectorBits);
                standing.Write(writer);
            });
        }
        else
        {
            CsvRows.Write(terminal.Output, names, points);
        }

        return 0;
    }

    /// <summary>Returns the points, and the last step.</summary>
    private static (List<double[]> Points, StepSummary Step) AskFor(int count, Optimizer optimizer, Terminal terminal)
    {
        List<double[]> points = [];
        StepSummary step;
        bool usedModel = false;
        do
        {
            var point = new double[optimizer.Variables.Length];
            step = optimizer.Ask(point);
            usedModel |= step.Outcome == StepOutcome.Model;
            points.AddRange(step.Outcome == StepOutcome.Exhausted ? [] : [point]);
        }
        while (points.Count < count && step.Outcome != StepOutcome.Exhausted);

        terminal.NoteReplicates(step.ConflictingReplicates);
        if (points.Count < count)
        {
            terminal.Note($"The space is exhausted: only {points.Count} untried point(s) are left.");
        }
        else if (!usedModel)
        {
            terminal.Note("No model chose these points: one takes over after the first few rows, once two results differ.");
        }

        return (points, step);
    }

    /// <summary>Returns the line of each observation.</summary>
    private static List<int> TellAll(Optimizer optimizer, Table table, int[] inputs, int[] outputs)
    {
        NumberReader numbers = table.Numbers([.. inputs, .. outputs]);
        List<int> lines = [];
        foreach (Row row in table.Rows)
        {
            double[] point = numbers.Point(row, inputs);
            for (int j = 0; j < point.Length; j++)
            {
                if (optimizer.Variables[j].Objection(point[j]) is string cause)
                {
                    throw numbers.Error(row, inputs[j], cause);
                }
            }

            if (outputs.Any(column => CellNumber.IsPending(table.Cell(row, column))))
            {
                optimizer.AddPending(point);
            }
            else
            {
                optimizer.Tell(point, [.. outputs.Select(column => numbers.Value(row, column))]);
                lines.Add(row.Line);
            }
        }

        return lines;
    }

    private static Variable Bound(string text) => text.Split(':') switch
    {
        [string lower, string upper] => new(Number(lower), Number(upper)),
        [string lower, string upper, "log"] => new(Number(lower), Number(upper), VariableKind.Log),
        [string lower, string upper, "int"] => new(Number(lower), Number(upper), VariableKind.Integer),
        _ => throw new FormatException($"'{text}' is not of the form LO:HI, LO:HI:log or LO:HI:int."),
    };
}
