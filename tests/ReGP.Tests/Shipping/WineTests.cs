namespace ReGP.Tests.Shipping;

/// <summary>The library and the packed tool on Windows, as the build lays that out in REGP_WINDOWS. Most of the tests are in ReGP.WindowsTests.</summary>
[Trait("Needs", "Packages")]
public sealed class WineTests : Scratch
{
    /// <summary>Wine may hang where Windows would crash, hence the time limit.</summary>
    [SkippableFact]
    public void TheWindowsTestsPass() => Assert.Contains(
        "TheToolTunesAProgramIsKilledAndResumes", Wine("timeout 20m wine \"$WINDOWS/tests.exe\" test \"${REGP_TEST_RESULTS:-.}/windows.xml\""), StringComparison.Ordinal);

    [SkippableFact]
    public void ASnapshotMovesThereAndBackWithAllItsData()
    {
        var optimizer = new Optimizer(Loops.Square, new() { Seed = 3 });
        _ = optimizer.Steps(Loops.Bowl, 12);
        optimizer.Tell(optimizer.Next(), double.NaN);
        _ = optimizer.Next();
        optimizer.Save(PathOf("run.snapshot"));
        _ = Wine("wine \"$WINDOWS/tests.exe\" step run.snapshot 20");
        Assert.Equal(optimizer.ToBytes(), File.ReadAllBytes(PathOf("run.snapshot.copy")));

        var returned = (Optimizer)SequentialDesign.Load(PathOf("run.snapshot"));
        Assert.Equal(33, returned.Count);
        Assert.Equal(optimizer.Points, returned.Points[..26]);
        Assert.Equal(optimizer.Values, returned.Values[..13]);
        Assert.Equal(optimizer.Pending, returned.Pending);
        Assert.InRange(returned.Best(), 0, 1e-6);
        Assert.Equal(StepOutcome.Model, returned.Ask(new double[2]).Outcome);
    }

    /// <summary>Wine turns SIGINT into Ctrl+C.</summary>
    [SkippableFact]
    public void CtrlCEndsTheRunUnderWayAndLeavesNoRowOfIt()
    {
        string output = Wine("""
            touch pause-3
            set -m
            env --default-signal wine "$WINDOWS/regp.exe" run --var x=0:1 --log runs.csv -- "Z:$WINDOWS/tests.exe" bowl . {run} {x} & tool=$!
            until [ -e paused-3 ]; do kill -0 $tool; sleep 0.05; done
            kill -INT -- -$tool
            wait $tool || echo interrupted $?
            """);
        Assert.Matches(@"runs +2, of which 0 failed\r\nstop_reason +cancelled\r\ninterrupted 130\n", output);
        Assert.Equal(3, File.ReadAllLines(PathOf("runs.csv")).Length);
    }

    /// <summary>Under Wine 8, with its protection of compiled code on, .NET crashes when it frees a method that reflection has emitted.</summary>
    private string Wine(string script) => Shell($"""
        WINDOWS='{Built.Windows}'
        export WINEPREFIX=$WINDOWS/wine WINEDEBUG=-all DOTNET_ROOT_X64=Z:$WINDOWS/dotnet DOTNET_EnableWriteXorExecute=0 LC_ALL=C.UTF-8
        unset DISPLAY REGP_OSQP_SHIM
        {script}
        """).Succeeded().Output;
}
