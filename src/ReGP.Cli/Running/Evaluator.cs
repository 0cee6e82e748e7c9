using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using ReGP.Cli.Tables;

namespace ReGP.Cli.Running;

/// <summary>What one run of the program gave.</summary>
/// <param name="Point">Where it ran.</param>
/// <param name="Outputs">Its outputs, with NaN for any that it did not give.</param>
/// <param name="Failure">Why it failed, or null.</param>
/// <param name="Errors">The last lines of its standard error.</param>
internal sealed record Result(double[] Point, double[] Outputs, string? Failure, string[] Errors)
{
    /// <summary>Those that it gave for its first outputs.</summary>
    public double[] Variances { get; init; } = [];
}

/// <summary>Runs the program at a point, and reads its outputs, and then any variances, from the last line that it prints.</summary>
internal sealed class Evaluator(CommandTemplate command, int outputCount, int varianceCount, TimeSpan? timeout, TimeProvider clock)
{
    private const int ErrorLines = 20, LongestQuote = 100;

    /// <summary>A child left in the background may hold the output open for ever, so it is awaited only this long after the program's end.</summary>
    private static readonly TimeSpan Draining = TimeSpan.FromSeconds(1);

    /// <summary>Ctrl+C reaches the program too. Its death may be seen this much before the signal is, and is no failure of that point.</summary>
    private static readonly TimeSpan SignalLag = TimeSpan.FromMilliseconds(100);

    /// <summary>The same if it died of one of the signals that stop the tool. That is nearly always the cause, so a busy machine gets far longer.</summary>
    private static readonly TimeSpan LikelySignalLag = TimeSpan.FromSeconds(5);

    /// <summary>Null if it was stopped, and so says nothing about the point.</summary>
    public async Task<Result?> Evaluate(double[] point, CancellationToken stop)
    {
        using ProcessFamily family = Start(command.For(point));
        Process process = family.Root;
        process.StandardInput.Close();
        var output = new OutputTail(process.StandardOutput);
        var errors = new OutputTail(process.StandardError);

        Task exit = process.WaitForExitAsync(CancellationToken.None);
        bool hasExited = await Within(exit, timeout ?? Timeout.InfiniteTimeSpan, stop);
        if (!hasExited)
        {
            await family.End();
        }

        _ = await Within(Task.WhenAll(output.Ended, errors.Ended), Draining, CancellationToken.None);
        double[] numbers = [.. Enumerable.Repeat(double.NaN, outputCount + varianceCount)];
        string? failure = hasExited ? Read(process.ExitCode, output.Lines(1).SingleOrDefault(), numbers) : $"it ran for more than {timeout?.TotalSeconds} s";
        TimeSpan lag = hasExited && IsStopSignal(process.ExitCode) ? LikelySignalLag : SignalLag;
        if (failure is not null && await Within(Task.Delay(lag, clock, CancellationToken.None), Timeout.InfiniteTimeSpan, stop) is false)
        {
            await family.End();
            return null;
        }

        return new Result(point, numbers[..outputCount], failure, errors.Lines(ErrorLines)) { Variances = numbers[outputCount..] };
    }

    /// <summary>Whether an exit code is that of a death by SIGHUP, SIGINT or SIGTERM.</summary>
    private static bool IsStopSignal(int exitCode) => exitCode - 128 is 1 or 2 or 15;

    private static ProcessFamily Start(ProcessStartInfo start)
    {
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        try
        {
            return new ProcessFamily(start);
        }
        catch (Win32Exception error)
        {
            throw new IOException($"'{start.FileName}' cannot be started: {Marshal.GetPInvokeErrorMessage(error.NativeErrorCode)}. A script needs a first line such as #!/bin/sh.", error);
        }
    }

    /// <summary>Whether a task ends before a time is up, and before a stop.</summary>
    private async Task<bool> Within(Task task, TimeSpan time, CancellationToken stop)
    {
        await task.WaitAsync(time, clock, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return task.IsCompleted;
    }

    /// <summary>Fills in the outputs and their variances, and returns the cause of a failure.</summary>
    private string? Read(int exitCode, string? line, double[] results)
    {
        if (exitCode != 0)
        {
            return $"it exited with code {exitCode}";
        }

        if (line is null)
        {
            return "it printed nothing";
        }

        string quoted = $"its last line, '{(line.Length > LongestQuote ? line[..LongestQuote] + "..." : line)}',";
        double?[] numbers = [.. line.Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries).Select(word => CellNumber.Parse(word, '.'))];
        if (numbers.Contains(null))
        {
            return $"{quoted} is not numbers";
        }

        if (numbers.Length != results.Length)
        {
            string flags = varianceCount > 0 ? "--objective, --constraint and --noise-column" : "--objective and --constraint";
            return $"{quoted} has {numbers.Length} number(s), and {flags} call for {results.Length}";
        }

        if (numbers[outputCount..].Any(variance => variance is < 0 or > Limits.LargestValue))
        {
            return $"{quoted} has a variance that is negative or infinite";
        }

        numbers.OfType<double>().ToArray().CopyTo(results, 0);
        return results[..outputCount].All(double.IsFinite) ? null : $"{quoted} has a number that is not finite";
    }
}
