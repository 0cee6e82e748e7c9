using System.CommandLine;
using ReGP.Cli.Plots;
using ReGP.Persistence;
using ReGP.Problems.Plants;

namespace ReGP.Cli.Commands;

internal sealed class PlantCommand : ToolCommand
{
    private const int MostSteps = 1_000_000;

    private readonly TimeProvider _clock;
    private readonly Func<ParseResult, string> _name;
    private readonly Func<ParseResult, int?> _steps;
    private readonly Func<ParseResult, int> _seed;
    private readonly Func<ParseResult, double?> _risk;
    private readonly Func<ParseResult, TimeSpan?> _time;
    private readonly Func<ParseResult, string?> _plot;

    public PlantCommand(TimeProvider clock)
        : base("plant", "Tune a simulated plant in a live run.", "regp plant reactor-drift --plot reactor.png")
    {
        _clock = clock;
        _name = AddArgument("PLANT", $"One of {PlantSuite.Names}.");
        _steps = Add<int?>("--steps", "N", "The number of steps. Default: the plant's own, from 300 to 1000.", text => Whole(2, MostSteps)(text), null);
        _seed = Add("--seed", "S", "The seed of the noise, and of the search. Default: 0.", Whole(0, int.MaxValue), 0);
        _risk = this.AddRisk();
        _time = Add<TimeSpan?>("--step-seconds", "T", "The time limit of each step.", text => Duration(text), null);
        _plot = AddOutput("--plot", "Draw the settings, the outputs and their limits over time, as PNG or SVG.", Figure.Extensions);
    }

    protected override int Execute(ParseResult parsed, Terminal terminal, bool json)
    {
        Plant plant = PlantSuite.Find(_name(parsed));
        plant = plant with { Steps = _steps(parsed) ?? plant.Steps };
        var options = new OptimizerOptions { Seed = _seed(parsed), Clock = _clock };
        options = options with { Risk = _risk(parsed) ?? options.Risk };
        var limits = new AskLimits { Time = _time(parsed) };
        string? plot = _plot(parsed);
        PlantRun run = terminal.Wait("Running", () => PlantRun.Live(plant, options, limits));
        if (plot is not null)
        {
            Figure.Save(plot, PlantPlots.Draw(run));
        }

        (string Name, double Value)[] scores = [("mean_loss", run.MeanLoss), ("late_loss", run.LateLoss), ("breaks", run.BreakShare)];
        if (!json)
        {
            terminal.Field("steps", Terminal.Exact(run.Steps.Count));
            Array.ForEach(scores, score => terminal.Field(score.Name, Terminal.Short(score.Value)));
            return 0;
        }

        terminal.Json(writer =>
        {
            writer.WriteString("plant", plant.Name);
            Array.ForEach(scores, score => writer.WriteDouble(score.Name, score.Value));
            writer.WriteRows("settings", run.Steps.Select(step => step.Settings));
            writer.WriteRows("outputs", run.Steps.Select(step => step.Measured));
            writer.WriteDoubles("losses", run.Steps.Select(step => step.Loss));
        });
        return 0;
    }
}
