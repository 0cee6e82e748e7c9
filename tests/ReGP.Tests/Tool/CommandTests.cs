using System.Text.Json;
using ReGP.Problems;

namespace ReGP.Tests.Tool;

public sealed class CommandTests : Scratch
{
    private static readonly string Rosenbrock = Repository.Data("oracle/fits/rosenbrock-4-100.csv");

    [Fact]
    public void OptimizeReportsItsHistory()
    {
        JsonElement result = Regp(new TickingClock(), "optimize", "branin", "--budget", "40", "--seed", "3", "--strategy", "concentration", "--search", "exhaustive", "--backend", "managed", "--json").Json;
        JsonElement[] history = [.. result.GetProperty("history").EnumerateArray()];
        Assert.Equal(40, history.Length);
        Assert.All(history, step => Assert.Equal(Problem.Find("branin").Function(step.Numbers("x")), step.Number("value")));
        Assert.All(history.Select(step => 1000 * step.Number("ask_seconds")), ticks => Assert.Equal(Math.Max(1, Math.Round(ticks)), ticks, 1e-3));
        Assert.Equal(history.MinBy(step => step.Number("value")).Numbers("x"), result.Numbers("best_x"));
        Assert.Equal(history.Min(step => step.Number("value")), result.Number("best_value"));
        Assert.Equal(("managed", "budget"), (result.GetProperty("backend").GetString(), result.GetProperty("stop_reason").GetString()));
        Assert.Contains("target", Regp("optimize", "branin", "--target", "0.5").Succeeded().Output, StringComparison.Ordinal);
    }

    [Fact]
    public void AddedNoiseIsEstimated()
    {
        JsonElement result = Regp("optimize", "branin", "--noise-sd", "2", "--criterion", "ucb", "--json").Json;
        Assert.InRange(result.Number("noise_variance"), 2, 8);
        Assert.InRange(result.Number("true_value"), 0.39, 2);
    }

    [Fact]
    public void LevelSetReportsItsMetric() => Assert.InRange(Regp("levelset", "branin", "--level", "20", "--budget", "60", "--json").Json.Number("symmetric_difference"), 1e-9, 0.02);

    [Fact]
    public void FitTakesEveryParameterOfAnOracleCase()
    {
        JsonElement given = Repository.Oracle("fixed-parameters")[2], expected = given.GetProperty("expected");
        string data = Write("data.csv", "z,x\n" + string.Join("\n", given.Numbers("z").Zip(given.Numbers("x"), (z, x) => FormattableString.Invariant($"{z},{x}"))));
        JsonElement fit = Regp("fit", data, "--value", "z", "--relax=-inf:-1,1:inf", "--interest=-1:1", "--nu", "2.5", "--rho", "1.2", "--mean", "0", "--variance", "2", "--json").Json;
        Assert.All(["nll", "mean", "variance", "relaxed_z", "loo_tcrps"], name => Expect.Close(expected.Numbers(name), fit.Numbers(name), 1e-7));
        Assert.Equal(given.Intervals("relaxation_range"), fit.Intervals("relaxation_range"));
        Assert.Empty(Regp("fit", data, "--relax=none", "--json").Json.Numbers("relaxation_range"));
    }

    [Fact]
    public void PredictInterpolatesWhatFitSavedAndMatchesColumnsByName()
    {
        JsonElement fit = Regp("fit", Rosenbrock, "--out", PathOf("model.json"), "--json").Json;
        string reversed = Write("points.csv", string.Join("\n", File.ReadLines(Rosenbrock).Select(line => "note," + string.Join(",", line.Split(',').Reverse()))));
        Expect.Close(fit.Numbers("relaxed_z"), Regp("predict", PathOf("model.json"), reversed, "--json").Json.Numbers("mean"), 1e-6);
        Assert.StartsWith("x1,x2,x3,x4,mean,sd\n1.7017861739615503,", Regp("predict", PathOf("model.json"), reversed).Output, StringComparison.Ordinal);
        Regp("predict", PathOf("model.json"), Write("few.csv", "x1,x2,x3,w\n1,2,3,4")).Refused("no column 'x4'");
        Regp("predict", Rosenbrock, Rosenbrock).Refused("not a whole ReGP model");
    }

