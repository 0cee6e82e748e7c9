using System.Diagnostics;
using ReGP.Problems.Study;

namespace ReGP.Benchmarks;

/// <summary>Stopwatch measurements, in seconds.</summary>
internal static class Timing
{
    public static double Quantile(IEnumerable<double> values, double level) => ProblemResults.Quantile(values, level);

    public static double Median(IEnumerable<double> values) => Quantile(values, 0.5);

    public static double Once(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
    }

    /// <summary>The median call of a burst of about 20 ms.</summary>
    public static double Burst(Action work)
    {
        List<double> calls = [];
        for (double total = 0; total < 0.02; total += calls[^1])
        {
            calls.Add(Once(work));
        }

        return Median(calls);
    }

    /// <summary>The numbers that a program prints.</summary>
    public static double[] OutputOf(string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? [.. output.Split(' ').Select(double.Parse)] : throw new InvalidOperationException($"{program} failed.");
    }
}
