using System.Diagnostics;
using ReGP.Problems;
using ReGP.Problems.Study;

namespace ReGP.Race;

/// <summary>A contender of the noisy race.</summary>
/// <param name="Contender">Its scores are the true regrets of the points that it recommends at the heat's checkpoints.</param>
/// <param name="Noise">Whether it is told of the noise.</param>
/// <param name="IsRival">Whether it is another's optimizer.</param>
internal sealed record Entrant(Contender Contender, Noise Noise, bool IsRival = false);

/// <summary>The contenders of the noisy race, by name.</summary>
internal sealed class NoisyField(Field field) : IDisposable
{
    private readonly CmaEs _cmaEs = new();

    /// <summary>Those that run unless others are named. The release is left out, since it must be built first.</summary>
    public static IReadOnlyList<string> Usual { get; } = ["declared", "undeclared", "cma-8", "cma-32"];

    public static IReadOnlyList<string> Names { get; } = [.. Usual, "release"];

    public Entrant Find(string name) => name switch
    {
        "declared" => new(Scored(name, RecommendHere), Noise.Declared),
        "undeclared" => new(Scored(name, RecommendHere), Noise.Undeclared),
        "cma-8" => Cma(name, population: 8),
        "cma-32" => Cma(name, population: 32),
        "release" when !field.HasRelease => throw new ArgumentException("The last release is not built: run the race by ./build.sh --target Race."),
        "release" => new(field.Kept(Scored(name, heat => LeastObserved(field.RunRelease(heat), heat))), Noise.Undeclared),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    public void Dispose() => _cmaEs.Dispose();

    /// <summary>Its time includes the evaluations.</summary>
    private static Contender Scored(string name, Func<Heat, double[][]> recommend) => new(name, heat =>
    {
        var watch = Stopwatch.StartNew();
        double[] regrets = Array.ConvertAll(recommend(heat), heat.Regret);
        return new RunRecord(heat.Name, [.. heat.Checkpoints.Select(count => (double)count)], regrets, [], watch.Elapsed.TotalSeconds);
    });

    private static double[][] RecommendHere(Heat heat)
    {
        Optimizer optimizer = heat.Start(new OptimizerOptions());
        Func<ReadOnlySpan<double>, double> objective = heat.Objective();
        List<double[]> recommended = [];
        int count = 0;
        foreach (int checkpoint in heat.Checkpoints)
        {
            for (; count < checkpoint; count++)
            {
                _ = Experiment.Step(optimizer, objective);
            }

            recommended.Add(new double[optimizer.Variables.Length]);
            _ = optimizer.TryGetBest(recommended[^1], out _);
        }

        return [.. recommended];
    }

    /// <summary>What a run that knows of no noise recommends.</summary>
    private static double[][] LeastObserved(Trace trace, Heat heat) =>
        [.. heat.Checkpoints.Select(count => trace.Points[Enumerable.Range(0, count).MinBy(i => trace.Values[i])])];

    private Entrant Cma(string name, int population) =>
        new(field.Kept(Scored(name, heat => _cmaEs.Recommend(population, heat))), Noise.Undeclared, IsRival: true);
}
