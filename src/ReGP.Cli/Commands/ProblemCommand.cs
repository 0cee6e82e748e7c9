using System.CommandLine;
using System.Text.Json;
using ReGP.Cli.Plots;
using ReGP.Persistence;
using ReGP.Problems;

namespace ReGP.Cli.Commands;

/// <summary>What the commands that run a test problem have in common.</summary>
internal abstract class ProblemCommand : ToolCommand
{
    private readonly Func<ParseResult, string> _problem;
    private readonly Func<ParseResult, int> _budget;
    private readonly Func<ParseResult, double> _noiseSd;
    private readonly Func<ParseResult, TimeSpan?> _time;
    private readonly Func<ParseResult, int?> _evaluations;
    private readonly Func<ParseResult, string?> _plot;

    protected ProblemCommand(string name, string description, string example)
        : base(name, description, example)
    {
        _problem = AddArgument("PROBLEM", "A name from 'regp problems'. A noisy one's noise is estimated, unless --noise-variance is given.");
        _budget = Add("--budget", "N", "The number of evaluations. Default: 100, or 20 for each variable if that is more.", Whole(1, Limits.MaxObservations), 0);
        _noiseSd = Add("--noise-sd", "S", "Add Gaussian noise to the function, and estimate it unless --noise-variance is given.", NotNegative, 0);
        _time = Add<TimeSpan?>("--step-seconds", "T", "The time limit of each step.", text => TimeSpan.FromSeconds(Math.Min(NotNegative(text), 1e9)), null);
        _evaluations = Add<int?>("--step-evaluations", "N", "The limit on likelihood evaluations in each step.", text => Whole(2, int.MaxValue)(text), null);
        _plot = AddOutput("--plot", "Draw the run's convergence, as PNG or SVG.", Figure.Extensions);
    }

    protected static void WriteRun(Utf8JsonWriter json, Problem problem, SequentialOptions options, StopReason reason, List<Evaluation> history)
    {
        json.WriteString("problem", problem.Name);
        json.WriteString("strategy", Terminal.Name(options.Strategy));
        json.WriteNumber("seed", options.Seed);
        json.WriteString("stop_reason", Terminal.Name(reason));
        json.WriteString("backend", Terminal.Name(history[^1].Step.Backend));
        json.WriteNumber("vector_bits", history[^1].Step.VectorBits);
        json.WriteDouble("noise_variance", history[^1].Step.NoiseVariance);
        json.WriteStartArray("history");
        foreach (Evaluation evaluation in history)
        {
            json.WriteStartObject();
            json.WriteDoubles("x", evaluation.X);
            json.WriteDouble("value", evaluation.Value);
            json.WriteNumber("ask_seconds", evaluation.Seconds);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    protected static void PrintRun(Terminal terminal, StopReason reason, List<Evaluation> history)
    {
        terminal.Field("evaluations", Terminal.Exact(history.Count));
        terminal.Field("stop_reason", Terminal.Name(reason));
        terminal.Field("seconds", Terminal.Exact(Math.Round(history.Sum(evaluation => evaluation.Seconds), 3)));
        terminal.Field("backend", $"{Terminal.Name(history[^1].Step.Backend)}, {history[^1].Step.VectorBits}-bit vectors");
    }

    protected abstract int Execute(ParseResult parsed, Terminal terminal, bool json, Settings settings);

    protected sealed override int Execute(ParseResult parsed, Terminal terminal, bool json)
    {
        var problem = Problem.Find(_problem(parsed));
        int budget = _budget(parsed) is > 0 and int given ? given : DefaultBudget(problem.Variables.Length);
        return Execute(parsed, terminal, json, new Settings(problem, budget, _noiseSd(parsed), new AskLimits { Time = _time(parsed), Evaluations = _evaluations(parsed) }, _plot(parsed)));
    }

    protected sealed record Settings(Problem Problem, int Budget, double NoiseSd, AskLimits Limits, string? Plot)
    {
        public bool IsNoisy => NoiseSd > 0 || Problem.Noise is not null;

        public double? DefaultNoiseVariance => IsNoisy ? null : 0;
    }
}
