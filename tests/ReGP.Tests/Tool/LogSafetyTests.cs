namespace ReGP.Tests.Tool;

/// <summary>No row of a log is lost or half written, whatever else happens to its file.</summary>
public sealed class LogSafetyTests : LinuxScratch
{
    [SkippableFact]
    public void AnEditorThatRenamesACopyLosesNoRowAndItsEditCounts()
    {
        Outcome outcome = Tune("[ $2 = 3 ] && sed '2s/,.*/,-7/' runs.csv > copy && mv copy runs.csv; echo $2", "--budget", "5", "--json");
        Assert.Equal(["-7", "2", "3", "4", "5"], Values());
        Assert.Equal(-7, outcome.Json.Number("best_value"));
    }

    [SkippableTheory, InlineData("mv copy runs.csv"), InlineData("cat copy > runs.csv")]
    public void RowsThatCameWhileAnEditorHadTheLogOpenAreAddedAgain(string save)
    {
        // It reads three rows, deletes the first, rounds the rest, and saves them in another dialect two runs later.
        const string edit = """awk -F, 'NR == 1 { print "value;note;x" } NR > 2 { printf "%s;ok;%.8f\n", $2, $1 }' runs.csv | tr . , > copy""";
        Outcome outcome = Tune($"[ $2 = 4 ] && {edit}; [ $2 = 6 ] && {save}; echo $2", "--budget", "6").Succeeded();
        Assert.Equal(["2;ok", "3;ok", "4;", "5;", "6;", "7;"], Rows.Select(row => row[..row.LastIndexOf(';')]));
        Assert.Contains("lacked the last 2 row(s)", outcome.Error, StringComparison.Ordinal);
    }

    [SkippableTheory, InlineData("rm runs.csv", "1"), InlineData("sed -i '2s/,.*/,oops/' runs.csv", "oops")]
    public void ALogThatIsRemovedOrSpoiltStillGetsEveryRow(string harm, string first)
    {
        Assert.Contains("runs.csv' was ", Tune($"[ $2 = 3 ] && {harm}; echo $2", "--budget", "4").Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal([first, "2", "3", "4"], Values());
    }

    /// <summary>A limit on the size of files stands in for a full disk. It leaves room for five bytes of the row.</summary>
    [SkippableFact]
    public void AFailedWriteLeavesTheLogAsItWasAndShowsTheRow()
    {
        const string before = "x,value\n0.5,1250.5\n0.75,1310.25\n";
        _ = Write("runs.csv", before);
        Shell($"trap '' XFSZ; regp run --var x=0.25 --budget 3 --log runs.csv -- sh -c 'prlimit --pid $PPID --fsize={before.Length + 6}; echo 1190.75' {{x}}")
            .Refused("add it by hand: 0.25,1190.75");
        Assert.Equal(before, File.ReadAllText(Log));
    }

    [SkippableFact]
    public void ALastRowThatMayBeTornIsPointedOut()
    {
        File.Copy(Repository.Data("inputs/torn.csv"), Log);
        Assert.Contains("Row 4 has no line ending", Regp("suggest", Log).Succeeded().Error, StringComparison.Ordinal);
        Assert.Contains("Row 4 has no line ending", Tune("echo 1200", "--budget", "4").Succeeded().Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void ALogWithTwoResultsAsksWhichColumn()
    {
        File.Copy(Repository.Data("inputs/two-results.csv"), Log);
        Tune("echo 0.5", "--budget", "4").Refused("Which column", "'loss', 'minutes'", "--objective");
        Assert.Equal([Log], Directory.GetFiles(Folder));
        _ = Tune("echo 0.5", "--budget", "4", "--objective", "loss").Succeeded();
        Assert.EndsWith(",0.5,", Rows[3], StringComparison.Ordinal);
    }

    [SkippableFact]
    public void DurationsAndCausesAreKeptOutOfTheLog()
    {
        _ = Tune("[ $2 = 2 ] && echo no licence >&2 && exit 3; echo $2", "--budget", "3").Succeeded();
        Assert.Matches(@"^x,value\n[\d.E-]+,1\n[\d.E-]+,NaN\n[\d.E-]+,3\n$", File.ReadAllText(Log));
        Assert.Equal([null, "it exited with code 3 (no licence)", null], Details.Select(run => run.GetProperty("failure").GetString()));
        Assert.Equal([(1, 2), (2, 3), (3, 4)], Details.Select(run => (run.Number("run"), run.Number("row"))));
        Assert.Equal([1, double.NaN, 3], Details.SelectMany(run => run.Numbers("outputs")));
        Assert.All(Details, run => Assert.True(run.Number("seconds") > 0));
    }

    [SkippableFact]
    public void ARunsNumberIsNotUsedAgainAfterRowsWereDeleted()
    {
        _ = Tune("echo $2", "--budget", "3").Succeeded();
        File.WriteAllLines(Log, ["x,value", Rows[0]]);
        _ = Tune("echo $2", "--budget", "2").Succeeded();
        Assert.Equal(["1", "4"], Values());
    }

    private IEnumerable<string> Values() => Rows.Select(row => row.Split(',')[1]);
}
