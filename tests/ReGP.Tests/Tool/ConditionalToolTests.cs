using System.Text.Json;

namespace ReGP.Tests.Tool;

/// <summary>Variables that exist only for some choices of another, in the tool.</summary>
public sealed class ConditionalToolTests : LinuxScratch
{
    private static readonly string[] Space = ["--var", "kernel=linear,poly", "--var", "degree=2:3:int", "--when", "degree:kernel=poly"];

    [SkippableFact]
    public void AnAbsentVariableIsLeftOutOfTheCommandTheTemplateAndTheLog()
    {
        _ = Script("train", "echo \"$*\" / $(cat model.ini) >> ../../seen; echo $#");
        _ = Write("model.ini", "kernel={kernel}\ndegree={degree}\nd={degree|0}\n");
        string problem = Write("problem.toml", """
            command = ["./train", "-k", "{kernel}", "--degree", "{degree}", "--d={degree}", "{kernel}{degree|-none}"]
            template = "model.ini"
            folder = "work"
            log = "runs.csv"
            var = { kernel = ["linear", "poly"], degree = "2:3:int" }
            when = { degree = "kernel=poly" }
            """);
        _ = Regp("run", "--problem", problem, "--budget", "2", "--start", "kernel=linear").Succeeded();
        JsonElement result = Regp("run", "--log", Log, "--budget", "9", "--plot", PathOf("runs.svg"), "--json").Json;

        Assert.Equal(["linear,,3", "poly,2,6", "poly,3,6"], Rows.Order());
        Assert.Equal("exhausted", result.GetProperty("stop_reason").GetString());
        Assert.Equal("""{"kernel":"linear","degree":null}""", result.GetProperty("best").GetRawText());
        string[] seen = File.ReadAllLines(PathOf("seen"));
        Assert.Equal("-k linear linear-none / kernel=linear d=0", seen[0]);
        Assert.Contains("-k poly --degree 3 --d=3 poly3 / kernel=poly degree=3 d=3", seen);
    }

    [SkippableFact]
    public void AValueInTheCellOfAnAbsentVariableMakesNoPointNew()
    {
        string[] suggest = ["suggest", Log, .. Space, "--count", "3"];
        _ = Write("runs.csv", "kernel,degree,y\npoly,2,1\npoly,3,2\n");
        Assert.Equal("kernel,degree\nlinear,\n", Regp(suggest).Succeeded().Output);
        Assert.Equal("""[["linear",null]]""", Regp([.. suggest, "--predict", "--json"]).Json.GetProperty("points").GetRawText());
        _ = Write("runs.csv", "kernel,degree,y\npoly,2,1\nlinear,99,2\n");
        Assert.Equal("kernel,degree\npoly,3\n", Regp(suggest).Succeeded().Output);
        _ = Write("runs.csv", "kernel,degree,y\npoly,,1\n");
        Regp(suggest).Refused("row 2, column 2 ('degree') is missing");
    }

    [SkippableTheory]
    [InlineData("is not of the form NAME:OTHER=A,B", "x=1")]
    [InlineData("'y' is not a variable", "y:kernel=poly")]
    [InlineData("'rbf' is not a value of 'kernel'", "x:kernel=rbf")]
    [InlineData("'4' is not a value of 'degree'", "x:degree=4")]
    [InlineData("'x' must be given before it", "kernel:x=1")]
    [InlineData("'x' is continuous", "z:x=1")]
    [InlineData("'degree' has two conditions", "degree:kernel=linear")]
    [InlineData("write {x|TEXT}", "x:degree=2")]
    public void ABadConditionIsRefusedByName(string cause, string condition) =>
        Regp(["run", .. Space, "--var", "x=0:1", "--var", "z=0:1", "--when", condition, "--", "echo", "{x},{z}"]).Refused(cause);
}
