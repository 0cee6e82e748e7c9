using System.Globalization;
using ReGP.Cli.Plots;
using ReGP.Problems.Study;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace ReGP.Race;

/// <summary>The time of a step, from bench/native/loop.cpp. The contenders take turns on one core, so a drift in its speed is shared.</summary>
internal sealed class StepTimes(Field field, bool smoke)
{
    /// <summary>The size at which contenders are compared, and the largest that the slow ones are run to.</summary>
    private const int Compared = 300, SlowReach = 1000;

    private static readonly string[] Functions = ["rosenbrock", "rastrigin"];
    private static readonly int[] Counts = [30, 60, 100, 200, Compared, 500, SlowReach, 2000, 5000, 10000];

    private readonly int _seeds = smoke ? 1 : 10;

    private readonly (string Name, string Program, Color Colour)[] _contenders =
        [("ReGP", "regp", Figure.Blue), ("dlib", "dlib", Figure.Green), ("BOBYQA", "bobyqa", Figure.Red)];

    public void Run() => Figure.Save(Path.Combine(field.Folder, "steps.png"), [.. Functions.Select(Run)]);

    /// <summary>The steps at n are the last third of those up to it, but at most the last 500.</summary>
    private static double[] At(int count, IEnumerable<double[]> runs) =>
        [.. runs.Where(run => run.Length >= count).SelectMany(run => run[(count - Math.Min(count / 3, 500))..count])];

    private static string Milliseconds(double[] seconds) => seconds.Length == 0 ? "" : $"{Round(1e3 * seconds.Average())} ({Round(1e3 * Tail(seconds))})";

    private static string Round(double value) => value < 10 ? $"{value:G2}" : $"{value:F0}";

    private static double Tail(double[] seconds) => ProblemResults.Quantile(seconds, 0.99);

    private Plot Run(string function)
    {
        List<double[]>[] runs = [.. _contenders.Select(_ => new List<double[]>())];
        for (int seed = 1; seed <= _seeds; seed++)
        {
            for (int c = 0; c < runs.Length; c++)
            {
                runs[c].Add(Steps(_contenders[c].Program, function, LengthOf(_contenders[c].Program, seed), seed));
            }
        }

        Table.Start($"{function}: mean step (99th percentile), ms", [.. _contenders.Select(contender => contender.Name)]);
        foreach (int count in Counts)
        {
            Table.Row($"n = {count}", [.. runs.Select(own => Milliseconds(At(count, own)))]);
        }

        return Draw(function, runs);
    }

    /// <summary>Long runs are costly, so only the first seeds make them.</summary>
    private static int LengthOf(string program, int seed)
    {
        if (seed > 2)
        {
            return Compared;
        }

        return program == "dlib" ? SlowReach : Counts[^1];
    }

    private Plot Draw(string function, List<double[]>[] runs)
    {
        Plot plot = Figure.New($"{function}, 4 variables", "observations", "mean step, ms");
        for (int c = 0; c < runs.Length; c++)
        {
            int[] counts = [.. Counts.Where(count => At(count, runs[c]).Length > 0)];
            Figure.Line(plot, [.. counts.Select(count => Math.Log10(count))], [.. counts.Select(count => Math.Log10(1e3 * At(count, runs[c]).Average()))], _contenders[c].Colour, _contenders[c].Name);
        }

        plot.Axes.Bottom.TickGenerator = LogTicks(30, 100, 300, 1000, 3000, 10000);
        plot.Axes.Left.TickGenerator = LogTicks(0.001, 0.01, 0.1, 1, 10, 100);
        return plot;
    }

    private static NumericManual LogTicks(params double[] values) => new([.. values.Select(value => Math.Log10(value))], [.. values.Select(value => $"{value}")]);

    private double[] Steps(string program, string function, int count, int seed) =>
        [.. field.LinesOf("loop", onRelease: false, program, function, $"{(smoke ? Compared : count)}", $"{seed}").Select(line => double.Parse(line, CultureInfo.InvariantCulture))];
}
