using System.Text;
using System.Text.Json;
using ReGP.Cli.Running;

namespace ReGP.Tests.Tool;

/// <summary>What real programs print, read and take their time over.</summary>
public sealed class ProgramTests : LinuxScratch
{
    [SkippableTheory]
    [InlineData("loss: 0.3")]
    [InlineData("loss=0.3")]
    [InlineData("""{"epoch": 7, "loss": 3e-1, "best": {"loss": 0.1}}""")]
    [InlineData("{\n  \"loss\": 0.3,\n  \"acc\": NaN\n}")]
    [InlineData("{'loss': 0.3}")]
    [InlineData("\e[1;32mloss\e[0m: \e[31m0.3\e[0m")]
    [InlineData("\e[31m0.3\e[0m")]
    [InlineData(" 0.3D+00")]
    [InlineData(" LOSS =   0.3D+00")]
    [InlineData("0.3\ndone")]
    [InlineData("loss: 0.9\rloss: nan\nThe final loss: 0.3.\nloss: improved\ndone")]
    [InlineData("epoch=3, loss=0.3, val_loss=0.5, train/loss=0.6, loss2=0.7")]
    [InlineData("loss: 0.31\n0.3")]
    public void TheOutputIsFound(string printed) => Assert.Equal([0.3], Read(printed, "loss").Outputs);

    [SkippableTheory]
    [InlineData("loss: 0,3", "'0,3', which is not a plain number")]
    [InlineData("loss: 1,234", "'1,234', which is not a plain number")]
    [InlineData("loss: 300ms", "'300ms', which is not a plain number")]
    [InlineData("loss: 1:23", "'1:23', which is not a plain number")]
    [InlineData("loss: 0.3\nloss: nan", "not finite")]
    [InlineData("val_loss: 0.3", "no 'loss: NUMBER'")]
    [InlineData("0.9\n0.3\ndiverged", "'diverged', is not numbers")]
    public void WhatIsInDoubtIsAFailure(string printed, string cause)
    {
        Reading reading = Read(printed, "loss");
        Assert.Contains(cause, reading.Failure, StringComparison.Ordinal);
        Assert.Equal([double.NaN], reading.Outputs);
    }

    [SkippableFact]
    public void EachOutputIsFoundByItsOwnName()
    {
        Assert.Equal([95, 1.5, -2], Read("t=-2 T=1.5s\nacc (top 1): 95%", "acc (top 1)", "T", "t").Outputs);
        Assert.Equal("it printed no number for 't'", Read("T=1.5", "T", "t").Failure);
    }

    [SkippableFact]
    public void ANamedOutputIsFoundBeforeMuchOtherTextOrAmongTheErrors()
    {
        _ = Tune("echo loss: 0.3; echo mem=7 >&2; yes working | head -n 30000", "--objective", "loss", "--constraint", "mem=:9", "--budget", "1").Succeeded();
        Assert.EndsWith(",0.3,7", Rows[0], StringComparison.Ordinal);
    }

    [SkippableFact]
    public void AProgramDiesOfAClosedPipe()
    {
        _ = Tune("(yes; echo $? > code) | true; cat code", "--budget", "1").Succeeded();
        Assert.EndsWith($",{128 + 13}", Rows[0], StringComparison.Ordinal);
    }

    [SkippableFact]
    public void AnEmptyChoiceIsNoArgumentAndADashIsPlainInJson()
    {
        string[] run = ["run", "--var", "flag=,-g,-O3", "--log", Log, "--json", "--", "sh", "-c", "echo $(($# + ${#1}))", "sh", "{flag}"];
        _ = Regp([run[0], "--budget", "2", .. run[1..]]).Succeeded();
        Assert.Equal("", Regp(run).Json.GetProperty("best").GetProperty("flag").GetString());
        Assert.Equal(["'-O3,4", "'-g,3", ",0"], Rows.Order(StringComparer.Ordinal));
        Assert.Equal("-O3", Regp("report", Log, "--maximize", "--json").Json.GetProperty("best").GetProperty("flag").GetString());
        Regp("run", "--var", "n=8,16,", "--", "true").Refused("A value is empty");
    }

