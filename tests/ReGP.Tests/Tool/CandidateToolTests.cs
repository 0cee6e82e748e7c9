using System.Text.Json;

namespace ReGP.Tests.Tool;

/// <summary>A table of candidates as the space, in the tool.</summary>
public sealed class CandidateToolTests : LinuxScratch
{
    private const string Stock = "ligand,angle,family,note\nPPh3,145.123456,aryl,\n=1+1,160,alkyl,old\n$(touch hacked) {run},182,alkyl,\nXPhos,210,aryl,\n";

    private string List => PathOf("stock.csv");

    [SkippableFact]
    public void RunTakesEachCandidateOnceAndCarriesItsName()
    {
        _ = Write("stock.csv", Stock);
        _ = Regp("run", "--candidate-list", List, "--budget", "2", "--log", Log, "--", "sh", "-c", "echo \"$1\" >> \"$0\"; echo $2", PathOf("seen"), "{name}", "{angle}").Succeeded();
        JsonElement result = Regp("run", "--log", Log, "--budget", "9", "--json").Json;

        Assert.Equal(("exhausted", "PPh3"), (result.GetProperty("stop_reason").GetString(), result.GetProperty("best_name").GetString()));
        Assert.Equal(["$(touch hacked) {run}", "=1+1", "PPh3", "XPhos"], File.ReadLines(PathOf("seen")).Order(StringComparer.Ordinal));
        Assert.StartsWith("ligand,angle,family,value\n", File.ReadAllText(Log), StringComparison.Ordinal);
        Assert.Contains("'=1+1,160,alkyl,160", Rows);
        Assert.Matches(@"\n  ligand +PPh3\n", Regp("report", Log).Succeeded().Output);
    }

    [SkippableTheory]
    [InlineData("ligand,yield\nPPh3,40\n'=1+1,20\nXPhos,pending\n")]
    [InlineData("ligand,angle,family,yield\nPPh3,145.12,aryl,40\n'=1+1,,,20\nXPhos,210,aryl,pending\nhomemade,150,aryl,99\n")]
    [InlineData("family,angle,yield\naryl,145.123456,40\nalkyl,160,20\naryl,210,pending\nother,300,99\n")]
    public void SuggestKnowsACandidateByItsNameOrItsNumbers(string results)
    {
        string[] suggest = ["suggest", Write("runs.csv", results), "--candidate-list", Write("stock.csv", Stock), "--maximize", "--count", "3"];
        Assert.Equal("ligand,angle,family\n$(touch hacked) {run},182,alkyl\n", Regp(suggest).Succeeded().Output);
        JsonElement result = Regp([.. suggest, "--json"]).Json;
        Assert.Equal((40, "PPh3"), (result.Number("best_value"), result.GetProperty("best_name").GetString()));
        Assert.Equal("$(touch hacked) {run}", result.GetProperty("names")[0].GetString());
    }

    [SkippableFact]
    public void ATableOfAllCandidatesGetsANoteAndServesAsItsOwnList()
    {
        const int levels = 12, finished = 9;
        string RowOf(int i) => $"{i},base {(char)('a' + (i % levels))},{i / levels % levels},{i / levels / levels},{(i % 200 == 0 ? $"{i % 7}" : "PENDING")}\n";
        _ = Write("runs.csv", "entry,base,dose,temp,yield\n" + string.Concat(Enumerable.Range(0, levels * levels * levels).Select(RowOf)));
        Assert.Contains("with --candidate-list", Regp("report", Log).Succeeded().Error, StringComparison.Ordinal);

        Outcome outcome = Regp("suggest", Log, "--candidate-list", Log, "--objective", "yield:max", "--count", "5").Succeeded();
        Assert.Contains($"Read {finished} finished run(s)", outcome.Error, StringComparison.Ordinal);
        string[] suggested = outcome.Output.TrimEnd().Split('\n')[1..];
        Assert.Equal(5, suggested.Distinct().Count());
        Assert.All(suggested, row => Assert.Contains(row + ",PENDING", Rows));
    }

    [SkippableFact]
    public void TheListAndTheResultsMayBeSheetsOfOneWorkbookAndVarNarrowsTheList()
    {
        string book = PathOf("book.xlsx");
        File.WriteAllBytes(book, Xlsx.Of(new XlsxSheet("Stock", ["code", "dose", "price"], [17, 1, 5], [4, 10, 6], [9, 100, 7]), new XlsxSheet("Results", ["code", "yield"], [17, 3])));
        string[] flags = ["--sheet", "Results", "--candidate-list", book, "--candidate-sheet", "Stock", "--name-column", "code", "--var", "dose=1:50:log", "--count", "2"];
        Assert.Equal("code,dose\n4,10\n", Regp(["suggest", book, .. flags]).Succeeded().Output);
        Regp("run", "--var", "x=0:1", "--log", book, "--", "echo", "{x}").Refused("never writes to one");
    }

    [SkippableTheory]
    [InlineData("'PPh4' in row 2, column 1 ('ligand') is not the name of a candidate", Stock)]
    [InlineData("Two different candidates are named 'a'", "ligand,angle\na,1\na,2\n")]
    [InlineData("--candidate-list: The value in row 3, column 2 ('angle') is missing", "ligand,angle\na,1\nb,\n")]
    [InlineData("a row for each candidate", "ligand,angle\n")]
    public void ABadListOrNameIsRefused(string cause, string list) =>
        Regp("suggest", Write("runs.csv", "ligand,yield\nPPh4,1\n"), "--candidate-list", Write("stock.csv", list), "--name-column", "ligand").Refused(cause);
}
