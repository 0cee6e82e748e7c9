using System.CommandLine;
using System.Runtime.InteropServices;
using ReGP.Cli.Definitions;
using ReGP.Cli.Experiments;
using ReGP.Cli.Plots;
using ReGP.Cli.Running;
using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using ReGP.Numerics;

namespace ReGP.Cli.Commands;

internal sealed class RunCommand : ExperimentCommand
{
    private const int MostJobs = 1000;

    private readonly TimeProvider _clock;
    private readonly ProgramOptions _program;
    private readonly Func<ParseResult, VariableText[]> _variables;
    private readonly Func<ParseResult, NamedColumns, NamedColumns> _conditions;
    private readonly Func<ParseResult, TableSource, CandidateReader?> _candidates;
    private readonly Func<ParseResult, NamedOutputs> _outputs;
    private readonly Func<ParseResult, IReadOnlyList<NamedVariable>, LinearConstraint[]> _linear;
    private readonly Func<ParseResult, string[]> _variances;
    private readonly Func<ParseResult, IReadOnlyList<NamedVariable>, PlantSettings> _plant;
    private readonly Func<ParseResult, IReadOnlyList<NamedVariable>, double[], double[]?> _start;
    private readonly Func<ParseResult, int, Plan> _plan;
    private readonly Func<ParseResult, Terminal, TableSource> _log;
    private readonly Func<ParseResult, string?> _plot;
    private readonly Func<ParseResult, double[]?> _reference;
    private readonly Func<ParseResult, OptimizerOptions, OptimizerOptions> _options;

    public RunCommand(TimeProvider clock)
        : base("run", "Optimize a program, which prints its result.", "regp run --var gain=0.1:100:log --var mode=fast,safe --budget 60 --log runs.csv -- ./simulate --gain {gain} {mode}")
    {
        _clock = clock;
        Arguments.Add(new Argument<string[]>("PROGRAM") { Description = "After --, the program and its arguments. {name} stands for a variable's value, and {run} for the run's number." });
        _variables = this.AddVariables();
        _conditions = this.AddConditions();
        _candidates = this.AddCandidates();
        var budget = Add<int?>("--budget", "N", "The runs in all, those in the log included. Default: 100, or 20 for each variable; open with --time.", text => Whole(1, Limits.MaxObservations)(text), null);
        var log = AddOutput("--log", "A CSV file that gets a row for each run. If it exists, the search goes on from it, and needs no other flag.");
        var jobs = Add("--jobs", "N", "The runs at once. Default: 1.", Whole(1, MostJobs), 1);
        _program = new ProgramOptions(this);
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
        _plan = (parsed, variables) => new Plan(budget(parsed) ?? (time(parsed) is null ? DefaultBudget(variables) : null), jobs(parsed), target(parsed), time(parsed));
    }

    protected override Definition Complete(Definition stated, string[] words, Func<string?, SavedProblem?> savedBeside)
    {
        Definition typed = words.Length > 0 ? stated with { Command = new ProgramLine(words, Environment.CurrentDirectory) } : stated;
        return savedBeside(typed.ValueOf(Keys.Log))?.ForRun(typed) ?? typed;
    }

