using System.Globalization;
using System.Text.Json;

namespace ReGP.Tests.Tool;

/// <summary>Live runs, held variables and largest moves in the tool.</summary>
public sealed class LiveToolTests : Scratch
{
    private static readonly string[] Problem = ["--var", "x=0:1", "--var", "load=0:1", "--objective", "cost", "--constraint", "heat=:0.6"];

    [SkippableFact]
    public void ARunStartsWhereItIsToldKeepsItsLimitAndGoesOnFromItsLog()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        string[] live = [.. Problem, "--live", "--hold", "load=0.5", "--max-move", "x=0.05"];
        JsonElement Run(string budget) =>
            Regp(["run", .. live, "--start", "x=0.1", "--budget", budget, "--log", PathOf("runs.csv"), "--json", "--", "awk", "BEGIN { print ({x} - 1)^2 + {load}, {x} }"]).Json;

        _ = Run("8");
        Assert.InRange(Run("40").GetProperty("best").Number("x"), 0.57, 0.6);
        double[][] rows = [.. File.ReadLines(PathOf("runs.csv")).Skip(1).Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];
        Assert.Equal((40, 0.1), (rows.Length, rows[0][0]));
        Assert.All(rows.Zip(rows.Skip(1)), pair => Assert.True(Math.Abs(pair.First[0] - pair.Second[0]) <= 0.05 && pair.Second is [<= 0.601, 0.5, _, _]));

        JsonElement next = Regp(["suggest", PathOf("runs.csv"), .. live, "--json"]).Json;
        Assert.InRange(next.GetProperty("points")[0][0].GetDouble(), 0.55, 0.601);
        Assert.False(next.GetProperty("retreat").GetBoolean());
    }

    [Fact]
    public void ACategoryIsHeldByName()
    {
        Outcome outcome = Regp("suggest", Write("runs.csv", "temp,batch,yield\n20,a,1\n40,a,3\n60,b,2\n80,b,5\n"), "--hold", "batch=b", "--count", "3");
        Assert.Matches(@"^temp,batch\n([\d.]+,b\n){3}$", outcome.Succeeded().Output);
        Assert.Contains("At the held values the best is 2, at temp=60 batch=b", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("give it with --start", "--live")]
    [InlineData("--risk needs --live", "--risk", "0.1")]
    [InlineData("--start has no value for 'load'", "--start", "x=0.5")]
    [InlineData("--start: ", "--start", "x=2", "--start", "load=0")]
    [InlineData("--hold: 'y' is not one of the variables", "--hold", "y=1")]
    [InlineData("--hold: Variable 2 cannot be held at 7", "--hold", "load=7")]
    [InlineData("--max-move: 'x' is given twice", "--max-move", "x=1", "--max-move", "x=2")]
    public void BadFlagsAreRefusedBeforeALogIsMade(string cause, params string[] flags)
    {
        Regp(["run", .. Problem, .. flags, "--log", PathOf("runs.csv"), "--", "echo", "{x}", "{load}"]).Refused(cause);
        Assert.False(File.Exists(PathOf("runs.csv")));
    }

    [Fact]
    public void APlantIsRunAndDrawn()
    {
        JsonElement run = Regp("plant", "reactor", "--steps", "100", "--plot", PathOf("plant.svg"), "--json").Json;
        Assert.Equal(100, run.GetProperty("settings").GetArrayLength());
        Assert.InRange(run.Number("late_loss"), 0, 0.02);
        Assert.Contains("Limited outputs", File.ReadAllText(PathOf("plant.svg")), StringComparison.Ordinal);
        Regp("plant", "boiler").Refused("no plant 'boiler'", "kiln");
    }
}
