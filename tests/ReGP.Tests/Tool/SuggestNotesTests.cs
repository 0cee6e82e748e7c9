using System.Text.Json;

namespace ReGP.Tests.Tool;

/// <summary>What suggest says of a file, and of its suggestions.</summary>
public sealed class SuggestNotesTests : Scratch
{
    [Fact]
    public void ItSaysWhatItMinimizesAndVariesAndKnowsARunNumberWithAGap()
    {
        Outcome outcome = Regp("suggest", Repository.Data("inputs/lab-book.csv")).Succeeded();
        Assert.Contains("minimizes 'yield' by varying 'temp', 'time', 'purity'.", outcome.Error, StringComparison.Ordinal);
        Assert.StartsWith("temp,time,purity\n", outcome.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("batch", "1 2 3 5 6", "x")]
    [InlineData("Run no.", "101 105 112 113 140", "x")]
    [InlineData("threads", "1 2 4 8 16", "threads,x")]
    [InlineData("temp", "20 21 22 23 25", "temp,x")]
    public void ARunNumberIsToldFromAVariable(string name, string numbers, string varied)
    {
        string rows = string.Concat(numbers.Split(' ').Select((number, i) => $"{number},{i * i % 7}.5,{i % 3}\n"));
        Assert.StartsWith($"{varied}\n", Regp("suggest", Write("runs.csv", $"{name},x,y\n{rows}")).Succeeded().Output, StringComparison.Ordinal);
    }

    [Fact]
    public void SharesThatSumTo100GetTheFlagToPass()
    {
        const string relation = "resin (%) + filler (%) + dye (%) = 100";
        string data = Write("runs.csv", "resin (%),temp,filler (%),dye (%),y\n45,20,55,0,1\n75,60,5,20,2\n33.3,40,33.3,33.3,3\n10,30,30,60.1,4\n60,80,25,15,5\n");
        Assert.Contains($"--linear '{relation}'", Regp("suggest", data).Succeeded().Error, StringComparison.Ordinal);
        double[] point = Regp("suggest", data, "--linear", relation, "--json").Json.Numbers("points");
        Assert.Equal(100, point[0] + point[2] + point[3], 1e-6);
        Assert.DoesNotContain("--linear", Regp("suggest", Repository.Data("inputs/lab-book.csv")).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AValueThatIsNotInTheListIsNotTheBest()
    {
        Outcome outcome = Regp("suggest", Repository.Data("inputs/forbidden.csv"), "--var", "width=8,16,32", "--var", "rate=0:1", "--json");
        Assert.Equal((16, 3), (outcome.Json.GetProperty("best").Number("width"), outcome.Json.Number("best_value")));
        Assert.Contains("Row(s) 3 lie outside the values of 'width', with 12. They inform the model", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void PredictionsAreThoseOfTheFunction()
    {
        string data = Write("runs.csv", "x,y\n" + string.Concat(Enumerable.Range(0, 11).Select(x => $"{x},{50 - ((x - 3.4) * (x - 3.4))}\n")));
        JsonElement result = Regp("suggest", data, "--maximize", "--count", "2", "--predict", "--json").Json;
        Assert.All(result.Numbers("points").Zip(result.Numbers("mean")), pair => Assert.Equal(50 - Math.Pow(pair.First - 3.4, 2), pair.Second, 0.1));
        Assert.Equal([true, true], result.Numbers("sd").Select(sd => sd is >= 0 and < 0.5));
        Assert.StartsWith($"x,mean,sd\n{result.Numbers("points")[0]},{result.Numbers("mean")[0]},", Regp("suggest", data, "--maximize", "--count", "2", "--predict").Output, StringComparison.Ordinal);
        Assert.Matches(@"^x,mean,sd\n[\d.]+,,\n$", Regp("suggest", Write("empty.csv", "x,y\n"), "--var", "x=0:1", "--predict").Succeeded().Output);
    }
}
