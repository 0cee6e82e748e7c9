using ReGP.Cli.Plots;
using ReGP.Problems.Study;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace ReGP.Race;

/// <summary>The time of a step, from bench/native/loop.cpp. The contenders take turns on one core, so a drift in its speed is shared.</summary>
internal sealed class StepTimes(Field field, bool smoke)
{
    /// <summary>The time limit of the timed runs, in seconds.</summary>
    private const double Limit = 200e-6;

    /// <summary>The size at which contenders are compared, and the largest that the slow ones are run to.</summary>
    private const int Compared = 300, SlowReach = 1000;

    private static readonly string[] Functions = ["rosenbrock", "rastrigin"];
    private static readonly int[] Counts = [30, 60, 100, 200, Compared, 500, SlowReach, 2000, 5000, 10000];

    private readonly int _seeds = smoke ? 1 : 10;

    private readonly (string Name, string Program, Color Colour)[] _contenders =
        [("ReGP", "regp", Figure.Blue), ("The release", "release", Figure.Purple), ("dlib", "dlib", Figure.Green), ("BOBYQA", "bobyqa", Figure.Red)];

    public void Run() => Figure.Save(Path.Combine(field.Folder, "steps.png"), [.. Functions.Select(Run)]);

    /// <summary>Steps under a time limit, beside steps that only wait for it.</summary>
    public void RunTimed()
    {
        Table.Start("Step over a limit of 200 microseconds", ["Median", "99th percentile", "99.9th", "99.99th"]);
        foreach ((string program, string function) in Functions.Select(function => ("regp-timed", function)).Append(("spin", "no work")))
        {
            double[] shares = [.. Enumerable.Range(1, 2 * _seeds).SelectMany(seed => Steps(program, function, 2000, seed)).Select(step => step.Seconds / Limit)];
            Table.Row(function, [.. ((double[])[0.5, 0.99, 0.999, 0.9999]).Select(level => $"{ProblemResults.Quantile(shares, level):F2}")]);
        }
    }

    /// <summary>The steps at n are the last third of those up to it, but at most the last 500.</summary>
    private static double[] At(int count, IEnumerable<Step[]> runs) =>
        [.. runs.Where(run => run.Length >= count).SelectMany(run => run[(count - Math.Min(count / 3, 500))..count]).Select(step => step.Seconds)];

    private static string Milliseconds(double[] seconds) => seconds.Length == 0 ? "" : $"{Round(1e3 * seconds.Average())} ({Round(1e3 * Tail(seconds))})";

    private static string Round(double value) => value < 10 ? $"{value:G2}" : $"{value:F0}";

    private static double Tail(double[] seconds) => ProblemResults.Quantile(seconds, 0.99);

    private Plot Run(string function)
    {
        List<Step[]>[] runs = [.. _contenders.Select(_ => new List<Step[]>())];
        List<double> localShares = [];
        for (int seed = 1; seed <= _seeds; seed++)
        {
            for (int c = 0; c < runs.Length; c++)
            {
                runs[c].Add(Steps(_contenders[c].Program, function, LengthOf(_contenders[c].Program, seed), seed));
                if (c == 0)
                {
                    double local = ProblemResults.Quantile([.. runs[0][^1].Take(Compared).Where(step => step.IsLocal).Select(step => step.Seconds)], 0.5);
                    localShares.Add(local / Read(onRelease: false, "unit")[0].Seconds);
                }
            }
        }

        Table.Start($"{function}: mean step (99th percentile), ms", [.. _contenders.Select(contender => contender.Name)]);
        foreach (int count in Counts)
        {
            Table.Row($"n = {count}", [.. runs.Select(own => Milliseconds(At(count, own)))]);
        }

        PrintRatios(runs, ProblemResults.Quantile([.. localShares], 0.5));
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

    private void PrintRatios(List<Step[]>[] runs, double localShare)
    {
        double[] ours = At(Compared, runs[0]);
        double[] release = At(Compared, runs[1]);
        Table.Start("Ratio", ["Measured"]);
        Table.Row("Mean step at n = 300, over the release's", [$"{ours.Average() / release.Average():G2}"]);
        Table.Row("99th percentile at n = 300, over the release's", [$"{Tail(ours) / Tail(release):G2}"]);
        Table.Row("Mean step at n = 300, over dlib's", [$"{ours.Average() / At(Compared, runs[2]).Average():G2}"]);
        foreach (int count in smoke ? [] : (int[])[2000, 10000])
        {
            Table.Row($"Mean step at n = {count}, over that at 300", [$"{At(count, runs[0]).Average() / ours.Average():G3}"]);
        }

        Table.Row("Median local step, over MKL's dpotrf plus dpotri at n = 100", [$"{localShare:G2}"]);
    }

    private Plot Draw(string function, List<Step[]>[] runs)
    {
        Plot plot = Figure.New($"{function}, 4 variables", "observations", "mean step, ms");

        // The picture is the manual's, which compares with rivals only.
        foreach (int c in Enumerable.Range(0, runs.Length).Where(c => _contenders[c].Program != "release"))
        {
            int[] counts = [.. Counts.Where(count => At(count, runs[c]).Length > 0)];
            Figure.Line(plot, [.. counts.Select(count => Math.Log10(count))], [.. counts.Select(count => Math.Log10(1e3 * At(count, runs[c]).Average()))], _contenders[c].Colour, _contenders[c].Name);
        }

        plot.Axes.Bottom.TickGenerator = LogTicks(30, 100, 300, 1000, 3000, 10000);
        plot.Axes.Left.TickGenerator = LogTicks(0.001, 0.01, 0.1, 1, 10, 100);
        return plot;
    }

    private static NumericManual LogTicks(params double[] values) => new([.. values.Select(value => Math.Log10(value))], [.. values.Select(value => $"{value}")]);

    /// <summary>A smoke run builds no release, and this build stands in for it.</summary>
    private Step[] Steps(string program, string function, int count, int seed) =>
        Read(onRelease: program == "release" && !smoke, program, function, $"{(smoke ? Compared : count)}", $"{seed}");

    private Step[] Read(bool onRelease, params string[] arguments) =>
        [.. field.LinesOf("loop", onRelease, arguments).Select(line => line.Split(' ')).Select(cells => new Step(double.Parse(cells[0], System.Globalization.CultureInfo.InvariantCulture), cells[1] == "1"))];

    private readonly record struct Step(double Seconds, bool IsLocal);
}
