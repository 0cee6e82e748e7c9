using System.Text.Json;

namespace ReGP.Tests.Tool;

/// <summary>What the tool makes of noise, and says of it.</summary>
public sealed class NoisyToolTests : Scratch
{
    /// <summary>A parabola, and a noise of up to 0.02 that depends on the number of the run.</summary>
    private const string NoisyParabola = """echo >> "$0"; awk -v x="$1" -v n="$(wc -l < "$0")" 'BEGIN { printf "%.17g", (x - 0.3)^2 + 0.02 * sin(n * n); print VARIANCE }'""";

    private static string Tail => Repository.Data("inputs/noisy-tail.csv");

    [SkippableFact]
    public void AnEstimateIsLabelledBesideTheBestRow()
    {
        string output = Run("\"\"", "--noise-variance", "estimate").Succeeded().Output;
        double[] numbers = Expect.Numbers(@"best_value +(\S+)\n.*\nstandard_error +(\S+) \(best_value is an estimate.*\nbest_measured +(\S+), in row \d+: x=", output);
        Assert.InRange(numbers[1], 1e-4, 0.02);
        Assert.InRange(numbers[2], -0.02, Math.Min(-0.01, numbers[0]));
    }

    [SkippableFact]
    public void UndeclaredNoiseGetsAdvice()
    {
        Outcome outcome = Run("\"\"", "--json");
        Assert.Contains("pass --noise-variance estimate", outcome.Error, StringComparison.Ordinal);
        Assert.True(outcome.Json.GetProperty("looks_noisy").GetBoolean());
        Assert.Equal(0, outcome.Json.Number("standard_error"));
    }

    [SkippableFact]
    public void AProgramGivesVariancesWhichTheLogKeeps()
    {
        Assert.InRange(Run("\" 0.0002\"", "--noise-column", "var", "--json").Json.Number("standard_error"), 1e-4, 0.02);
        Assert.Matches(@"^x,value,var\n(.*,0.0002\n){60}$", File.ReadAllText(PathOf("runs.csv")));
        Assert.InRange(Regp("suggest", PathOf("runs.csv"), "--noise-column", "var", "--json").Json.GetProperty("best").Number("x"), 0.2, 0.4);
        Assert.Equal(0.0002, Regp("fit", PathOf("runs.csv"), "--noise-column", "var", "--json").Json.Number("noise_variance"), 1e-12);
    }

    [SkippableFact]
    public void ARunStopsOnceItHasConvergedAndSuggestSaysSo()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        JsonElement run = Regp("run", "--var", "x=0:1", "--tolerance", "1e-4", "--log", PathOf("runs.csv"), "--json", "--", "awk", "BEGIN { print ({x} - 0.3)^2 }").Json;
        Assert.Equal("converged", run.GetProperty("stop_reason").GetString());
        Assert.InRange(run.Number("runs"), 21, 50);
        Assert.Contains("has converged", Regp("suggest", PathOf("runs.csv"), "--tolerance", "1e-4").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AVagueRowCountsForLittle()
    {
        string data = Write("data.csv", "x,y,v\n0,0,1e-4\n1,1,1e-4\n2,90,1e6\n3,3,1e-4\n4,4,1e-4\n");
        _ = Regp("fit", data, "--regression", "--noise-column", "v", "--out", PathOf("model.json")).Succeeded();
        Assert.Equal(2, Regp("predict", PathOf("model.json"), data, "--json").Json.Numbers("mean")[2], 0.2);
    }

    [Theory, InlineData("0,1,-1", "v", "is no variance"), InlineData("0,1,high", "v", "is not a number"), InlineData("0,1,1", "y", "names a column of inputs or of values")]
    public void ABadColumnOfVariancesIsRefused(string row, string column, string cause) =>
        Regp("suggest", Write("data.csv", $"x,y,v\n{row}\n1,2,\n"), "--var", "x=0:1", "--value", "y", "--noise-column", column).Refused(cause);

    /// <summary>The greatest value of the file is 786,093.</summary>
    [Fact]
    public void ANoiseThatGrowsWithTheValuesIsNoticedAndModelled()
    {
        Assert.Contains("pass --regression --log-values", Regp("fit", Tail).Succeeded().Error, StringComparison.Ordinal);
        Assert.DoesNotContain("look noisy", Regp("fit", Write("exact.csv", "x,y\n" + string.Concat(Enumerable.Range(0, 20).Select(x => $"{x},{1 + (x * x * x)}\n")))).Succeeded().Error, StringComparison.Ordinal);
        _ = Regp("fit", Tail, "--regression", "--log-values", "--out", PathOf("model.json")).Succeeded();
        JsonElement predicted = Regp("predict", PathOf("model.json"), Tail, "--json").Json;
        double[] values = [.. File.ReadLines(Tail).Skip(1).Select(line => double.Parse(line.Split(',')[^1], null))];
        Assert.InRange(predicted.Numbers("mean")[Array.IndexOf(values, 786_093)], 786_093 / 3, 786_093 * 3);
        Assert.InRange(values.Where((value, i) => Math.Abs(value - predicted.Numbers("mean")[i]) < 2 * predicted.Numbers("measurement_sd")[i]).Count(), 54, 60);

        Regp("fit", Tail, "--log-values").Refused("needs --regression");
        Regp("fit", Write("zero.csv", "x,y\n0,1\n1,0\n2,3\n"), "--regression", "--log-values").Refused("row 3 has 0");
    }

    private Outcome Run(string variance, params string[] options)
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        string script = NoisyParabola.Replace("VARIANCE", variance, StringComparison.Ordinal);
        return Regp(["run", "--var", "x=0:1", "--budget", "60", "--log", PathOf("runs.csv"), .. options, "--", "sh", "-c", script, PathOf("count"), "{x}"]);
    }
}
