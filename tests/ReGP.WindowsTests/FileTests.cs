namespace ReGP.WindowsTests;

/// <summary>Names in any case, and files that another program has open.</summary>
public sealed class FileTests : WindowsScratch
{
    private const string Data = "温度,y\r\n0,1\r\n1,2\r\n2,1\r\n3,4\r\n";

    [Theory, InlineData("DATA.CSV"), InlineData("data.csv."), InlineData("link.csv")]
    public void AnOutputNeverOverwritesTheInputUnderAnotherName(string name)
    {
        string data = Write("data.csv", Data);
        _ = Outcome.Of(new("cmd.exe", "/c mklink /h link.csv data.csv") { WorkingDirectory = Folder }).Succeeded();
        Regp("fit", data, "--out", PathOf(name)).Refused("would overwrite");
        Assert.Equal(Data, File.ReadAllText(data));
    }

    [Fact]
    public void TwoNewFilesMayNotDifferOnlyInCase()
    {
        Regp("fit", Write("data.csv", Data), "--out", PathOf("fit.svg"), "--plot", PathOf("FIT.SVG")).Refused("would overwrite");
        Regp(Tuning("--folder", PathOf("work"), "--template", Write("STDOUT.TXT", "{x}"))).Refused("two files named");
    }

    [Fact]
    public void ASnapshotThatIsOpenElsewhereStaysAsItWas()
    {
        string path = Write("run.snapshot", "old");
        using (File.OpenRead(path))
        {
            string message = Assert.Throws<IOException>(() => new Optimizer(Loops.Square).Save(path)).Message;
            Assert.Contains($"'{path}' is open in another program", message, StringComparison.Ordinal);
        }

        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder))));
    }

    [Fact]
    public void ATableAndAWorkbookAreReadWhileASpreadsheetHasThemOpen()
    {
        string[] paths = [Write("data.csv", Data), PathOf("data.xlsx")];
        File.WriteAllBytes(paths[1], Xlsx.Of(new XlsxSheet("Runs", ["温度", "y"], [0, 1], [1, 2], [2, 1], [3, 4])));
        Assert.All(paths, path =>
        {
            using FileStream spreadsheet = File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read);
            Assert.StartsWith("温度\n", Regp("suggest", path).Succeeded().Output, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void ResultsAndErrorsThatAreRedirectedAreInUtf8()
    {
        _ = Write("data.csv", Data);
        Assert.StartsWith("温度", Outcome.Of(Installed("suggest", "data.csv")).Succeeded().Output, StringComparison.Ordinal);
        Outcome.Of(Installed("suggest", "温度.csv")).Refused("'温度.csv'");
    }
}
