namespace ReGP.Tests.Tool;

/// <summary>What fit and predict make of percentages, objectives, names and conditional variables.</summary>
public sealed class FitColumnTests : Scratch
{
    private const string ConditionalLog = "kernel,c,gamma,loss\nlinear,1,,5\nrbf,2,0.1,3\nlinear,3,,4\nrbf,4,0.5,1\nrbf,5,0.9,2\n";

    private string ModelPath => PathOf("model.json");

    [Fact]
    public void PercentagesAreReadWithoutTheirSign()
    {
        string path = Repository.Data("inputs/percent.csv");
        Outcome fit = Regp("fit", path, "--relax=none", "--json");
        Assert.Equal([12, 41, 33, 28.5], fit.Json.Numbers("relaxed_z"));
        Assert.Contains("column 2 ('yield') are read without their sign: 41% is 41", fit.Error, StringComparison.Ordinal);
        Assert.Equal(41, Regp("suggest", path, "--maximize", "--json").Json.Number("best_value"));
    }

    [Theory]
    [InlineData("x;y\n1;12,5 %\n2;-3\u00A0%\n3;40%\n")]
    [InlineData("x,y\n1%,12.5%\n2%,-3%\n3%,40\n")]
    [InlineData("x,95%\n1,12.5\n2,-3\n3,40\n")]
    public void PercentagesMayBeSpeltInOtherWays(string text) => Assert.Equal([12.5, -3, 40], Regp("fit", Write("data.csv", text), "--relax=none", "--json").Json.Numbers("relaxed_z"));

    [Fact]
    public void AnObjectiveNamesTheColumnAndItsDirection()
    {
        string data = Write("data.csv", "y,x\n-900,0\n-40,1\n7,2\n9,3\n8,4\n-30,5\n-2000,6\n");
        string Fit(params string[] options) => Regp(["fit", data, .. options]).Succeeded().Output;

        Assert.Equal(Fit("--value", "y", "--maximize"), Fit("--objective", "y:max"));
        Assert.Equal(Fit("--value", "y"), Fit("--objective", "y"));
        Assert.NotEqual(Fit("--objective", "y:min"), Fit("--objective", "y:max"));
        Regp("fit", data, "--objective", "y", "--objective", "x").Refused("--objective once");
        Regp("fit", data, "--objective", "y", "--value", "y").Refused("not both");
    }

    [Fact]
    public void NamesAreCarriedThroughAndStayText()
    {
        _ = Regp("fit", Write("data.csv", "x,y\n0,1\n1,3\n2,2\n"), "--relax=none", "--out", ModelPath).Succeeded();
        string points = Write("points.csv", "x,sample\n0,=1+1\n1,\"a,b\"\n2,007\n0,12\n1,\n");
        string output = Regp("predict", ModelPath, points, "--name-column", "Sample").Succeeded().Output;
        Assert.Matches("^sample,x,mean,sd\n'=1\\+1,0,.*\n\"a,b\",1,.*\n'007,2,.*\n12,0,.*\n,1,.*\n$", output);
        Assert.Equal(output, Regp("predict", ModelPath, Write("again.csv", output), "--name-column", "1").Output);
        Assert.Equal(
            ["=1+1", "a,b", "007", "12", ""],
            Regp("predict", ModelPath, points, "--name-column", "sample", "--json").Json.GetProperty("names").EnumerateArray().Select(name => name.GetString()));
        Assert.StartsWith("name,x,mean,sd\nfirst,2,", Regp("predict", ModelPath, Write("bare.csv", "first,2\nsecond,1\n"), "--name-column", "1").Output, StringComparison.Ordinal);
        Regp("predict", ModelPath, points, "--name-column", "x").Refused("is an input");
        Regp("predict", ModelPath, points, "--name-column", "id").Refused("no column 'id'");
        Regp("predict", ModelPath, Write("clash.csv", "mean,x\na,1\n"), "--name-column", "mean").Refused("would be named 'mean'");
    }

    [Fact]
    public void AConditionalNumberIsRefusedUntilItIsLeftOut()
    {
        string log = Write("log.csv", ConditionalLog);
        Regp("fit", log).Refused("row 2, column 3 ('gamma') is missing", "wherever 'kernel' is 'linear'", "--inputs");
        Assert.Equal([5, 3, 4, 1, 2], Regp("fit", log, "--inputs", "kernel,c", "--relax=none", "--json").Json.Numbers("relaxed_z"));
    }

    [Fact]
    public void AConditionalCategoryIsNotPassedOffAsRemarks()
    {
        string log = Write("log.csv", "kernel,c,rule,loss\nlinear,1,,5\nrbf,2,auto,3\nlinear,3,,4\nrbf,4,scale,1\nrbf,5,auto,2\n");
        Assert.Contains("('rule') is empty wherever 'kernel' is 'linear'", Regp("fit", log).Succeeded().Error, StringComparison.Ordinal);
        Regp("fit", log, "--inputs", "kernel,c,rule").Refused("('rule') is missing", "wherever 'kernel' is 'linear'");
    }
}
