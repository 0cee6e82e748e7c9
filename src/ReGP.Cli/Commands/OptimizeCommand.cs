using System.CommandLine;
using ReGP.Cli.Plots;
using ReGP.Persistence;
using ReGP.Problems;
using ReGP.Problems.Noisy;

namespace ReGP.Cli.Commands;

internal sealed class OptimizeCommand : ProblemCommand
{
    private readonly TimeProvider _clock;
    private readonly Func<ParseResult, double?> _target;
    private readonly Func<ParseResult, OptimizerOptions, OptimizerOptions> _options;

    public OptimizeCommand(TimeProvider clock)
        : base("optimize", "Minimize a test problem.", "regp optimize goldstein-price --budget 100 --plot convergence.png")
    {
        _clock = clock;
        _target = Add<double?>("--target", "V", "Stop at a value this good.", text => Number(text), null);
        _options = this.AddOptimizerOptions();
    }

    protected override int Execute(ParseResult parsed, Terminal terminal, bool json, Settings settings)
    {
        OptimizerOptions options = _options(parsed, new OptimizerOptions { Capacity = settings.Budget, Budget = settings.Budget, NoiseVariance = settings.DefaultNoiseVariance, Clock = _clock });
        Problem problem = settings.Problem.Instance(options.Seed);
        var optimizer = new Optimizer(problem.Variables, options);
        List<Evaluation> history = [];
        OptimizationResult result = null!;
        terminal.Track(problem.Name, settings.Budget, log: false, (advance, interrupt) => result = optimizer.Run(
            Experiment.Objective(problem, settings.NoiseSd, options.Seed),
            settings.Budget,
            _target(parsed),
            settings.Limits,
            progress =>
            {
                history.Add(new Evaluation(progress.Point.ToArray(), progress.Value, progress.StepTime.TotalSeconds, progress.Step));
                advance();
            },
            interrupt));
        if (history.Count == 0)
        {
            return Program.Interrupted;
        }

        if (settings.Plot is string path)
        {
            Figure.Save(path, RunPlots.Convergence(problem, history, options.Maximize, settings.IsNoisy));
        }

        double trueValue = problem.Function([.. result.BestPoint]);
        double regret = trueValue - problem.Minimum;
        bool isScored = problem.Noise is not null && !options.Maximize;
        (string Name, double Value)[] scores = isScored ? [("true_regret", regret), ("target_share", NoisySuite.Score(regret))] : [];
        if (json)
        {
            terminal.Json(writer =>
            {
                writer.WriteDouble("best_value", result.BestValue);
                writer.WriteDouble("standard_error", result.StandardError);
                writer.WriteDoubles("best_x", result.BestPoint);
                writer.WriteDouble("true_value", trueValue);
                Array.ForEach(scores, score => writer.WriteDouble(score.Name, score.Value));
                WriteRun(writer, problem, options, result.StopReason, history);
            });
        }
        else
        {
            terminal.Field("best_value", Terminal.Exact(result.BestValue));
            terminal.Field("best_x", Terminal.Exact(result.BestPoint));
            if (options.NoiseVariance != 0)
            {
                terminal.Field("standard_error", Terminal.Exact(result.StandardError));
            }

            if (options.NoiseVariance != 0 || settings.IsNoisy)
            {
                terminal.Field("true_value", Terminal.Exact(trueValue));
            }

            Array.ForEach(scores, score => terminal.Field(score.Name, Terminal.Exact(score.Value)));
            PrintRun(terminal, result.StopReason, history);
        }

        return result.StopReason == StopReason.Cancelled ? Program.Interrupted : 0;
    }
}
