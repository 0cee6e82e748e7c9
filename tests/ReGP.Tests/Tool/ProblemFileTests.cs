using System.Text.Json;

namespace ReGP.Tests.Tool;

/// <summary>Problem files, and the problem that is saved beside a log.</summary>
public sealed class ProblemFileTests : LinuxScratch
{
    private const string Problem = """
        command = ["./react", "{temp}", "{solvent}", "{width}"]
        objective = "yield:max"
        linear = ["temp + width <= 60"]
        budget = 6
        log = "runs.csv"

        [var]
        temp = "20:90:5"
        solvent = ["water", "1,4-dioxane", "7"]
        width = [8, 16, 32]

        [constraint]
        cost = ":20"
        """;

    private static readonly string[] Accuracy = ["--var", "y=0:1", "--objective", "acc:max"];

    [SkippableFact]
    public void AFileSaysWhatTheFlagsDoAndFlagsAddToIt()
    {
        string program = Script("react", "echo $1 $3");
        string problem = Write("problem.toml", Problem);
        string[] flags =
        [
            "--var", "temp=20:90:5", "--var", "solvent=water,\"1,4-dioxane\",7", "--var", "width=8,16,32",
            "--objective", "yield:max", "--constraint", "cost=:20", "--linear", "temp + width <= 60", "--budget", "6",
        ];
        Assert.Contains("is: ./react {temp} {solvent} {width}\n", Regp("run", "--problem", problem).Succeeded().Error, StringComparison.Ordinal);
        _ = Regp(["run", .. flags, "--log", PathOf("flags.csv"), "--", program, "{temp}", "{solvent}", "{width}"]).Succeeded();
        Assert.Equal(File.ReadAllText(PathOf("flags.csv")), File.ReadAllText(Log));

        string empty = Write("empty.csv", "temp,solvent,width,stir,yield,cost\n");
        Assert.Matches(@"^temp,solvent,width,stir\n(45,.*,8,(on|off)\n){3}$", Regp("suggest", empty, "--problem", problem, "--var", "temp=45", "--var", "stir=on,off", "--count", "3").Succeeded().Output);
    }

    [SkippableTheory]
    [InlineData("bugdet = 3", "bugdet: There is no such key")]
    [InlineData("[var]\nx = 0:1", "Line 2 is not TOML")]
    [InlineData("[var]\nx = 10:20", "x: It takes what its flag takes, in quotes")]
    [InlineData("seed = 1\nseed = 2", "Line 2 is not TOML")]
    [InlineData("[var]\nx = \"0:1\"\nbudget = 40", "move it above the first table")]
    [InlineData("command = \"./react {x}\"", "write a list of words")]
    [InlineData("maximize = \"yes\"", "maximize: It takes true or false")]
    [InlineData("plot = \"a.png\"", "Only a flag can say this")]
    [InlineData("format_version = 2", "format version 2")]
    public void ABadFileIsRefusedByName(string text, string cause) => Regp("run", "--problem", Write("problem.toml", text)).Refused("problem.toml': ", cause);

    [SkippableFact]
    public void TwoNumbersAreNotSilentlyAList() => Assert.Contains(
        "'x' is either 0 or 1", Regp("suggest", Write("runs.csv", "x,y\n"), "--problem", Write("problem.toml", "var.x = [0, 1]")).Succeeded().Error, StringComparison.Ordinal);

    [SkippableFact]
    public void NamingTheLogResumesReportsAndPlotsFromAnyFolder()
    {
        _ = Directory.CreateDirectory(PathOf("project"));
        _ = Script("project/train", "echo >> calls; echo acc: $1");
        _ = Shell("cd project; regp run --var x=0:1 --objective acc:max --budget 3 --log ../runs.csv -- ./train {x}").Succeeded();
        File.WriteAllLines(Log, File.ReadAllLines(Log)[..2]);

        Outcome resumed = Regp("run", "--log", Log, "--json");
        Assert.Equal((3, Greatest(1)), (resumed.Json.Number("runs"), resumed.Json.Number("best_value")));
        Assert.Contains("is: ./train {x}\n", resumed.Error, StringComparison.Ordinal);
        Assert.Equal(Greatest(1), Regp("report", Log, "--plot", PathOf("runs.svg"), "--json").Json.Number("best_value"));
        Assert.Equal(Greatest(1), Regp("suggest", Log, "--json").Json.Number("best_value"));
        Assert.Contains("Convergence", File.ReadAllText(PathOf("runs.svg")), StringComparison.Ordinal);
        Assert.Equal(5, File.ReadAllLines(PathOf("project/calls")).Length);
    }

    [SkippableFact]
    public void WhatIsLeftOutOnResumingIsTakenFromTheSavedProblem()
    {
        _ = Tune("echo $1", [.. Accuracy, "--budget", "3"]).Succeeded();
        Outcome resumed = Tune("echo $1", "--budget", "5", "--json");
        Assert.Equal(Greatest(2), resumed.Json.Number("best_value"));
        Assert.Contains("--var y=0:1 --objective acc:max", resumed.Error, StringComparison.Ordinal);
        Assert.All(Rows, row => Assert.DoesNotContain("", row.Split(',')));
        Assert.Equal(Greatest(2), Tune("echo $1", "--objective", "acc", "--budget", "5", "--json").Json.Number("best_value"));
    }

