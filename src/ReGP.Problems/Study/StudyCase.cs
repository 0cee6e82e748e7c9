using System.Globalization;

namespace ReGP.Problems.Study;

/// <summary>What a study asks of every problem.</summary>
/// <param name="Budget">The evaluations in a run.</param>
/// <param name="Criterion">The criterion, or null to estimate the problem's level set.</param>
/// <param name="NoiseSd">The Gaussian noise added to the function.</param>
/// <param name="DeclaresNoise">Whether a run on noisy values is told to estimate their noise.</param>
internal sealed record StudyTask(int Budget, Criterion? Criterion, double NoiseSd, bool DeclaresNoise = true)
{
    public string Name
    {
        get
        {
            string aim = Criterion switch { null => "levelset", ReGP.Criterion.Ucb => "ucb", _ => "ei" };
            string noise = NoiseSd > 0 ? string.Create(CultureInfo.InvariantCulture, $"-noise{NoiseSd}") : "";
            return string.Create(CultureInfo.InvariantCulture, $"{aim}{noise}{(DeclaresNoise ? "" : "-undeclared")}-{Budget}");
        }
    }

    /// <summary>Whether the problem's values are noisy, by its own noise or by the one added.</summary>
    public bool IsNoisy(Problem problem) => NoiseSd > 0 || problem.Noise is not null;
}

/// <summary>One run of a study.</summary>
internal sealed record StudyCase(StudyTask Task, Problem Problem, Strategy Strategy, int Seed)
{
    /// <summary>A measure that needs a refit is taken this often.</summary>
    private const int CheckpointEvery = 20;

    /// <summary>The same for each variable of a problem that has its own noise. It divides every checkpoint of the noisy suites.</summary>
    private const int NoisyCheckpointEvery = 10;

    /// <summary>It holds every setting, so results of different studies can share a folder.</summary>
    public string Name => string.Create(CultureInfo.InvariantCulture, $"{Problem.Name}.{Task.Name}.{Strategy.ToString().ToLowerInvariant()}.{Seed}");

    private Problem Instance { get; } = Problem.Instance(Seed);

    private bool IsNoisy => Task.IsNoisy(Problem);

    /// <summary>The evaluations from one score to the next.</summary>
    private int Stride
    {
        get
        {
            if (Problem.Noise is not null)
            {
                return NoisyCheckpointEvery * Problem.Variables.Length;
            }

            return Task.Criterion is null || IsNoisy ? CheckpointEvery : 1;
        }
    }

    /// <summary>Makes the run's optimizer or estimator, and so checks its settings.</summary>
    public SequentialDesign Start()
    {
        double? noise = IsNoisy && Task.DeclaresNoise ? null : 0;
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
            if (count % Stride != 0 && count != Task.Budget)
            {
                continue;
            }

            counts.Add(count);
            if (design is Optimizer optimizer)
            {
                _ = optimizer.TryGetBest(best, out double believed);
                scores.Add(Instance.Function(best));
                errors.AddRange(IsNoisy ? [Math.Abs(scores[^1] - believed)] : []);
            }
            else
            {
                scores.Add(difference!.Of((LevelSetEstimator)design));
            }
        }

        return new RunRecord(Name, [.. counts], [.. scores], [.. errors], seconds);
    }
}