    [SkippableFact]
    public void EachRunGetsAFolderWithItsTemplatesAndKeepsItsOutput()
    {
        string template = PathOf("case.ini.template");
        File.WriteAllText(template, "[run {run}]\r\nmode={mode} {other}\r\n", new UTF8Encoding(encoderShouldEmitUTF8Identifier: true));
        _ = Directory.CreateDirectory(PathOf("work/1"));
        string[] flags = ["--var", "mode=$(touch hacked) {run} é", "--template", template, "--folder", PathOf("work"), "--log", Log];
        _ = Regp(["run", .. flags, "--", "sh", "-c", "echo careful >&2; echo \"$0\"; wc -l < case.ini", "{base}"]).Succeeded();

        Assert.Equal("\uFEFF[run 2]\r\nmode=$(touch hacked) {run} é {other}\r\n"u8.ToArray(), File.ReadAllBytes(PathOf("work/2/case.ini")));
        Assert.Equal($"{Environment.CurrentDirectory}\n2\n", File.ReadAllText(PathOf("work/2/stdout.txt")));
        Assert.Equal("careful\n", File.ReadAllText(PathOf("work/2/stderr.txt")));
        Assert.Equal(3, Directory.GetFiles(PathOf("work"), "*", SearchOption.AllDirectories).Length);
    }

    [SkippableFact]
    public void TheWallTimeIsANoisyObjective()
    {
        // The program takes 100 + 400 (x - 0.3)^2 seconds, give or take one.
        const string work = "head -c $(awk 'BEGIN { printf \"%d\", 100 * (100 + 400 * ({x} - 0.3)^2 + sin({run}^2)) }') /dev/zero >> \"$0\"; echo done";
        var clock = new FileClock(Write("clock", ""));
        JsonElement result = Regp(clock, "run", "--var", "x=0:1", "--wall-time", "seconds", "--budget", "25", "--log", Log, "--json", "--", "sh", "-c", work, PathOf("clock")).Json;
        Assert.Equal(0.3, result.GetProperty("best").Number("x"), 0.05);
        Assert.Equal(100, result.Number("best_value"), 2.0);
        Assert.True(result.Number("standard_error") > 0);
        Assert.StartsWith("x,seconds\n", File.ReadAllText(Log), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void TheWallTimeMayBeAConstraint()
    {
        string[] flags = ["--var", "x=0:1", "--wall-time", "t", "--constraint", "t=:5", "--constraint", "mem=:9", "--budget", "1", "--log", Log];
        _ = Regp(new FileClock(Write("clock", "")), ["run", .. flags, "--", "sh", "-c", "head -c 250 /dev/zero >> \"$0\"; echo 4 7", PathOf("clock")]).Succeeded();
        Assert.Matches(@"^x,value,t,mem\n.*,4,2\.5,7\n$", File.ReadAllText(Log));
    }

    [SkippableTheory]
    [InlineData("--template needs --folder", "--template", "a")]
    [InlineData("--template: There is no file 'a'", "--template", "a", "--folder", "b")]
    [InlineData("'t' is not an output", "--wall-time", "t", "--objective", "size")]
    public void BadFlagsMakeNoFile(string cause, params string[] flags)
    {
        Tune("echo 1", flags).Refused(cause);
        Assert.Empty(Directory.GetFileSystemEntries(Folder));
    }

    private static Reading Read(string printed, params string[] names)
    {
        var reader = new OutputReader(names, [], wallTime: null);
        Printed output = reader.NewStream();
        var tail = new OutputTail(new MemoryStream(Encoding.UTF8.GetBytes(printed)), output.Read, copy: null);
        HeldClock.WaitUntil(() => tail.Ended.IsCompleted);
        _ = tail.Close();
        return reader.Read(output, reader.NewStream(), seconds: 0);
    }

    /// <summary>Each byte of a file is a hundredth of a second, so that a program says how long it takes.</summary>
    private sealed class FileClock(string path) : TimeProvider
    {
        public override long TimestampFrequency => 100;

        public override long GetTimestamp() => new FileInfo(path).Length;
    }
}
