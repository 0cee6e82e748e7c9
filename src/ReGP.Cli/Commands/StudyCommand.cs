using System.CommandLine;
using System.Text;
using ReGP.Cli.Plots;
using ReGP.Persistence;
using ReGP.Problems;
using ReGP.Problems.Noisy;
using ReGP.Problems.Study;

namespace ReGP.Cli.Commands;

internal sealed class StudyCommand : ToolCommand
{
    private const int PaperBudget = 300;

    private static readonly Strategy[] PaperStrategies = [Strategy.None, Strategy.Constant, Strategy.Concentration, Strategy.Spatial];

    private readonly Func<ParseResult, StudyPlan> _plan;
    private readonly Func<ParseResult, (int Index, int Count)> _shard;
    private readonly Func<ParseResult, int> _jobs;
    private readonly Func<ParseResult, bool> _noPlots;

    public StudyCommand()
        : base("study", "Run problems by strategies by seeds, resuming where it stopped, and report.", "regp study --problems beale,branin --strategies none,auto --budget 100 --out study")
    {
        var folder = Add("--out", "FOLDER", "Where results, the table and the plots go. Default: study.", text => text, "study");
        var suite = Add("--suite", "NAME", $"A family of problems: paper, shifted, basins, bbob-D in D variables, or with noise {Suites.NoisyNames}. Default: the paper's 30, or its 4 with --levelset.", Suites.Find, Problem.All);
        var problems = Add<Problem[]?>("--problems", "A,B,...", "Problems by name, in place of a suite.", ListOf(Problem.Find), null);
        var strategies = Add<Strategy[]?>("--strategies", "A,B,...", "Default: none,constant,concentration,spatial, or auto for the noisy suites.", ListOf(Choice<Strategy>), null);
        var seeds = Add("--seeds", "N", "Use the seeds 1 to N, which also pick the instances of shifted and BBOB problems. Default: 10.", Whole(1, 10_000), 10);
        var budget = Add<int?>("--budget", "N", "The evaluations in each run. Default: 300, or 600 for each variable in the noisy suites.", text => Whole(3, Limits.MaxObservations)(text), null);
        var criterion = AddChoice<Criterion>("--criterion", "What the next point is chosen for.");
        var levelSet = AddFlag("--levelset", "Estimate the paper's level sets instead of minimizing.");
        var noiseSd = Add("--noise-sd", "S", "Add Gaussian noise, which each run then estimates.", NotNegative, 0);
        var undeclared = AddFlag("--undeclared", "Do not tell the runs that their values are noisy.");
        _shard = Add("--shard", "I/N", "Run only part I of N. Parts may count from 0 or from 1.", Shard, (0, 1));
        _jobs = Add("--jobs", "N", "The runs at once. Default: one for each core.", Whole(1, 4096), Environment.ProcessorCount);
        _noPlots = AddFlag("--no-plots", "Report only the table.");
        _plan = parsed =>
        {
            bool Suits(Problem problem) => levelSet(parsed) ? problem.Level is not null : double.IsFinite(problem.Minimum);
            Problem[] chosen = [.. problems(parsed)?.Distinct() ?? suite(parsed).Where(Suits)];
            Numerics.Check.That(chosen.Length > 0, null, $"That suite has no level sets to study.");
            if (chosen.FirstOrDefault(problem => !Suits(problem)) is Problem unsuited)
            {
                throw new ArgumentException($"{unsuited.Name} has no known {(levelSet(parsed) ? "level" : "minimum")} to study.");
            }

            // The paper's strategies model every observation, which is too slow for runs as long as the noisy suites'.
            bool allNoisy = chosen.All(problem => problem.Noise is not null);
            Strategy[] compared = strategies(parsed) ?? (allNoisy ? [Strategy.Auto] : PaperStrategies);
            int length = budget(parsed) ?? (allNoisy ? NoisyBudget(chosen) : PaperBudget);
            var task = new StudyTask(length, levelSet(parsed) ? null : criterion(parsed), noiseSd(parsed), DeclaresNoise: !undeclared(parsed));
            Numerics.Check.That(task.DeclaresNoise || chosen.Any(task.IsNoisy), null, $"--undeclared needs noise: choose a noisy suite, or give --noise-sd.");
            return new StudyPlan(task, chosen, [.. compared.Distinct()], seeds(parsed), folder(parsed));
        };
    }

    protected override int Execute(ParseResult parsed, Terminal terminal, bool json)
    {
        (StudyPlan plan, (int shard, int shards), int jobs) = (_plan(parsed), _shard(parsed), _jobs(parsed));
        IReadOnlyList<StudyCase> runs = plan.Missing(shard, shards);
        try
        {
            terminal.Track("runs", runs.Count, log: true, (advance, interrupt) => plan.Run(runs, jobs, advance, interrupt));
        }
        catch (OperationCanceledException)
        {
            terminal.Note("Interrupted: the same command resumes the study.");
            return Program.Interrupted;
        }

        int missing = plan.Missing().Count;
        var report = new StudyReport(missing == 0 ? plan.Load() : []);
        string table = missing == 0 ? report.ToMarkdown() : "";
        if (missing > 0)
        {
            terminal.Note($"{missing} run(s) of other shards are missing: once they are done, the same command without --shard reports.");
        }
        else
        {
            WholeFile.Replace(Path.Combine(plan.Folder, $"{plan.Task.Name}.md"), Encoding.UTF8.GetBytes(table));
            foreach (ProblemResults results in _noPlots(parsed) ? [] : report.Results)
            {
                Figure.Save(Path.Combine(plan.Folder, $"{results.Problem.Name}.{plan.Task.Name}.png"), StudyPlots.Draw(results));
            }
        }

        if (json)
        {
            terminal.Json(writer =>
            {
                writer.WriteNumber("ran", runs.Count);
                writer.WriteNumber("missing", missing);
                report.WriteJson(writer);
            });
        }
        else
        {
            terminal.Output.Write(table);
        }

        return 0;
    }

    /// <summary>Enough for every problem's last checkpoint, if a run can be that long.</summary>
    private static int NoisyBudget(Problem[] problems) =>
        Math.Min(NoisySuite.Checkpoints[^1] * problems.Max(problem => problem.Variables.Length), Limits.MaxObservations);

    private static (int, int) Shard(string text) => text.Split('/') is [string index, string count] && Whole(1, int.MaxValue)(count) is int shards
        ? (Whole(0, shards)(index), shards)
        : throw new FormatException($"'{text}' is not of the form I/N.");
}
