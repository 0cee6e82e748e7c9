using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ReGP.Cli.Running;

/// <summary>What one run of the program gave.</summary>
/// <param name="Job">The run.</param>
/// <param name="Reading">Its numbers.</param>
/// <param name="Seconds">Its wall time.</param>
/// <param name="Errors">The last lines of its standard error.</param>
internal sealed record Result(Job Job, Reading Reading, double Seconds, string[] Errors)
{
    /// <summary>Why its folder lacks some of what it printed, if it does.</summary>
    public string? CopyError { get; init; }

    /// <summary>Why it failed, with its own last word on that. Null if it did not.</summary>
    public string? Cause => Reading.Failure is string failure && Errors is [.., string last] ? $"{failure} ({last})" : Reading.Failure;
}

/// <summary>How the program is started.</summary>
/// <param name="Command">Its command.</param>
/// <param name="Folders">The folders of its runs, if they have any.</param>
/// <param name="Timeout">The time after which a run has failed.</param>
/// <param name="WallTime">The name of the output that is its duration, if there is one.</param>
internal sealed record Launch(CommandTemplate Command, RunFolders? Folders, TimeSpan? Timeout, string? WallTime);

/// <summary>Runs the program at a point, times it, and has its outputs read.</summary>
internal sealed class Evaluator(Launch launch, OutputReader reader, TimeProvider clock)
{
    private const int ControlCExit = unchecked((int)0xC000013A);

    /// <summary>A child left in the background may hold the output open for ever, so it is awaited only this long after the program's end.</summary>
    private static readonly TimeSpan Draining = TimeSpan.FromSeconds(1);

    /// <summary>Ctrl+C reaches the program too. Its death may be seen this much before the signal is, and is no failure of that point.</summary>
    private static readonly TimeSpan SignalLag = TimeSpan.FromMilliseconds(100);

    /// <summary>The same if it died of one of the signals that stop the tool. That is nearly always the cause, so a busy machine gets far longer.</summary>
    private static readonly TimeSpan LikelySignalLag = TimeSpan.FromSeconds(5);

    /// <summary>The first number after one that no run has had.</summary>
    public int NumberAfter(int last) => Enumerable.InfiniteSequence(last + 1, 1).First(number => launch.Folders?.IsTaken(number) != true);

    /// <summary>Null if it was stopped, and so says nothing about the point.</summary>
    public async Task<Result?> Evaluate(Job job, CancellationToken stop)
    {
        string? folder = launch.Folders?.Prepare(job);
        (Stream? outputCopy, Stream? errorsCopy) = (CopyIn(folder, RunFolders.OutputName), CopyIn(folder, RunFolders.ErrorsName));
        (Printed printed, Printed logged) = (reader.NewStream(), reader.NewStream());
        ProcessStartInfo start = launch.Command.For(job, folder);

        long began = clock.GetTimestamp();
        using ProcessFamily family = Start(start);
        Process process = family.Root;
        Task<double> exit = SecondsUntilExit(process, began);
        process.StandardInput.Close();
        var output = new OutputTail(process.StandardOutput.BaseStream, printed.Read, outputCopy);
        var errors = new OutputTail(process.StandardError.BaseStream, logged.Read, errorsCopy);
        bool hasExited = await Within(exit, launch.Timeout ?? Timeout.InfiniteTimeSpan, stop);
        if (!hasExited)
        {
            await family.End();
        }

        double seconds = await exit;
        _ = await Within(Task.WhenAll(output.Ended, errors.Ended), Draining, CancellationToken.None);
        _ = output.Close();
        string[] lastErrors = errors.Close();
        Reading reading = (hasExited, process.ExitCode) switch
        {
            (false, _) => reader.Failed($"it ran for more than {launch.Timeout?.TotalSeconds} s"),
            (_, 0) => reader.Read(printed, logged, seconds),
            (_, int code) => reader.Failed($"it exited with code {CodeText(code)}"),
        };
        TimeSpan lag = hasExited && IsStopSignal(process.ExitCode) ? LikelySignalLag : SignalLag;
        if (reading.Failure is not null && await Within(Task.Delay(lag, clock, CancellationToken.None), Timeout.InfiniteTimeSpan, stop) is false)
        {
            await family.End();
            return null;
        }

        return new Result(job, reading, seconds, lastErrors) { CopyError = output.CopyError ?? errors.CopyError };
    }

    /// <summary>Whether an exit code is that of a death by SIGHUP, SIGINT or SIGTERM, or on Windows by Ctrl+C.</summary>
    private static bool IsStopSignal(int exitCode) => OperatingSystem.IsWindows() ? exitCode == ControlCExit : exitCode - 128 is 1 or 2 or 15;

    /// <summary>Only Windows has negative codes. They are its statuses, which are known in hexadecimal.</summary>
    private static string CodeText(int exitCode) => exitCode < 0 ? $"0x{exitCode:X8}" : $"{exitCode}";

    private static FileStream? CopyIn(string? folder, string name) =>
        folder is null ? null : new FileStream(Path.Combine(folder, name), FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);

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
            throw new IOException($"'{start.FileName}' cannot be started: {Marshal.GetPInvokeErrorMessage(error.NativeErrorCode).TrimEnd('.')}. {Executables.ScriptAdvice}", error);
        }
    }

    private async Task<double> SecondsUntilExit(Process process, long began)
    {
        await process.WaitForExitAsync(CancellationToken.None).ConfigureAwait(false);
        return clock.GetElapsedTime(began).TotalSeconds;
    }

    /// <summary>Whether a task ends before a time is up, and before a stop.</summary>
    private async Task<bool> Within(Task task, TimeSpan time, CancellationToken stop)
    {
        await task.WaitAsync(time, clock, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return task.IsCompleted;
    }
}
