using System.Text.Json;
using ReGP.Problems;
using ReGP.Problems.Study;

namespace ReGP.Tests.Tool;

public sealed class NoisyStudyTests : Scratch
{
    [Fact]
    public void ProblemsNamesTheNoisyOnes()
    {
        string notes = Regp("problems").Succeeded().Error;
        Assert.Contains("timing-fK-dD, cauchy-fK-dD for K among 1, 2, 6, 8, 10, 13, 14, 17, 21.", notes, StringComparison.Ordinal);
        Assert.Contains("bbob-noisy-fK-dD for K from 101 to 130.", notes, StringComparison.Ordinal);
    }

    [Fact]
    public void OptimizeScoresTheTrueValueOfItsRecommendation()
    {
        JsonElement run = Regp("optimize", "timing-f1-d2", "--budget", "30", "--seed", "3", "--json").Json;
        double[] optimum = Problems.Bbob.BbobInstance.Draw(function: 1, dimension: 2, seed: 3).Optimum;
        double regret = run.Numbers("best_x").Zip(optimum, (x, best) => (x - best) * (x - best)).Sum();

        Assert.Equal(regret, run.Number("true_regret"), 1e-12);
        Assert.Equal(10 + regret, run.Number("true_value"), 1e-12);
        Assert.Equal(Math.Clamp(Math.Floor(11 - (5 * Math.Log10(regret))), 0, 31) / 31, run.Number("target_share"));
    }

    [Theory, InlineData(true), InlineData(false)]
    public void AStudyMakesTheRunThatOptimizeDoes(bool declared)
    {
        string[] common = ["--budget", "20", "--json"];
        JsonElement study = Regp(["study", "--problems", "additive-f1-d2", "--seeds", "1", "--out", Folder, .. common, .. declared ? (string[])[] : ["--undeclared"]]).Json;
        JsonElement run = Regp(["optimize", "additive-f1-d2", "--seed", "1", .. common, .. declared ? (string[])[] : ["--noise-variance", "0"]]).Json;
        double luckiest = run.GetProperty("history").EnumerateArray().Min(evaluation => evaluation.Number("value"));

        Assert.Equal(run.Number("true_regret"), Assert.Single(study.GetProperty("results").EnumerateArray()).Number("median"));
        Assert.Equal(declared, run.Number("best_value") != luckiest);
        Assert.True(File.Exists(PathOf(declared ? "additive-f1-d2.ei-20.png" : "additive-f1-d2.ei-undeclared-20.png")));
    }

    [Fact]
    public void ASuiteIsScoredAtEachCheckpointThatItsBudgetReaches()
    {
        string table = Regp("study", "--suite", "bbob-noisy-2", "--undeclared", "--seeds", "1", "--budget", "60", "--no-plots", "--out", Folder).Succeeded().Output;
        Assert.Contains("| bbob-noisy-f130-d2 |", table, StringComparison.Ordinal);
        Assert.Matches(@"\| Targets met after 30 d \| \d\d\.\d % \|\n$", table);
        Assert.DoesNotContain("Targets reached", table, StringComparison.Ordinal);
    }

    [Fact]
    public void TheSharesAreThoseOfTheSavedRegrets()
    {
        // Above a minimum of 10, these regrets meet 1, 11, 21 and 31 targets. The default budget is 600 d.
        const string name = "timing-f8-d2.ei-1200.auto.1";
        string[] study = ["study", "--problems", "timing-f8-d2", "--seeds", "1", "--no-plots", "--out", Folder];
        new RunRecord(name, [60, 200, 400, 1200], [100, 10.9, 10.009, 10], [], Seconds: 0).Save(PathOf($"{name}.json"));

        JsonElement result = Regp([.. study, "--json"]).Json.GetProperty("results")[0];
        Assert.Equal([60, 200, 400, 1200], result.Numbers("checkpoints"));
        Assert.Equal([1 / 31.0, 11 / 31.0, 21 / 31.0, 1], result.Numbers("target_shares"));
        Assert.Contains("| Targets met after 100 d | 35.5 % |", Regp(study).Output, StringComparison.Ordinal);

        new RunRecord(name, [1200], [10], [], Seconds: 0).Save(PathOf($"{name}.json"));
        Regp(study).Refused(name, "no score after 60 evaluations");
    }

    [Fact]
    public void AddedNoiseCanGoUndeclaredToo()
    {
        var task = new StudyTask(Budget: 20, Criterion.Ucb, NoiseSd: 0.5);
        double? Declared(StudyTask own) => ((Optimizer)new StudyCase(own, Problem.Find("beale"), Strategy.Auto, Seed: 1).Start()).Options.NoiseVariance;

        Assert.Equal(("ucb-noise0.5-20", null), (task.Name, Declared(task)));
        task = task with { DeclaresNoise = false };
        Assert.Equal(("ucb-noise0.5-undeclared-20", 0.0), (task.Name, Declared(task)));
    }

    [Theory]
    [InlineData("--undeclared needs noise", "--suite bbob-2 --undeclared")]
    [InlineData("timing-D, cauchy-D, bbob-noisy-D", "--suite timing")]
    [InlineData("from 2 to 100", "--suite timing-1")]
    [InlineData("no level sets", "--suite timing-2 --levelset")]
    [InlineData("cannot model their noise", "--problems beale,cauchy-f1-d2 --strategies power")]
    public void BadArgumentsGetOneSentence(string cause, string arguments) => Regp(["study", "--out", Folder, .. arguments.Split(' ')]).Refused(cause);
}
