using System.CommandLine;
using ReGP.Cli.Experiments;
using ReGP.Cli.Models;
using ReGP.Cli.Plots;
using ReGP.Cli.Tables;
using ReGP.Numerics;
using ReGP.Persistence;

namespace ReGP.Cli.Commands;

internal sealed class FitCommand : ToolCommand
{
    private readonly Func<ParseResult, Terminal, TableSource> _table;
    private readonly Func<ParseResult, NamedOutputs, NamedColumns> _columns;
    private readonly Func<ParseResult, NamedOutputs> _outputs;
    private readonly Func<ParseResult, FitOptions> _options;
    private readonly Func<ParseResult, bool> _thorough, _logValues;
    private readonly Func<ParseResult, string?> _out, _plot;

    public FitCommand()
        : base("fit", "Fit a model to a CSV or .xlsx file.", "regp fit data.csv --regression --out model.json --plot fit.png")
    {
        var regression = AddFlag("--regression", "An ordinary regression of noisy data: keep every value, and estimate the noise.");
        _logValues = AddFlag("--log-values", "With --regression: model the logarithms of the values, which suits a noise that grows with them.");
        var maximize = AddFlag("--maximize", "Greater values are better, so keep those and relax the least.");
        _out = AddOutput("--out", "Save the model.");
        _plot = AddOutput("--plot", "Draw the fit, as PNG or SVG.", Figure.Extensions);
        _columns = this.AddColumns();
        var objectives = AddMany("--objective", "NAME[:min|:max]", "The column of values, and whether its least or its greatest are kept: --value and --maximize in one.", OutputOptions.Objective);
        _outputs = parsed => objectives(parsed).Length <= 1 ? new NamedOutputs(objectives(parsed), []) : throw new ArgumentException("A model is of one column, so give --objective once.");
        _thorough = AddFlag("--thorough", "Estimate the parameters on every row of a large file, and not on a sample.");
        var relax = Add<Interval[]?>("--relax", "LO:HI,...|none", "The relaxation range. Default: selected for the range of interest.", text => text == "none" ? [] : ListOf(Range)(text), null);
        var rho = Add<double[]?>("--rho", "A,B,...", "The correlation length of each input. Default: estimated.", ListOf(Number), null);
        var mean = Add<double?>("--mean", "V", "The constant mean. Default: estimated.", text => Number(text), null);
        var variance = Add<double?>("--variance", "V", "The process variance. Default: estimated.", text => Number(text), null);
        var model = this.AddModelOptions<FitOptions>();
        _table = this.AddSheet(this.AddTable("DATA.csv", "One row for each observation: its inputs, then its value."));
        _options = parsed =>
        {
            Check.That(!regression(parsed) || relax(parsed) is null or [], null, $"--regression keeps every value, so it cannot go with --relax.");
            Check.That(!_logValues(parsed) || regression(parsed), null, $"--log-values needs --regression.");
            bool keepsGreatest = _outputs(parsed).Objectives is [(_, Direction direction)] ? direction == Direction.Maximize : maximize(parsed);
            var given = new FitOptions { Maximize = keepsGreatest, RelaxationRange = relax(parsed), Rho = rho(parsed), Mean = mean(parsed), Variance = variance(parsed) };
            return model(parsed, regression(parsed) ? given with { RelaxationRange = [], NoiseVariance = null } : given);
        };
    }

    protected override int Execute(ParseResult parsed, Terminal terminal, bool json)
    {
        FitOptions options = _options(parsed);
        TableSource source = _table(parsed, terminal);
        KeepApart("--out", _out(parsed), source.Path);
        KeepApart("--plot", _plot(parsed), source.Path);
        KeepApart("--out", _out(parsed), _plot(parsed));
        foreach (string output in new[] { _out(parsed), _plot(parsed) }.OfType<string>())
        {
            Check.That(!Workbook.IsAt(output), null, $"'{output}' names a workbook, and the tool never writes to one.");
        }

        Sheet sheet = Read(source, _columns(parsed, _outputs(parsed)));
        bool isLog = _logValues(parsed);
        Trial[] trials = [.. sheet.Trials.Where(TableFit.IsUsable).Select(trial => isLog ? OnLogScale(trial) : trial)];
        TableFit fit = terminal.Wait("Fitting", () => new TableFit(new Inputs(sheet.Variables), trials, options, samples: !_thorough(parsed)));
        NoteFit(fit, options, terminal);
        if (!isLog)
        {
            NoteNoise(fit, terminal);
        }

        if (_plot(parsed) is string plotPath)
        {
            Figure.Save(plotPath, terminal.Wait("Drawing", () => FitPlots.Draw(fit, isLog ? $"log({sheet.OutputNames[0]})" : sheet.OutputNames[0], terminal.Note)));
        }

        if (_out(parsed) is string modelPath)
        {
            new ModelFile(fit.Model, fit.Inputs, HasNames: sheet.Table.Header is not null) { HasLogValues = isLog }.Save(modelPath);
        }

        if (!json)
        {
            Print(fit, sheet, isLog, terminal);
            return 0;
        }

        terminal.Json(writer =>
        {
            writer.WriteStrings("inputs", fit.Inputs.Names);
            writer.WriteStrings("coordinates", fit.Inputs.CoordinateNames);
            writer.WriteDouble("variance", fit.Model.Summary.Variance);
            writer.WriteDouble("noise_variance", fit.Model.Summary.NoiseVariance);
            ModelFormat.WriteSummary(writer, fit.Model.Summary);
        });
        return 0;
    }