    [Fact]
    public void SuggestWorksFromAHeaderAloneAndGoesOn()
    {
        string[] args = ["suggest", Write("runs.csv", "rate,layers,score\n"), "--bounds=1e-4:1:log,1:8:int", "--count", "10", "--maximize", "--json"];
        static double Score(double[] x) => -Math.Pow(Math.Log10(x[0]) + 3, 2) - Math.Pow(x[1] - 5, 2);
        List<double[]> all = [];
        for (int round = 0; round < 5; round++)
        {
            double[][] points = [.. Regp(args).Json.Numbers("points").Chunk(2)];
            File.AppendAllLines(args[1], points.Select(x => FormattableString.Invariant($"{x[0]},{x[1]},{Score(x)}")));
            all.AddRange(points);
        }

        Assert.Equal(50, all.Select(x => (x[0], x[1])).Distinct().Count());
        Assert.InRange(all.Max(Score), -1e-3, 0);
    }

    [Fact]
    public void SuggestCountsFailuresAndRespectsPendingRows()
    {
        Outcome outcome = Regp("suggest", Write("runs.csv", "n,y\n1,\n2,NaN\n3,pending\n4,7\n"), "--bounds=1:5:int", "--count", "3").Succeeded();
        Assert.Equal("n\n5\n", outcome.Output);
        Assert.All(["2 failed", "1 pending", "exhausted"], part => Assert.Contains(part, outcome.Error, StringComparison.Ordinal));
        Assert.Contains("Row(s) 5 lie outside the bounds of 'n'", Regp("suggest", PathOf("runs.csv"), "--bounds=1:3").Succeeded().Error, StringComparison.Ordinal);
    }