    [SkippableFact]
    public void AContradictionIsNamedAndChangesNothing()
    {
        _ = Tune("echo $1", [.. Accuracy, "--budget", "3"]).Succeeded();
        string before = File.ReadAllText(Log) + File.ReadAllText(Saved);
        Tune("echo $1", "--objective", "acc:min").Refused("--objective acc:min contradicts", "--objective acc:max");
        Tune("echo $1", "--objective", "loss").Refused("--objective loss contradicts");

        Outcome reversed = Regp("suggest", Log, "--objective", "acc:min", "--json");
        Assert.Contains("contradicts", reversed.Error, StringComparison.Ordinal);
        Assert.True(reversed.Json.Number("best_value") < Greatest(2));
        Assert.Equal(before, File.ReadAllText(Log) + File.ReadAllText(Saved));
    }

    [SkippableFact]
    public void ARangeOrARuleMayChangeAndIsThenSaved()
    {
        _ = Tune("echo $1", [.. Accuracy, "--linear", "x + y <= 0.5", "--budget", "2"]).Succeeded();
        string error = Tune("echo $1", "--var", "y=0.8:1", "--linear", "x+y <= 1.5", "--budget", "3").Succeeded().Error;
        Assert.Contains("--var y=0.8:1 takes the place of --var y=0:1", error, StringComparison.Ordinal);
        Assert.InRange(Regp("suggest", Log, "--json").Json.Numbers("points")[1], 0.8, 1);
    }

    [SkippableFact]
    public void ALogFromTheReleaseResumesAndANewLogForgetsTheOldProblem()
    {
        _ = Write("runs.csv", "x,value\n0.5,0.04\n");
        Regp("run", "--log", Log).Refused("give each variable with --var");
        _ = Tune("echo 1", "--budget", "2").Succeeded();
        Assert.Equal(3, Regp("run", "--log", Log, "--budget", "3", "--json").Json.Number("runs"));
        Tune("echo 1", "--maximize").Refused("--maximize contradicts");

        File.Delete(Log);
        _ = Tune("echo $2", "--maximize", "--budget", "1").Succeeded();
        Assert.Equal(1, Assert.Single(Details).Number("run"));
    }

    [SkippableTheory, InlineData(true), InlineData(false)]
    public void ACommandThatWasEditedOrMovedIsRunOnlyWhenItsFileIsNamed(bool isEdited)
    {
        _ = Tune("touch ran; echo 1", "--budget", "1").Succeeded();
        File.Delete(PathOf("ran"));
        string log = isEdited ? Log : Write("copy.csv", File.ReadAllText(Log));
        string saved = log + ".problem.toml";
        File.WriteAllText(saved, File.ReadAllText(Saved).Replace("echo 1", isEdited ? "echo 2" : "echo 1", StringComparison.Ordinal));

        Regp("run", "--log", log, "--budget", "2").Refused("not run unasked", "touch ran", $"--problem {saved}");
        Assert.All(["suggest", "report"], command => Regp(command, log).Succeeded());
        _ = Regp("suggest", log, "--problem", saved).Succeeded();
        Assert.False(File.Exists(PathOf("ran")));

        _ = Regp("run", "--problem", saved, "--log", log, "--budget", "2").Succeeded();
        Assert.True(File.Exists(PathOf("ran")));
        Assert.Equal(3, Regp("run", "--log", log, "--budget", "3", "--json").Json.Number("runs"));
    }

    [SkippableFact]
    public void AStrangersFileChoosesNoFolderAndNoWordsForYourCommand()
    {
        _ = Write("runs.csv", "x,value\n0.5,1\n");
        File.WriteAllText(Saved, "folder = \"elsewhere\"\ncommand = [\"false\"]\n");
        _ = Tune("echo 2", "--budget", "2").Succeeded();
        Assert.False(Directory.Exists(PathOf("elsewhere")));

        _ = Write("runs.csv", "x,run,value\n");
        File.WriteAllText(Saved, "var = [\"run=touch hacked\"]\n");
        Tune("{run}; echo 2", "--budget", "1").Refused("--var 'run=touch hacked' is not passed to your command");
        Assert.False(File.Exists(PathOf("hacked")));
    }

    [SkippableFact]
    public void AnyArgumentIsSavedAsItWas()
    {
        string[] words = ["", " a\\n \"b\" 'c' ", "\n\"\"\"\r\n\t\e[0m\u007f", "é😀 # --log", "--"];
        _ = Regp(["run", "--var", "x=0:1", "--budget", "1", "--log", Log, "--", "sh", "-c", "printf '%s|' \"$@\" >> \"$0\"; echo {x}", PathOf("seen"), .. words]).Succeeded();
        Assert.DoesNotContain('\e', Regp("run", "--log", Log, "--budget", "2").Succeeded().Error);
        Assert.Equal(string.Join("|", [.. words, .. words, ""]), File.ReadAllText(PathOf("seen")));
    }

    [SkippableFact]
    public void ASavedProblemOfVersion1StillOpens()
    {
        File.Copy(Repository.Data("formats/problem-v1.toml"), Saved);
        _ = Script("react", "echo yield: $1 cost: 3");
        _ = Write("runs.csv", "temp,solvent,yield,cost\n30,water,12,1\n50,ethanol,41,2\n80,water,97,25\n");
        Assert.Equal(41, Regp("report", Log, "--json").Json.Number("best_value"));
        JsonElement resumed = Regp("run", "--problem", Saved, "--json").Json;
        Assert.Equal((4, 0), (resumed.Number("runs"), resumed.Number("failed")));
    }

    private double Greatest(int column) => Rows.Max(row => double.Parse(row.Split(',')[column], null));
}
