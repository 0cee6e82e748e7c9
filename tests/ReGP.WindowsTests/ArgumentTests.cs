using System.Text.Json;

namespace ReGP.WindowsTests;

/// <summary>A Windows program gets one line, and cmd.exe reads that of a batch file as a script. Text from a user's file must stay text.</summary>
public sealed class ArgumentTests : WindowsScratch
{
    private string Recorded => PathOf("arguments.jsonl");

    [Fact]
    public void AProgramGetsEachWordAsItIs()
    {
        string[] words = ["two words", "say \"hi\"", @"ends in\", @"a\\""b", "%PATH%", "a&b|c>d", "", "温度 é"];
        _ = Regp(["run", "--var", "x=0:1", "--budget", "1", "--", Roles.Path, "record", Recorded, .. words]).Succeeded();
        Assert.Equal([words], Received());
    }

    [Theory, InlineData("pass on.bat"), InlineData("PASS&ON.CMD")]
    public void ABatchFileGetsEachWordAsText(string name)
    {
        string[] words = ["two words", "a|b", "a^b", "(a)", "<a", "a,b;c=d", "", "!PATH!", "-1.5E-05"];
        string list = Write("list.csv", "name,x\nfirst&echo>hacked,1\n");
        _ = Regp(["run", "--candidate-list", list, "--folder", PathOf("work"), "--", Batch(name), "{name}", .. words]).Succeeded();
        Assert.Equal([["first&echo>hacked", .. words]], Received());
        Assert.Empty(Directory.GetFiles(Folder, "hacked*", SearchOption.AllDirectories));
    }

    [Theory, InlineData("%PATH%"), InlineData("a\"&echo>hacked&\""), InlineData("a\necho>hacked")]
    public void TextThatABatchFileWouldObeyIsRefusedBeforeAnyRun(string text)
    {
        string choices = $"mode=plain,\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        Regp("run", "--var", choices, "--log", Log, "--", Batch("simulate.bat"), "--mode={mode}").Refused("batch file", "--template");
        Assert.Equal([PathOf("simulate.bat")], Directory.GetFiles(Folder));
    }

    [Fact]
    public void AProblemFileGivesSuchTextToABatchFileInATemplate()
    {
        _ = Write("simulate.bat", "@type case.ini\r\n@echo value: 5\r\n");
        _ = Write("case.ini.TEMPLATE", "load={load}\r\n");
        string problem = Write("problem.toml", """
            command = ['.\simulate']
            template = 'case.ini.TEMPLATE'
            folder = 'work\all runs'
            log = 'runs.csv'
            var = { load = ["half: 50%", "full: 100%"] }
            """.ReplaceLineEndings("\r\n"));

        Assert.Equal(5, Regp("run", "--problem", problem, "--json").Json.Number("best_value"));
        Assert.Equal(
            ["load=full: 100%\r\nvalue: 5\r\n", "load=half: 50%\r\nvalue: 5\r\n"],
            Directory.GetFiles(PathOf(@"work\all runs"), "stdout.txt", SearchOption.AllDirectories).Select(File.ReadAllText).Order());
    }

    private string Batch(string name) => Write(name, $"@\"{Roles.Path}\" record \"{Recorded}\" %*\r\n");

    private IEnumerable<string[]?> Received() => File.ReadLines(Recorded).Select(line => JsonSerializer.Deserialize<string[]>(line));
}