    [Fact]
    public void SuggestTakesABudgetAndABoundInSinglePrecision()
    {
        string rows = Write("runs.csv", "a,b,c,d,e,f,y\n0.10000000149,0,0,0,0,0,3\n0,0.1,0,0,0,0,2\n0,0,0.1,0,0,0,1\n0,0,0,0.1,0,0,4\n");
        string[] suggest = ["suggest", rows, "--bounds=" + string.Join(",", Enumerable.Repeat("0:0.1", 6))];
        Assert.Contains("No model", Regp(suggest).Succeeded().Error, StringComparison.Ordinal);
        Assert.DoesNotContain("No model", Regp([.. suggest, "--budget", "6"]).Succeeded().Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AStudyOfBbobReportsTheShareOfTargets()
    {
        string table = Regp("study", "--suite", "bbob-2", "--strategies", "auto", "--seeds", "1", "--budget", "20", "--no-plots", "--out", Folder).Succeeded().Output;
        Assert.Contains("| bbob-f24-d2 |", table, StringComparison.Ordinal);
        Assert.Matches(@"\| Targets reached \| [1-4]\d\.\d %", table);
        Regp("study", "--suite", "bbob-1").Refused("--suite", "from 2 to 100");
    }

    [Fact]
    public void ReplicatesPointToTheNoiseOption() =>
        Assert.Contains("--noise-variance", Regp("fit", Write("data.csv", "x,y\n0,1\n0,2\n1,5\n2,3\n")).Succeeded().Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("no problem 'nope'", "optimize nope")]
    [InlineData("--budget: '0' is not a whole number", "optimize beale --budget 0")]
    [InlineData("--strategy: 'best' is not one of auto|none", "optimize beale --strategy best")]
    [InlineData("'--frobnicate' is not a known", "optimize beale --frobnicate")]
    [InlineData("must end in .png or .svg", "optimize beale --plot x.gif")]
    [InlineData("--level is required", "levelset beale")]
    [InlineData("no file 'missing.csv'", "fit missing.csv")]
    [InlineData("--relax: '5' is not of the form LO:HI", "fit missing.csv --relax=5")]
    [InlineData("--bounds: The lower bound 2 is above", "suggest missing.csv --bounds=2:1")]
    [InlineData("--shard: '5'", "study --shard 5/4")]
    public void BadArgumentsGetOneSentence(string cause, string command) => Regp(command.Split(' ')).Refused(cause);

    [Theory, InlineData(""), InlineData("run"), InlineData("optimize"), InlineData("levelset"), InlineData("fit"), InlineData("predict"), InlineData("suggest"), InlineData("report"), InlineData("study"), InlineData("problems")]
    public void HelpShowsAnExample(string command) =>
        Assert.Contains($"  regp {command}", Regp($"{command} --help".Trim().Split(' ')).Succeeded().Output.Split("Example:")[1], StringComparison.Ordinal);

    [SkippableTheory]
    [InlineData("REGP_MKL_PATH=/nonexistent", "--backend mkl", "REGP_MKL_PATH")]
    [InlineData("REGP_OSQP_SHIM=", "--qp osqp", "OSQP is not available")]
    [InlineData("REGP_OSQP_SHIM=libm.so.6", "--qp osqp", "does not export regp_osqp_version")]
    [InlineData("MKL_INTERFACE_LAYER=ILP64", "--backend mkl", "ILP64")]
    public void AMissingOrUnsuitableLibraryIsAClearError(string setting, string flags, string cause)
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        Expect.Installed(cause == "ILP64" ? Backend.Mkl : Backend.Managed);
        Shell($"{setting} regp optimize beale {flags}").Refused(cause);
    }

    [SkippableFact]
    public void OsqpPrintsNothingOfItsOwn()
    {
        Expect.Installed(Backend.Managed, QpSolver.Osqp);
        string data = Write("data.csv", "x,y\n0,1\n1,2\n2,1\n3,900\n");
        Outcome outcome = Shell($"regp fit '{data}' --relax=50:inf --qp osqp --json");
        Assert.Equal([1, 2, 1, 50], outcome.Json.Numbers("relaxed_z"));
    }

    [Fact]
    public void PlotsAreWrittenInTheFormatNamed()
    {
        _ = Regp("optimize", "beale", "--budget", "30", "--plot", PathOf("run.png")).Succeeded();
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(PathOf("run.png"))[1..4]);
        _ = Regp("fit", Write("data.csv", "<b>&,y\n0,1\n1,0\n2,4\n3,900\n4,2\n"), "--plot", PathOf("fit.svg")).Succeeded();
        Assert.Contains(System.Xml.Linq.XDocument.Load(PathOf("fit.svg")).Descendants(), element => element.Value.Trim() == "<b>&");
    }

    [Fact]
    public void AStudyShardsResumesAndReports()
    {
        string[] study = ["study", "--problems", "beale,branin", "--strategies", "none,auto", "--seeds", "3", "--budget", "50", "--out", Folder, "--json"];
        static (double, double) Counts(Outcome outcome) => (outcome.Json.Number("ran"), outcome.Json.Number("missing"));

        Assert.Equal((6, 6), Counts(Regp([.. study, "--shard", "1/2"])));
        Assert.Equal((6, 0), Counts(Regp([.. study, "--shard", "2/2"])));
        File.Delete(PathOf("beale.ei-50.auto.2.json"));
        Outcome resumed = Regp([.. study, "--no-plots"]);
        Assert.Equal((1, 0), Counts(resumed));

        double median = Loops.Median(3, seed => Regp("optimize", "beale", "--budget", "50", "--seed", $"{seed + 1}", "--json").Json.Number("best_value"));
        Assert.Equal(median, resumed.Json.GetProperty("results")[1].Number("median"));
        Assert.All(["ei-50.md", "beale.ei-50.png"], name => Assert.True(File.Exists(PathOf(name))));
        _ = Write("beale.ei-50.auto.2.json", "{");
        Regp(study).Refused("beale.ei-50.auto.2.json", "delete it");
    }
}
