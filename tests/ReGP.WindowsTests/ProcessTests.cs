using System.Diagnostics;
using System.Text.Json;

namespace ReGP.WindowsTests;

/// <summary>How programs are found, started and ended.</summary>
public sealed class ProcessTests : WindowsScratch
{
    [Fact]
    public void TheToolTunesAProgramIsKilledAndResumes()
    {
        Pause("4");
        using (Process tool = Process.Start(Installed(Tuning("--budget", "12")))!)
        using (Process program = Paused("4"))
        {
            tool.Kill();
            tool.WaitForExit();
            LetGo("4");
            program.WaitForExit();
        }

        string[] before = Rows;
        JsonElement result = Outcome.Of(Installed("run", "--log", "RUNS.CSV", "--plot", "runs.png", "--json")).Json;
        Assert.Equal((3, 12), (before.Length, Rows.Length));
        Assert.Equal(before, Rows[..3]);
        Assert.Equal(0.3, result.GetProperty("best").Number("x"), 0.01);
        Assert.Equal("PNG"u8, File.ReadAllBytes(PathOf("runs.png")).AsSpan(1, 3));
    }

    [Fact]
    public async Task ATimeoutEndsTheWholeTreeWithItsOrphans()
    {
        var clock = new HeldClock();
        Pause("child", "orphan");
        Task<Outcome> run = Begin(() => Regp(clock, "run", "--var", "x=0:1", "--budget", "1", "--timeout", "7", "--", Roles.Path, "parent", Folder));
        using Process child = Paused("child"), orphan = Paused("orphan");
        clock.End(TimeSpan.FromSeconds(7));

        (await run).Refused("it ran for more than 7 s");

        // Left alone they would wait for twice as long.
        Assert.All([child, orphan], process => Assert.True(process.WaitForExit(HeldClock.Patience / 2)));
    }

    /// <summary>Windows cannot read the pipe of a program without a thread that waits for it.</summary>
    [Fact]
    public async Task ProgramsThatAreSilentHoldUpNoOther()
    {
        Pause("1", "2");
        ProcessStartInfo start = Installed(Tuning("--budget", "3", "--jobs", "3"));
        start.Environment["DOTNET_ThreadPool_ForceMaxWorkerThreads"] = "2";
        Task<Outcome> run = Begin(() => Outcome.Of(start));
        using Process first = Paused("1"), second = Paused("2");
        HeldClock.WaitUntil(() => Rows.Length > 0);
        Assert.Equal((false, false), (first.HasExited, second.HasExited));

        LetGo("1");
        LetGo("2");
        _ = (await run).Succeeded();
    }

    [Fact]
    public void ACrashIsAFailedRunWithItsStatus()
    {
        const int accessViolation = unchecked((int)0xC0000005);
        Regp("run", "--var", "x=0:1", "--budget", "1", "--", Roles.Path, "exit", $"{accessViolation}").Refused("it exited with code 0xC0000005");
    }

    [Fact]
    public void AProgramIsFoundWithoutItsExtensionInTheFolderOrOnThePath()
    {
        _ = Write("simulate.cmd", "@echo 42\r\n");

        // Some installers put a script for Unix beside that for Windows.
        _ = Write("simulate", "#!/bin/sh\n");
        ProcessStartInfo start = Installed("run", "--var", "x=0:1", "--budget", "1", "--json", "--", "simulate");
        Assert.Equal(42, Outcome.Of(start).Json.Number("best_value"));

        start.WorkingDirectory = Directory.CreateDirectory(PathOf("elsewhere")).FullName;
        start.Environment["PATH"] += $";\"{Folder}\"";
        Assert.Equal(42, Outcome.Of(start).Json.Number("best_value"));
    }

    [Theory, InlineData("missing", "There is no program"), InlineData("simulate.py", "its interpreter")]
    public void AProgramThatCannotStartIsRefusedBeforeThereIsALog(string name, string cause)
    {
        _ = Write("simulate.py", "print(1)\n");
        Regp("run", "--var", "x=0:1", "--log", Log, "--", PathOf(name)).Refused(name, cause);
        Assert.False(File.Exists(Log));
    }
}