    private static Sheet Read(TableSource source, NamedColumns named)
    {
        Table table = (source with { Expected = named.VariableNames }).Read();
        var layout = Layout.Choose(table, named, source.Note);
        bool areInputsGuessed = named.Variables.Length + named.Inputs.Length == 0;
        ConditionalInputs.Review(table, layout, areInputsGuessed ? source.Note : null);
        var sheet = new Sheet(table, layout, named.Variables, source.Note);
        if (areInputsGuessed && sheet.Layout.RunNumber(table) is int column)
        {
            source.Note($"{table.Describe(column).Capitalized()} only counts the rows, and is used as an input. If it is a run number, leave it out with --inputs.");
        }

        if (named.Objectives.Length == 0)
        {
            source.Note($"The values are {table.Describe(sheet.Layout.Outputs[0])}; --value names another.");
        }

        int[] skipped = [.. sheet.Trials.Where(trial => !TableFit.IsUsable(trial)).Select(trial => trial.Line)];
        if (skipped.Length > 0)
        {
            source.Note($"Row(s) {Names.List(skipped)} failed or are pending, and are skipped.");
        }

        return sheet;
    }

    /// <summary>A small variance becomes that over the square of the value.</summary>
    private static Trial OnLogScale(Trial trial)
    {
        double value = trial.Outputs![0];
        Check.That(value > 0 && double.IsFinite(value), null, $"--log-values needs positive values, and row {trial.Line} has {Terminal.Exact(value)}.");
        return trial with { Outputs = [Math.Log(value)], Variances = [Math.Min(trial.VarianceOf(0) / value / value, Limits.LargestValue)] };
    }

    private static void NoteNoise(TableFit fit, Terminal terminal)
    {
        NoiseCheck check = terminal.Wait("Looking for noise", () => NoiseCheck.Of(fit));
        bool isUndeclared = check.IsNoisy && fit.Model.Summary.NoiseSd == 0;
        if (check is { IsNoisy: true, IsSkewed: true })
        {
            terminal.Note("The values look noisy, and their noise grows with them. To model that, pass --regression --log-values.");
        }
        else if (isUndeclared && fit.Model.Summary.ConflictingReplicates == 0)
        {
            terminal.Note("The values look noisy, and the model passes through each of them. To average the noise out, pass --regression.");
        }
    }

    private static void NoteFit(TableFit fit, FitOptions options, Terminal terminal)
    {
        FitSummary summary = fit.Model.Summary;
        terminal.NoteReplicates(summary.ConflictingReplicates, "--regression, or --noise-variance estimate");
        if (fit.SampleSize is int size)
        {
            terminal.Note($"The parameters were estimated on a sample of {size} points, and the model then took every row. --thorough uses them all throughout.");
        }

        int relaxed = fit.Values.Count(fit.IsRelaxed);
        if (relaxed > 0)
        {
            string reverse = options is { Maximize: false, RangeOfInterest: null, RelaxationRange: null } ? " If greater is better, pass --maximize." : "";
            terminal.Note($"The model gave up the {relaxed} value(s) of {Terminal.InWords(summary.RelaxationRange)}, so as to predict the others better. "
                + $"It knows only that they lie there. To keep them, pass --relax none or, for noisy data, --regression.{reverse}");
        }
    }

    private static void Print(TableFit fit, Sheet sheet, bool isLog, Terminal terminal)
    {
        FitSummary summary = fit.Model.Summary;
        terminal.Field("inputs", string.Join(", ", sheet.Variables.Select(variable => variable.IsCategory ? $"{variable.Name} ({variable.Labels.Count} choices)" : variable.Name)));
        terminal.Field("values", (isLog ? "the logarithms of " : "") + sheet.Table.Describe(sheet.Layout.Outputs[0]));
        terminal.Field("observations", $"{fit.Model.Count}, of which {fit.Values.Count(fit.IsRelaxed)} relaxed");
        terminal.Field("relaxation_range", summary.RelaxationRange.Count == 0 ? "none" : string.Join(",", summary.RelaxationRange.Select(Terminal.Exact)));
        terminal.Field("range_of_interest", Terminal.Exact(summary.RangeOfInterest));
        terminal.Field("loo_tcrps", Terminal.Exact(summary.LooTcrps));
        terminal.Field("nll", Terminal.Exact(summary.Nll));
        terminal.Field("mean", Terminal.Exact(summary.Mean));
        terminal.Field("variance", Terminal.Exact(summary.Variance));
        terminal.Field("rho", Terminal.Exact(summary.Rho));
        terminal.Field("nu", Terminal.Exact(summary.Nu));
        terminal.Field("noise_variance", Terminal.Exact(summary.NoiseVariance));
        terminal.Field("backend", $"{Terminal.Name(summary.Backend)}, {summary.VectorBits}-bit vectors");
    }
}
