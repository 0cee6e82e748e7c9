using System.CommandLine;
using ReGP.Cli.Experiments;
using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using static ReGP.Cli.Commands.ToolCommand;

namespace ReGP.Cli.Commands;

/// <summary>The options with which a file of experiments is read, and told to an optimizer.</summary>
internal sealed class DataOptions(ToolCommand command)
{
    private readonly Func<ParseResult, NamedOutputs, NamedColumns> _columns = command.AddColumns();
    private readonly Func<ParseResult, NamedColumns, NamedColumns> _conditions = command.AddConditions();
    private readonly Func<ParseResult, TableSource, CandidateReader?> _candidates = command.AddCandidates();

    private readonly Func<ParseResult, Variable[]> _bounds =
        command.Add("--bounds", "LO:HI[:log|:int],...", "In place of --var: the range of each input, in the order of the columns.", ListOf(VariableText.Range), []);

    private readonly Func<ParseResult, int?> _budget =
        command.Add<int?>("--budget", "N", "The experiments planned in all, those in the file included. Default: open.", text => Whole(1, int.MaxValue)(text), null);

    private readonly Func<ParseResult, IReadOnlyList<NamedVariable>, LinearConstraint[]> _linear = command.AddLinearConstraints();
    private readonly Func<ParseResult, IReadOnlyList<NamedVariable>, PlantSettings> _plant = command.AddPlantOptions();
    private readonly Func<ParseResult, OptimizerOptions, OptimizerOptions> _options = command.AddOptimizerOptions();

    private readonly Func<ParseResult, Terminal, TableSource> _table =
        command.AddSheet(command.AddTable("DATA.csv", "One row for each experiment. An empty or NaN value is a failed run, and 'pending' is one under way."));

    public Func<ParseResult, NamedOutputs> Outputs { get; } = command.AddOutputs();

    public Func<ParseResult, double[]?> Reference { get; } = command.AddReference();

    public string PathOf(ParseResult parsed, Terminal terminal) => _table(parsed, terminal).Path;

    /// <param name="parsed">The flags.</param>
    /// <param name="terminal">Is told what is made of the file.</param>
    /// <param name="toCome">The points that will be asked for.</param>
    public (Sheet Sheet, Optimizer Optimizer) Read(ParseResult parsed, Terminal terminal, int toCome)
    {
        NamedOutputs outputs = Outputs(parsed);
        TableSource source = _table(parsed, terminal) with { MaxRows = Limits.MaxObservations - toCome };
        Sheet sheet = SheetReader.Read(source, _conditions(parsed, _columns(parsed, outputs)), _bounds(parsed), _candidates(parsed, source));
        PlantSettings plant = _plant(parsed, sheet.Variables);
        var planned = new OptimizerOptions { Capacity = Math.Max(1, sheet.Trials.Count + toCome), Budget = _budget(parsed), LinearConstraints = _linear(parsed, sheet.Variables) };
        Optimizer optimizer = plant.HoldIn(sheet.NewOptimizer(plant.ApplyTo(outputs.ApplyTo(_options(parsed, planned))), terminal.Note));
        foreach (string note in SheetNotes.On(sheet, optimizer))
        {
            terminal.Note(note);
        }

        return (sheet, optimizer);
    }
}
