using System.Diagnostics;
using System.Globalization;

namespace ReGP.WindowsTests;

/// <summary>The base of tests in which <c>regp run</c> tunes a Windows program.</summary>
public abstract class WindowsScratch : Scratch
{
    protected string Log => PathOf("runs.csv");

    /// <summary>The rows of the log, whoever has it open.</summary>
    protected string[] Rows => TextOf(Log).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)[1..];

    /// <summary>Runs the tool on a thread of its own.</summary>
    protected static Task<Outcome> Begin(Func<Outcome> command) => Task.Factory.StartNew(command, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>The arguments that tune x, whose best value is 0.3.</summary>
    protected string[] Tuning(params string[] flags) => ["run", "--var", "x=0:1", "--log", Log, .. flags, "--", Roles.Path, "bowl", Folder, "{run}", "{x}"];

    /// <summary>Has some runs of the program wait until they are let go.</summary>
    protected void Pause(params string[] runs) => Array.ForEach(runs, run => Write($"pause-{run}", ""));

    protected void LetGo(string run) => File.Delete(PathOf($"pause-{run}"));

    /// <summary>The process of a run, once that waits.</summary>
    protected Process Paused(string run)
    {
        HeldClock.WaitUntil(() => File.Exists(PathOf($"paused-{run}")));
        var process = Process.GetProcessById(int.Parse(TextOf(PathOf($"paused-{run}")), CultureInfo.InvariantCulture));

        // With a handle, it can be asked about after its end.
        _ = process.SafeHandle;
        return process;
    }

    /// <summary>The tool from its package, which the build puts beside this program. It starts in the folder.</summary>
    protected ProcessStartInfo Installed(params string[] args) => new(Path.Combine(Path.GetDirectoryName(Roles.Path)!, "regp.exe"), args) { WorkingDirectory = Folder };

    private static string TextOf(string path)
    {
        using var reader = new StreamReader(File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        return reader.ReadToEnd();
    }
}
