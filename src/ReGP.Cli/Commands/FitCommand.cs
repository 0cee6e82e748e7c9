using System.CommandLine;
using ReGP.Cli.Plots;
using ReGP.Cli.Tables;
using ReGP.Persistence;

namespace ReGP.Cli.Commands;

internal sealed class FitCommand : ToolCommand
{
    private readonly Func<ParseResult, Terminal, int, bool, Table> _table;
    private readonly Func<ParseResult, Table, NamedOutputs, (int[] Inputs, int[] Outputs)> _columns;
    private readonly Func<ParseResult, FitOptions> _options;
    private readonly Func<ParseResult, string?> _out, _plot;

    public FitCommand()
        : base("fit", "Fit a model to a CSV file.", "regp fit data.csv --interest=-inf:1000 --out model.json --plot fit.png")
    {
        var relax = Add<Interval[]?>("--relax", "LO:HI,...|none", "The relaxation range. Default: selected for the range of interest.", text => text == "none" ? [] : ListOf(Range)(text), null);
        var rho = Add<double[]?>("--rho", "A,B,...", "The correlation length of each input. Default: estimated.", ListOf(Number), null);
        var mean = Add<double?>("--mean", "V", "The constant mean. Default: estimated.", text => Number(text), null);
        var variance = Add<double?>("--variance", "V", "The process variance. Default: estimated.", text => Number(text), null);
        var model = this.AddModelOptions<FitOptions>();
        _options = parsed => model(parsed, new FitOptions { RelaxationRange = relax(parsed), Rho = rho(parsed), Mean = mean(parsed), Variance = variance(parsed) });
        _out = AddOutput("--out", "Save the model.");
        _plot = AddOutput("--plot", "Draw the fit, as PNG or SVG.", Figure.Extensions);
        _columns = this.AddColumns();
        _table = this.AddTable("DATA.csv", "One row for each observation: its inputs, then its value.");
    }

    protected override int Execute(ParseResult parsed, Terminal terminal, bool json)
    {
        (FitOptions options, string? modelPath, string? plotPath) = (_options(parsed), _out(parsed), _plot(parsed));
        Table table = _table(parsed, terminal, Limits.MaxObservations, false);
        (int[] inputs, int[] outputs) = _columns(parsed, table, new NamedOutputs([], []));
        int value = outputs[0];
        NumberReader numbers = table.Numbers([.. inputs, value]);
        double[] points = [.. table.Rows.SelectMany(row => numbers.Point(row, inputs))], values = [.. table.Rows.Select(row => numbers.Present(row, value))];
        var model = Model.Fit(points, values, options);
        FitSummary summary = model.Summary;
        terminal.NoteReplicates(summary.ConflictingReplicates);

        if (plotPath is not null)
        {
            Figure.Save(plotPath, FitPlots.Draw(model, points, values, table.NameOf(inputs[0]), table.Names?[value] ?? "value"));
        }

        if (modelPath is not null)
        {
            new ModelFile(model, table.Names is null ? null : [.. inputs.Select(table.NameOf)]).Save(modelPath);
        }

        if (json)
        {
            terminal.Json(writer =>
            {
                writer.WriteDouble("variance", summary.Variance);
                writer.WriteDouble("noise_variance", summary.NoiseVariance);
                ModelFormat.WriteSummary(writer, summary);
            });
            return 0;
        }

        terminal.Field("values", table.Describe(value));
        terminal.Field("observations", $"{model.Count}, of which {values.Count(z => summary.RelaxationRange.Any(interval => interval.Contains(z)))} relaxed");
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
        return 0;
    }
}
