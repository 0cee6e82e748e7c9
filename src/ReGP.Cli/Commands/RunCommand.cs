using System.CommandLine;
using System.Runtime.InteropServices;
using ReGP.Cli.Experiments;
using ReGP.Cli.Plots;
using ReGP.Cli.Running;
using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using ReGP.Numerics;

namespace ReGP.Cli.Commands;

internal sealed class RunCommand : ToolCommand
{
    private const int MostJobs = 1000;

    private readonly Argument<string[]> _program = new("PROGRAM") { Description = "After --, the program and its arguments. {name} stands for a variable's value." };
    private readonly TimeProvider _clock;
    private readonly Func<ParseResult, VariableText[]> _variables;
    private readonly Func<ParseResult, NamedOutputs> _outputs;
    private readonly Func<ParseResult, IReadOnlyList<NamedVariable>, LinearConstraint[]> _linear;
    private readonly Func<ParseResult, string[]> _variances;
    private readonly Func<ParseResult, IReadOnlyList<NamedVariable>, PlantSettings> _plant;
    private readonly Func<ParseResult, IReadOnlyList<NamedVariable>, double[], double[]?> _start;
    private readonly Func<ParseResult, Plan> _plan;
    private readonly Func<ParseResult, TimeSpan?> _timeout;
    private readonly Func<ParseResult, Terminal, TableSource> _log;
    private readonly Func<ParseResult, string?> _plot;
    private readonly Func<ParseResult, double[]?> _reference;
    private readonly Func<ParseResult, OptimizerOptions, OptimizerOptions> _options;

    public RunCommand(TimeProvider clock)
        : base("run", "Optimize a program, whose last line of output is its result.", "regp run --var gain=0.1:100:log --var mode=fast,safe --budget 60 --log runs.csv -- ./simulate --gain {gain} {mode}")
    {
        _clock = clock;
        Arguments.Add(_program);
        _variables = this.AddVariables();
        var budget = Add<int?>("--budget", "N", "The runs in all, those in the log included. Default: 100, or 20 for each variable; open with --time.", text => Whole(1, Limits.MaxObservations)(text), null);
        var log = AddOutput("--log", "A CSV file that gets a row for each run. If it exists, the search goes on from it.");
        var jobs = Add("--jobs", "N", "The runs at once. Default: 1.", Whole(1, MostJobs), 1);
        _timeout = Add<TimeSpan?>("--timeout", "T", "End a run, as failed, after T seconds; or write 5m or 2h.", text => Duration(text), null);
        var time = Add<TimeSpan?>("--time", "T", "Stop after this time in all.", text => Duration(text), null);
        var target = Add<double?>("--target", "V", "Stop at a value this good.", text => Number(text), null);
        _outputs = this.AddOutputs();
        _variances = this.AddNoiseColumns();
        _linear = this.AddLinearConstraints();
        _plant = this.AddPlantOptions();
        _start = this.AddStart();
        _reference = this.AddReference();
        _plot = AddOutput("--plot", "Draw the convergence and the effect of each variable, as PNG or SVG.", Figure.Extensions);
        _options = this.AddOptimizerOptions();
        _log = this.AddTableOptions(parsed => log(parsed) ?? "");
        _plan = parsed => new Plan(budget(parsed) ?? (time(parsed) is null ? DefaultBudget(_variables(parsed).Length) : null), jobs(parsed), target(parsed), time(parsed));
    }

    protected override int Execute(ParseResult parsed, Terminal terminal, bool json)
    {
        VariableText[] texts = _variables(parsed);
        Check.That(texts.Length > 0 && texts.All(text => text.Declared is not null), null, $"Give each variable with --var: {VariableText.Forms}.");
        NamedVariable[] variables = [.. texts.Select(text => text.Declared!)];
        PlantSettings plant = _plant(parsed, variables);
        Plan plan = _plan(parsed) with { Start = _start(parsed, variables, plant.Held) };
        NamedOutputs outputs = _outputs(parsed);
        OptimizerOptions options = outputs.ApplyTo(_options(parsed, new OptimizerOptions { Budget = plan.Budget, LinearConstraints = _linear(parsed, variables) }));
        options = plant.ApplyTo(options);
        Check.That(plan.Target is null || options.Directions.Count == 1, null, $"--target needs a single objective.");

        // Whatever can be refused is, before a log is made or a program runs.
        Optimizer fresh = plant.HoldIn(new Optimizer([.. variables.Select(variable => variable.Variable)], options));
        if (plan.Start is double[] start)
        {
            _ = Naming("--start", () => Admitted(start, fresh));
        }

        _ = Naming("--reference", () => new Standing(fresh, variables, [], _reference(parsed)));
        var command = new CommandTemplate(parsed.GetValue(_program) ?? [], variables);
        string[] variances = _variances(parsed);
        Check.That(variances.Length <= fresh.OutputCount, null, $"--noise-column is given {variances.Length} times, and there are {fresh.OutputCount} output(s).");
        var evaluator = new Evaluator(command, fresh.OutputCount, variances.Length, _timeout(parsed), _clock);
        TableSource source = _log(parsed, terminal);
        Check.That(!plant.Live || plan.Start is not null || File.Exists(source.Path), null, $"--live starts from a point that you know to be safe: give it with --start, or as a row of --log.");
        string? plot = _plot(parsed);
        KeepApart("--plot", plot, source.Path.Length > 0 ? source.Path : null);
        if (command.Unused.Length > 0)
        {
            terminal.Note($"The command has no {Names.List(command.Unused)}, so the program is not told that.");
        }

        using var log = RunLog.Open(source, new NamedColumns(texts, [], outputs.ObjectiveNames, outputs.ConstraintNames) { Variances = variances });
        Optimizer optimizer = plant.HoldIn(log.Sheet.NewOptimizer(options with { Capacity = Math.Max(options.Capacity, log.Trials.Count) }, terminal.Note));
        if (log.Trials.Count > 0)
        {
            terminal.Note($"Going on from the {log.Trials.Count} run(s) in '{source.Path}'.");
        }

        Ending ending;
        using (var interruption = new Interruption(PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP))
        {
            ending = new Campaign(optimizer, evaluator, log, plan, terminal, _clock).Run(interruption.Token);
        }

        var report = new RunReport(optimizer, log, ending, _reference(parsed));
        report.Print(terminal, json);
        if (plot is not null)
        {
            Figure.Save(plot, terminal.Wait("Drawing", () => CampaignPlots.Draw(optimizer, log, terminal.Note)));
        }

        return ending == Ending.Cancelled ? Program.Interrupted : 0;
    }

    /// <summary>Throws unless the optimizer could be told the point.</summary>
    private static double[] Admitted(double[] point, Optimizer optimizer)
    {
        optimizer.AddPending(point);
        return point;
    }
}
