using System.Diagnostics;
using System.Text.Json;

namespace ReGP.WindowsTests;

/// <summary>A log that is open in two programs at once.</summary>
public sealed class OpenLogTests : WindowsScratch
{
    private string Spare => Log + ".spare.csv";

    [Fact]
    public async Task OthersMayReadTheLogOfARunAndASecondRunIsRefused()
    {
        Pause("3");
        Task<Outcome> run = Begin(() => Regp(Tuning("--budget", "3")));
        Paused("3").Dispose();
        Assert.Matches(@"^x\n[\d.E-]+\n$", Regp("suggest", Log).Succeeded().Output);
        Assert.Equal(2, Regp("report", Log, "--json").Json.Number("runs"));
        Regp("run", "--log", PathOf("RUNS.csv")).Refused("Another 'regp run'");

        LetGo("3");
        _ = (await run).Succeeded();
        Assert.Equal(3, Rows.Length);
    }

    [Theory, InlineData(FileShare.Read, false), InlineData(FileShare.Read, true), InlineData(FileShare.None, false)]
    public async Task TheSearchGoesOnWhileTheLogIsHeldAndItsRowsFollow(FileShare sharing, bool isSaved)
    {
        Pause("2", "4");
        Task<Outcome> run = Begin(() => Regp(Tuning("--budget", "4")));
        Paused("2").Dispose();
        string first = Rows[0];
        using (FileStream spreadsheet = Hold(sharing))
        {
            LetGo("2");
            Paused("4").Dispose();
            if (isSaved)
            {
                using var writer = new StreamWriter(spreadsheet);
                writer.Write($"x;value;note\r\n{first.Replace(',', ';')};checked\r\n");
            }
        }

        LetGo("4");
        Assert.Contains("is open in another program", (await run).Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(isSaved, Rows[0].EndsWith(";checked", StringComparison.Ordinal));
        AssertHasEveryRun(4, isSaved ? ';' : ',');
    }

    [Fact]
    public async Task RowsThatWaitAreAddedToALogThatWasSpoilt()
    {
        Pause("2", "3");
        Task<Outcome> run = Begin(() => Regp(Tuning("--budget", "3")));
        Paused("2").Dispose();
        using (FileStream spreadsheet = Hold(FileShare.Read))
        {
            LetGo("2");
            Paused("3").Dispose();
            spreadsheet.SetLength(0);
            spreadsheet.Write("x,value\n0.5,oops"u8);
        }

        // The spare copy cannot be removed meanwhile, which stops nothing.
        using FileStream reader = File.OpenRead(Spare);
        LetGo("3");
        Assert.Contains("cannot be read now", (await run).Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(["oops", .. Measured()[1..]], Rows.Select(row => row.Split(',')[1]));
    }

    [Fact]
    public void RowsThatWaitOutliveAKill()
    {
        Pause("2", "4");
        using Process tool = Process.Start(Installed(Tuning("--budget", "4")))!;
        Paused("2").Dispose();
        using (Hold(FileShare.Read))
        {
            LetGo("2");
            using Process program = Paused("4");
            tool.Kill();
            tool.WaitForExit();
            LetGo("4");
            program.WaitForExit();
            _ = Assert.Single(Rows);
            Assert.Contains(Spare, Regp("report", Log).Succeeded().Error, StringComparison.Ordinal);
            Regp("run", "--log", Log).Refused("is open in another program");
        }

        Assert.Contains("Going on from the 3 run(s)", Regp("run", "--log", Log).Succeeded().Error, StringComparison.Ordinal);
        AssertHasEveryRun(4, ',');
    }

    /// <summary>Excel opens a file to write, and lets others only read it.</summary>
    private FileStream Hold(FileShare sharing) => File.Open(Log, FileMode.Open, FileAccess.ReadWrite, sharing);

    /// <summary>The value of each run, from the details, which are written apart from the log.</summary>
    private string[] Measured() => [.. File.ReadLines(Log + ".details.jsonl").Select(line => JsonDocument.Parse(line).RootElement.GetProperty("outputs")[0].ToString())];

    private void AssertHasEveryRun(int count, char separator)
    {
        Assert.Equal(count, Rows.Length);
        Assert.Equal(Measured(), Rows.Select(row => row.Split(separator)[1]));
        Assert.False(File.Exists(Spare));
    }
}
