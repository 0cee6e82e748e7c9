using System.Globalization;

namespace ReGP.Problems.Study;

/// <summary>What a study asks of every problem.</summary>
/// <param name="Budget">The evaluations in a run.</param>
/// <param name="Criterion">The criterion, or null to estimate the problem's level set.</param>
/// <param name="NoiseSd">The noise added to the function, which the run then estimates.</param>
internal sealed record StudyTask(int Budget, Criterion? Criterion, double NoiseSd)
{
    public string Name => string.Create(
        CultureInfo.InvariantCulture,
        $"{Criterion switch { null => "levelset", ReGP.Criterion.Ucb => "ucb", _ => "ei" }}{(NoiseSd > 0 ? $"-noise{NoiseSd}" : "")}-{Budget}");
}

/// <summary>One run of a study.</summary>
internal sealed record StudyCase(StudyTask Task, Problem Problem, Strategy Strategy, int Seed)
{
    /// <summary>A measure that needs a refit is taken this often.</summary>
    private const int CheckpointEvery = 20;

    /// <summary>It holds every setting, so results of different studies can share a folder.</summary>
    public string Name => string.Create(CultureInfo.InvariantCulture, $"{Problem.Name}.{Task.Name}.{Strategy.ToString().ToLowerInvariant()}.{Seed}");

    private Problem Instance { get; } = Problem.Instance(Seed);

    /// <summary>Makes the run's optimizer or estimator, and so checks its settings.</summary>
    public SequentialDesign Start()
    {
        double? noise = Task.NoiseSd > 0 ? null : 0;
        return Task.Criterion is Criterion criterion
            ? new Optimizer(Instance.Variables, new() { Strategy = Strategy, Seed = Seed, Capacity = Task.Budget, Budget = Task.Budget, NoiseVariance = noise, Criterion = criterion })
            : new LevelSetEstimator(
                Instance.Variables,
                Problem.Level ?? throw new ArgumentException($"The paper gives no level for {Problem.Name}."),
                new() { Strategy = Strategy, Seed = Seed, Capacity = Task.Budget, NoiseVariance = noise });
    }

    public RunRecord Run(CancellationToken cancellation)
    {
        SequentialDesign design = Start();
        Func<ReadOnlySpan<double>, double> objective = Experiment.Objective(Instance, Task.NoiseSd, Seed);
        SymmetricDifference? difference = design is LevelSetEstimator estimator ? new(Instance, estimator.Level) : null;
        List<double> counts = [], scores = [], errors = [];
        var best = new double[Instance.Variables.Length];
        double seconds = 0;
        for (int count = 1; count <= Task.Budget; count++)
        {
            cancellation.ThrowIfCancellationRequested();
            seconds += Experiment.Step(design, objective).Seconds;
            if (count % CheckpointEvery != 0 && count != Task.Budget && (difference is not null || Task.NoiseSd > 0))
            {
                continue;
            }

            counts.Add(count);
            if (design is Optimizer optimizer)
            {
                _ = optimizer.TryGetBest(best, out double believed);
                scores.Add(Instance.Function(best));
                errors.AddRange(Task.NoiseSd > 0 ? [Math.Abs(scores[^1] - believed)] : []);
            }
            else
            {
                scores.Add(difference!.Of((LevelSetEstimator)design));
            }
        }

        return new RunRecord(Name, [.. counts], [.. scores], [.. errors], seconds);
    }
}
