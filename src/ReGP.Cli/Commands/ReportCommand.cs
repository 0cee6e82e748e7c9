using System.CommandLine;
using ReGP.Cli.Definitions;
using ReGP.Cli.Experiments;
using ReGP.Cli.Plots;
using ReGP.Cli.Running;

namespace ReGP.Cli.Commands;

internal sealed class ReportCommand : ExperimentCommand
{
    private readonly DataOptions _data;
    private readonly Func<ParseResult, string?> _plot;

    public ReportCommand()
        : base("report", "Print the best result in a log, and draw the search. Nothing is run.", "regp report runs.csv --plot runs.png")
    {
        _plot = AddOutput("--plot", "Draw the convergence and the effect of each variable, as PNG or SVG.", Figure.Extensions);
        _data = new DataOptions(this);
    }

    protected override Definition Complete(Definition stated, string[] words, Func<string?, SavedProblem?> savedBeside) => savedBeside(words[0])?.ForReader(stated, Takes) ?? stated;

    protected override int Execute(ParseResult parsed, Definition definition, Terminal terminal, bool json)
    {
        KeepApart("--plot", _plot(parsed), _data.PathOf(parsed, terminal));
        (Sheet sheet, Optimizer optimizer) = _data.Read(parsed, terminal, toCome: 0);
        RunReport report = Naming("--reference", () => new RunReport(optimizer, sheet, ending: null, _data.Reference(parsed)));
        report.Print(terminal, json);
        report.Draw(_plot(parsed), terminal);
        return 0;
    }
}
