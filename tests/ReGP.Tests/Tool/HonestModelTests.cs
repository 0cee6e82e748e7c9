using System.Text.Json;
using System.Xml.Linq;

namespace ReGP.Tests.Tool;

/// <summary>Files as experimenters keep them, through fit, predict and suggest.</summary>
public sealed class HonestModelTests : Scratch
{
    private string ModelPath => PathOf("model.json");

    [Fact]
    public void ARelaxedPredictionIsMarkedAsABound()
    {
        Says(Regp("fit", Input("growth"), "--out", ModelPath), "gave up the 6 value(s)", "--relax none");
        Outcome plain = Regp("predict", ModelPath, Input("growth"));
        Says(plain, "row(s) 7, 8, 9, 10, 11, 12 is only a bound");
        Assert.StartsWith("x,mean,sd\n", plain.Output, StringComparison.Ordinal);
        Assert.Matches(@"^x,mean,sd,measurement_sd,only_bound\n(.*,false\n){5}(.*,true\n){6}$", Regp("predict", ModelPath, Input("growth"), "--details").Output);
        Assert.True(Regp("predict", ModelPath, Input("growth"), "--json").Json.GetProperty("only_bound")[10].GetBoolean());
    }

    [Fact]
    public void MaximizingKeepsTheGreatestValues()
    {
        JsonElement fit = Regp("fit", Write("data.csv", "x,y\n0,-900\n1,-40\n2,7\n3,9\n4,8\n5,-30\n6,-2000\n"), "--maximize", "--json").Json;
        Assert.Equal([9, 8], fit.Numbers("relaxed_z")[3..5]);
        Assert.Equal(double.NegativeInfinity, Assert.Single(fit.Intervals("relaxation_range")).Lower);
    }

    [Fact]
    public void ARegressionTakesItsNoiseFromAllTheRowsAndNamesBothDeviations()
    {
        // The pooled variance of the file's replicates is 2.78.
        double noise = Regp("fit", Input("hetero"), "--regression", "--out", ModelPath, "--json").Json.Number("noise_variance");
        Assert.InRange(noise, 2.5, 3.1);
        JsonElement prediction = Regp("predict", ModelPath, Input("hetero"), "--json").Json;
        Expect.Close(prediction.Numbers("sd").Select(sd => Math.Sqrt((sd * sd) + noise)), prediction.Numbers("measurement_sd"), 1e-12);
        Says(Regp("predict", ModelPath, Input("hetero")), "A new measurement also has noise");
    }

    [Fact]
    public void ALargeFileIsFittedOnASampleAndKeepsItsCoverage()
    {
        var rng = new Numerics.Rng(3);
        string Rows(int count) => "a,b,y\n" + string.Concat(Enumerable.Range(0, count).Select(_ => (A: rng.Uniform(), B: rng.Uniform()))
            .Select(x => FormattableString.Invariant($"{x.A},{x.B},{Math.Sin(6 * x.A) + x.B + (0.1 * rng.Gaussian())}\n")));
        Says(Regp("fit", Write("data.csv", Rows(800)), "--regression", "--out", ModelPath), "sample of 400");
        double[] fresh = [.. File.ReadLines(Write("fresh.csv", Rows(500))).Skip(1).Select(line => double.Parse(line.Split(',')[2], System.Globalization.CultureInfo.InvariantCulture))];
        JsonElement prediction = Regp("predict", ModelPath, PathOf("fresh.csv"), "--json").Json;
        Assert.InRange(fresh.Zip(prediction.Numbers("mean"), prediction.Numbers("measurement_sd")).Count(row => Math.Abs(row.First - row.Second) < 1.96 * row.Third), 460, 492);
    }

    [Fact]
    public void CategoriesAndLogScalesGoFromFitToPredict()
    {
        string data = Write("data.csv", "NAME,solvent,dose,remark,y\nTYPE,-,mg,,%\n1,water,1,,5\n2,-OH,1,late,9\n3,\"a,b\",10,,2\n4,water,100,,6\n5,-OH,100,,11\n");
        Says(Regp("fit", data, "--var", "solvent", "--var", "dose=1:100:log", "--relax=none", "--out", ModelPath), "Row 2 is read as a second header");
        Expect.Close([11, 2], Regp("predict", ModelPath, Write("points.csv", "dose,solvent\n100,'-OH\n10,\"A,B\"\n"), "--json").Json.Numbers("mean"), 1e-6);
        Assert.StartsWith("solvent,dose,mean,sd\n'-OH,100,", Regp("predict", ModelPath, PathOf("points.csv")).Output, StringComparison.Ordinal);
        Regp("predict", ModelPath, Write("other.csv", "dose,solvent\n1,oil\n")).Refused("'oil' in row 2", "not one of 'water', '-OH', 'a,b'");
    }

    [Fact]
    public void AFileOfNothingButChoicesIsPredicted()
    {
        _ = Regp("fit", Write("data.csv", "a,b,y\nup,left,1\nup,right,2\ndown,left,4\ndown,right,3\n"), "--relax=none", "--out", ModelPath).Succeeded();
        Expect.Close([4, 2], Regp("predict", ModelPath, Write("points.csv", "b,a\nleft,down\nright,up\n"), "--json").Json.Numbers("mean"), 1e-6);
    }

