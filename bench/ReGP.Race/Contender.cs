using System.Collections.Concurrent;
using System.Diagnostics;
using ReGP.Problems;
using ReGP.Problems.Study;

namespace ReGP.Race;

/// <summary>The points that an optimizer evaluated, their measured values, its time for each, and the point that it recommends.</summary>
internal sealed record Trace(List<double[]> Points, List<double> Values, List<double> Seconds, double[] Recommended);

/// <summary>An optimizer in the race.</summary>
/// <param name="Name">Its name in the tables.</param>
/// <param name="Record">Makes one run, and scores it.</param>
/// <param name="Folder">Where a rival's results are kept, since they never change and some take minutes. Null to keep none.</param>
internal sealed record Contender(string Name, Func<Heat, RunRecord> Record, string? Folder = null)
{
    /// <summary>One whose score is the regret of the best point so far, and at the end that of the recommended point.</summary>
    public static Contender Traced(string name, Func<Heat, Trace> run) => new(name, heat =>
    {
        Trace trace = run(heat);
        double[] regrets = [.. trace.Points.Select(heat.Regret)];
        for (int i = 1; i < regrets.Length; i++)
        {
            regrets[i] = Math.Min(regrets[i], regrets[i - 1]);
        }

        regrets[^1] = heat.Regret(trace.Recommended);
        return new RunRecord(heat.Name, [.. regrets.Select((_, i) => i + 1.0)], regrets, [], trace.Seconds.Sum());
    });

    /// <summary>A run of bench/native/racer.cpp, with the C library of a given folder.</summary>
    public static Trace RunRacer(string racer, string optimizer, string libraries, Heat heat)
    {
        string name = heat.Noise == Noise.Declared ? $"{optimizer}-noisy" : optimizer;
        IEnumerable<string> bounds = heat.Instance.Variables.SelectMany(variable => new[] { $"{variable.Lower:R}", $"{variable.Upper:R}" });
        var start = new ProcessStartInfo(racer, [name, $"{heat.Budget}", $"{heat.Seed}", .. bounds])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["LD_LIBRARY_PATH"] = libraries, ["OPENBLAS_NUM_THREADS"] = "1", ["MKL_THREADING_LAYER"] = "SEQUENTIAL" },
        };
        using Process process = Process.Start(start) ?? throw new InvalidOperationException($"{racer} did not start.");
        double[] ReadLine()
        {
            string line = process.StandardOutput.ReadLine() ?? throw new InvalidOperationException($"{name} failed on {heat.Name}.");
            return [.. line.Split(' ').Select(double.Parse)];
        }

        Func<ReadOnlySpan<double>, double> objective = heat.Objective();
        List<double[]> points = [];
        List<double> values = [], seconds = [];
        while (points.Count < heat.Budget)
        {
            double[] line = ReadLine();
            seconds.Add(line[0]);
            points.Add(line[1..]);
            values.Add(objective(points[^1]));
            process.StandardInput.WriteLine($"{values[^1]:R}");
        }

        var trace = new Trace(points, values, seconds, ReadLine()[1..]);
        process.WaitForExit();
        return trace;
    }

    /// <summary>A run of the C# library.</summary>
    public static Trace RunHere(OptimizerOptions options, Heat heat)
    {
        Optimizer optimizer = heat.Start(options);
        Func<ReadOnlySpan<double>, double> objective = heat.Objective();
        Evaluation[] steps = [.. Enumerable.Range(0, heat.Budget).Select(_ => Experiment.Step(optimizer, objective))];
        var recommended = new double[optimizer.Variables.Length];
        _ = optimizer.TryGetBest(recommended, out _);
        return new Trace([.. steps.Select(step => step.X)], [.. steps.Select(step => step.Value)], [.. steps.Select(step => step.Seconds)], recommended);
    }

    /// <summary>The records of some runs, made on every core.</summary>
    public RunRecord[] Results(IEnumerable<Heat> heats)
    {
        Heat[] all = [.. heats];
        var records = new RunRecord[all.Length];
        var cores = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        var oneByOne = Partitioner.Create(0, all.Length, rangeSize: 1);
        _ = Parallel.ForEach(oneByOne, cores, range => records[range.Item1] = Result(all[range.Item1]));
        return records;
    }

    private RunRecord Result(Heat heat)
    {
        if (Folder is null)
        {
            return Record(heat);
        }

        string path = Path.Combine(Directory.CreateDirectory(Folder).FullName, $"{heat.Name}.json");
        if (!File.Exists(path))
        {
            Record(heat).Save(path);
        }

        return RunRecord.Load(path);
    }
}
