using System.CommandLine;
using ReGP.Cli.Tables;
using ReGP.Persistence;

namespace ReGP.Cli.Commands;

internal sealed class SuggestCommand : ToolCommand
{
    private readonly Func<ParseResult, Terminal, int, bool, Table> _table;
    private readonly Func<ParseResult, Table, (int[] Inputs, int Value)> _columns;
    private readonly Func<ParseResult, Variable[]> _bounds;
    private readonly Func<ParseResult, int> _count;
    private readonly Func<ParseResult, int?> _budget;
    private readonly Func<ParseResult, OptimizerOptions, OptimizerOptions> _options;

    public SuggestCommand()
        : base("suggest", "Suggest the next experiments from those in a CSV file.", "regp suggest runs.csv --bounds=20:90,1e-4:1:log,1:8:int --count 3 --maximize")
    {
        _bounds = Add("--bounds", "LO:HI[:log|:int],...", "The bounds of each input, in the order of the columns.", ListOf(Bound), [], required: true);
        _count = Add("--count", "K", "The number of points. Default: 1.", Whole(1, Limits.MaxObservations), 1);
        _budget = Add<int?>("--budget", "N", "The experiments planned in all, those in the file included. Default: open.", text => Whole(1, int.MaxValue)(text), null);
        _options = this.AddOptimizerOptions();
        _columns = this.AddColumns();
        _table = this.AddTable("DATA.csv", "One row for each experiment. An empty or NaN value is a failed run, and 'pending' is one under way.");
    }

    protected override int Execute(ParseResult parsed, Terminal terminal, bool json)
    {
        (Variable[] variables, int count) = (_bounds(parsed), _count(parsed));
        Table table = _table(parsed, terminal, Limits.MaxObservations - count, false);
        (int[] inputs, int value) = _columns(parsed, table);
        if (inputs.Length != variables.Length)
        {
            throw new ArgumentException($"--bounds gives {variables.Length} bounds, and the file has {inputs.Length} input columns beside the values in {table.Describe(value)}.");
        }

        var optimizer = new Optimizer(variables, _options(parsed, new OptimizerOptions { Capacity = table.Rows.Count + count, Budget = _budget(parsed) }));
        TellAll(optimizer, table, inputs, value);
        int failed = optimizer.Values.ToArray().Count(z => !double.IsFinite(z)), pending = optimizer.Pending.Length / variables.Length;
        terminal.Note($"Read {optimizer.Count} finished run(s) from {table.Describe(value)}, of which {failed} failed{(pending > 0 ? $", and {pending} pending" : "")}.");

        List<double[]> points = [];
        StepSummary step;
        bool usedModel = false;
        do
        {
            var point = new double[variables.Length];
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

        if (json)
        {
            terminal.Json(writer =>
            {
                writer.WriteRows("points", points);
                writer.WriteNumber("failed", failed);
                writer.WriteBoolean("exhausted", points.Count < count);
                writer.WriteString("backend", Terminal.Name(step.Backend));
                writer.WriteNumber("vector_bits", step.VectorBits);
            });
        }
        else
        {
            CsvRows.Write(terminal.Output, inputs.Select(table.NameOf), points);
        }

        return 0;
    }

    private static void TellAll(Optimizer optimizer, Table table, int[] inputs, int value)
    {
        NumberReader numbers = table.Numbers([.. inputs, value]);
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

            if (CellNumber.IsPending(table.Cell(row, value)))
            {
                optimizer.AddPending(point);
            }
            else
            {
                optimizer.Tell(point, numbers.Value(row, value));
            }
        }
    }

    private static Variable Bound(string text) => text.Split(':') switch
    {
        [string lower, string upper] => new(Number(lower), Number(upper)),
        [string lower, string upper, "log"] => new(Number(lower), Number(upper), VariableKind.Log),
        [string lower, string upper, "int"] => new(Number(lower), Number(upper), VariableKind.Integer),
        _ => throw new FormatException($"'{text}' is not of the form LO:HI, LO:HI:log or LO:HI:int."),
    };
}