    [Fact]
    public void SuggestMatchesVariablesByNameAndPrintsThemAsWritten()
    {
        string data = Write("runs.csv", "run,yield,gap,remarks,solvent,width\n1,10,0.1,fine,water,8\n2,40,0.5,,ethanol,16\n3,30,0.9,see notes,oil,32\n");
        string[] suggest = ["suggest", data, "--var", "solvent=water,ethanol", "--var", "gap=0:1:0.05", "--var", "width=8,16,3.20e1", "--maximize", "--count", "30"];
        Outcome outcome = Regp(suggest);
        Says(outcome, "Row(s) 4 lie outside the bounds of 'solvent', with oil", "best so far is 40, in row 3: solvent=ethanol gap=0.5 width=16");
        Assert.Matches(@"^solvent,gap,width\n((water|ethanol),(0|1|0\.[1-9]|0\.\d5),(8|16|3\.20e1)\n){30}$", outcome.Output);
        Assert.Equal("ethanol", Regp([.. suggest, "--json"]).Json.GetProperty("best").GetProperty("solvent").GetString());
    }

    [Fact]
    public void AMixtureThatWasRoundedCanBeTheBest() =>
        Says(Regp("suggest", Write("runs.csv", "a,b,c,y\n33.3,33.3,33.3,1\n50,50,0,2\n50,50,50,0\n"), "--bounds=0:100,0:100,0:100", "--linear", "a+b+c=100"), "best so far is 1, in row 2");

    [Theory]
    [InlineData("suggest three --bounds=40:90,1:10", "Row(s) 2 lie outside the bounds of 'temp'")]
    [InlineData("suggest three --bounds=50:50,1:10", "Row(s) 2, 4 lie outside")]
    [InlineData("suggest cat", "temp=20:80; 2 choice(s) of solvent")]
    [InlineData("suggest id", "('run') only counts the rows, and is left out")]
    [InlineData("suggest blank --bounds=0:10", "Row(s) 12 have no value, and count as failed. If one has not been run yet, write 'pending'")]
    [InlineData("fit id", "('run') only counts the rows")]
    [InlineData("fit failed", "Row(s) 3 failed or are pending, and are skipped")]
    [InlineData("fit pending", "Row(s) 3 failed or are pending, and are skipped")]
    public void WhatIsAssumedIsSaid(string command, string note) => Says(OnInput(command), note);

    [Theory]
    [InlineData("fit inches --inputs x --value y", "Row 3 opens a quote")]
    [InlineData("fit glued-quote", "'\"2\"5' in row 4")]
    [InlineData("fit three --out --json", "looks like an option")]
    [InlineData("fit three --regression --relax=5:inf", "cannot go with --relax")]
    [InlineData("suggest cat --bounds=0:100,0:1", "--var 'solvent=A,B'")]
    [InlineData("suggest cat --var temp=20:90 --var base=a,b", "no column 'base'")]
    [InlineData("suggest cat --var temp=0,5:90", "neither a range nor a list")]
    [InlineData("suggest cat --var temp=20:90:fast", "temp: '20:90:fast' is not of the form")]
    [InlineData("suggest cat --var solvent=a,b,a", "'a' is repeated")]
    [InlineData("suggest cat --var temp=1:9 --var temp=2:3", "'temp' is given twice")]
    [InlineData("suggest growth --var x=1:9:log", "row 2, column 1 ('x') is not positive")]
    public void WhatCannotBeMeantIsRefused(string command, string cause) => OnInput(command).Refused(cause);

    [Fact]
    public void ChoicesThatAreSpeltAlikeGetANote() => Says(Regp("fit", Write("data.csv", "s,y\nwater,1\nWater.,2\noil,4\noil,4\n")), "'water', 'Water.' count as different choices");

    [Fact]
    public void ARetryIsNoReplicate() => Assert.DoesNotContain("repeat", OnInput("suggest retry --bounds=0:6 --initial-points 3").Succeeded().Error, StringComparison.Ordinal);

    [Fact]
    public void TheDataAreNeverOverwritten()
    {
        string data = Write("data.csv", "x,y\n0,1\n1,2\n");
        _ = File.CreateSymbolicLink(PathOf("link.csv"), data);
        Assert.All([data, PathOf("link.csv")], output => Regp("fit", data, "--out", output).Refused("would overwrite"));
        Assert.Equal("x,y\n0,1\n1,2\n", File.ReadAllText(data));
    }

    [Fact]
    public void ThePlotRanksTheVariablesByImportance()
    {
        IEnumerable<string> rows = from a in Enumerable.Range(0, 4) from b in Enumerable.Range(0, 4) from c in "pq" select $"{a},{b},{c},{a + (20 * b) + (c == 'p' ? 12 : 0)}";
        _ = Regp("fit", Write("data.csv", string.Join("\n", rows.Prepend("slight,strong,middle,y"))), "--regression", "--plot", PathOf("fit.svg")).Succeeded();
        string[] texts = [.. XDocument.Load(PathOf("fit.svg")).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value.Trim()).Distinct()];
        Assert.Equal(["1. Effect of strong", "2. Effect of middle", "3. Effect of slight"], texts.Where(text => text.Contains("Effect of", StringComparison.Ordinal)));
        Assert.Contains("Importance", texts);
        Assert.Contains(texts, text => text.StartsWith("Leave-one-out", StringComparison.Ordinal));
    }

    [Fact]
    public void ALevelSetInTwoVariablesIsDrawn()
    {
        _ = Regp("levelset", "branin", "--level", "20", "--budget", "30", "--plot", PathOf("set.svg")).Succeeded();
        Assert.Contains("true boundary", File.ReadAllText(PathOf("set.svg")), StringComparison.Ordinal);
    }

    private static string Input(string name) => Repository.Data($"inputs/{name}.csv");

    private static Outcome OnInput(string command) => Regp([.. command.Split(' ').Select((word, i) => i == 1 ? Input(word) : word)]);

    private static void Says(Outcome outcome, params string[] notes) => Assert.All(notes, note => Assert.Contains(note, outcome.Succeeded().Error, StringComparison.Ordinal));
}