    protected override int Execute(ParseResult parsed, Definition definition, Terminal terminal, bool json)
    {
        NamedOutputs outputs = _outputs(parsed);
        TableSource source = _log(parsed, terminal);
        NamedColumns named = ColumnsOf(parsed, outputs, source);
        NamedVariable[] variables = [.. named.Variables.Select(text => text.Declared!)];
        PlantSettings plant = _plant(parsed, variables);
        Plan plan = _plan(parsed, variables.Length) with { Start = _start(parsed, variables, plant.Held) };
        var planned = new OptimizerOptions { Budget = plan.Budget, LinearConstraints = _linear(parsed, variables), CandidateList = named.Candidates?.List };
        OptimizerOptions options = plant.ApplyTo(outputs.ApplyTo(_options(parsed, planned)));

        // Whatever can be refused is, before a log is made or a program runs.
        CheckSearch(parsed, plant.HoldIn(new Optimizer([.. variables.Select(variable => variable.Variable)], options)), plan, named);
        Launch launch = _program.Read(parsed, definition.Command, named, terminal.Note);
        Check.That(!plant.Live || plan.Start is not null || File.Exists(source.Path), null, $"--live starts from a point that you know to be safe: give it with --start, or as a row of --log.");
        KeepApart("--plot", _plot(parsed), source.Path.Length > 0 ? source.Path : null);

        using RunDetails? details = Lock(source);
        var log = new RunLog(source, named);
        Optimizer NewOptimizer(Sheet sheet) => plant.HoldIn(sheet.NewOptimizer(options with { Capacity = Math.Max(options.Capacity, sheet.Trials.Count) }, terminal.Note));
        var search = new LoggedSearch(log, details, NewOptimizer);
        string[] names = [.. outputs.ObjectiveNames.DefaultIfEmpty(log.Sheet.OutputNames[0]), .. outputs.ConstraintNames];
        if (details is not null)
        {
            SavedProblem.Save(definition.With(Keys.Objective, names.Zip(options.Directions, OutputOptions.ObjectiveText)), source.Path, FormatOf(terminal));
        }

        NoteStart(definition.Command!, log, source);
        Ending ending;
        using (var interruption = new Interruption(PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP))
        {
            var evaluator = new Evaluator(launch, new OutputReader(names, named.Variances, launch.WallTime), _clock);
            ending = new Campaign(search, evaluator, plan, terminal, _clock).Run(interruption.Token);
        }

        var report = new RunReport(search.Optimizer, search.Sheet, ending, _reference(parsed));
        report.Print(terminal, json);
        report.Draw(_plot(parsed), terminal);
        return ending == Ending.Cancelled ? Program.Interrupted : 0;
    }

    /// <summary>Keeps other runs off the log. Null if there is no log, or nothing can be kept beside it.</summary>
    private static RunDetails? Lock(TableSource log)
    {
        if (log.Path.Length == 0)
        {
            return null;
        }

        LogFile.CheckWritable(log.Path);
        var details = RunDetails.Open(log.Path);
        if (details is null)
        {
            log.Note($"No file can be written beside '{log.Path}', so the problem and the details of the runs are not kept, and a second run is not kept out.");
        }

        return details;
    }

    private static void NoteStart(ProgramLine command, RunLog log, TableSource source)
    {
        if (command.Source is string file)
        {
            source.Note($"The command, from '{file}', is: {command}");
        }

        if (log.Trials.Count > 0)
        {
            source.Note($"Going on from the {log.Trials.Count} run(s) in '{source.Path}'.");
        }
    }

    private NamedColumns ColumnsOf(ParseResult parsed, NamedOutputs outputs, TableSource log)
    {
        NamedColumns named = _conditions(parsed, new NamedColumns(_variables(parsed), [], outputs.ObjectiveNames, outputs.ConstraintNames) { Variances = _variances(parsed) });
        if (_candidates(parsed, log) is CandidateReader list)
        {
            Check.That(!list.IsShared, null, $"The log gets a row for each run, so it cannot be the list of candidates too.");
            return list.Read(named, RunLog.DefaultObjective);
        }

        Check.That(
            named.Variables.Length > 0 && named.Variables.All(text => text.Declared is not null),
            null,
            $"Name a --problem file, or a --log that has its problem beside it, or give each variable with --var: {VariableText.Forms}.");
        return named;
    }

    private void CheckSearch(ParseResult parsed, Optimizer fresh, Plan plan, NamedColumns named)
    {
        Check.That(plan.Target is null || fresh.Options.Directions.Count == 1, null, $"--target needs a single objective.");
        Check.That(named.Variances.Length <= fresh.OutputCount, null, $"--noise-column is given {named.Variances.Length} times, and there are {fresh.OutputCount} output(s).");
        _ = RunLog.HeaderOf(named);
        if (_reference(parsed) is double[] reference)
        {
            _ = Naming("--reference", () => fresh.Hypervolume(reference));
        }

        if (plan.Start is double[] start)
        {
            Check.That(named.Candidates?.List.IndexOf(start) is not < 0, null, $"--start is not one of the candidates.");
            _ = Naming("--start", () =>
            {
                fresh.AddPending(start);
                return start;
            });
        }
    }
}
