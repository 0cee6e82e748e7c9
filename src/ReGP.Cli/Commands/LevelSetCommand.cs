using System.CommandLine;
using ReGP.Cli.Plots;
using ReGP.Persistence;
using ReGP.Problems;

namespace ReGP.Cli.Commands;

internal sealed class LevelSetCommand : ProblemCommand
{
    private readonly Func<ParseResult, double?> _level;
    private readonly Func<ParseResult, LevelSetOptions, LevelSetOptions> _options;

    public LevelSetCommand()
        : base("levelset", "Estimate the set where a test problem is at most a level.", "regp levelset goldstein-price --level 1000 --budget 200")
    {
        _level = Add<double?>("--level", "U", "The level. Default: the paper's, where it has one.", text => Number(text), null);
        _options = this.AddSequentialOptions<LevelSetOptions>();
    }

    protected override int Execute(ParseResult parsed, Terminal terminal, bool json, Settings settings)
    {
        Problem problem = settings.Problem;
        double level = _level(parsed) ?? problem.Level ?? throw new ArgumentException($"--level is required for {problem.Name}.");
        LevelSetOptions options = _options(parsed, new LevelSetOptions { Capacity = settings.Budget, NoiseVariance = settings.DefaultNoiseVariance });
        var estimator = new LevelSetEstimator(problem.Variables, level, options);
        var difference = new SymmetricDifference(problem, level);
        Func<ReadOnlySpan<double>, double> objective = Experiment.Objective(problem, settings.NoiseSd, options.Seed);
        List<Evaluation> history = [];
        List<(double Count, double Difference)> trace = [];
        terminal.Track(problem.Name, settings.Budget, log: false, (advance, interrupt) =>
        {
            while (history.Count < settings.Budget && !interrupt.IsCancellationRequested)
            {
                history.Add(Experiment.Step(estimator, objective, settings.Limits));
                if (settings.Plot is not null && history.Count % 10 == 0 && history.Count < settings.Budget)
                {
                    trace.Add((history.Count, difference.Of(estimator)));
                }

                advance();
            }
        });

        trace.Add((history.Count, difference.Of(estimator)));
        StopReason reason = history.Count < settings.Budget ? StopReason.Cancelled : StopReason.Budget;
        if (settings.Plot is string path)
        {
            ScottPlot.Plot convergence = RunPlots.LevelSet(problem, level, trace);
            Figure.Save(path, problem.Variables.Length == 2 ? [RunPlots.Set(problem, estimator), convergence] : [convergence]);
        }

        if (json)
        {
            terminal.Json(writer =>
            {
                writer.WriteDouble("symmetric_difference", trace[^1].Difference);
                writer.WriteDouble("level", level);
                WriteRun(writer, problem, options, reason, history);
            });
        }
        else
        {
            terminal.Field("symmetric_difference", Terminal.Exact(trace[^1].Difference));
            PrintRun(terminal, reason, history);
        }

        return reason == StopReason.Cancelled ? Program.Interrupted : 0;
    }
}
