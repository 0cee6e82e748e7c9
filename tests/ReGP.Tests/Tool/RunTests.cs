using System.Text;
using System.Text.Json;

namespace ReGP.Tests.Tool;

/// <summary>regp run, on real processes.</summary>
public sealed class RunTests : Scratch
{
    private const string Parabola = "awk -v x=\"$1\" 'BEGIN { print \"working\"; printf \"%.17g\\n\\n\", (x - 0.3)^2 }'";

    private readonly HeldClock _clock = new();

    public RunTests() => Skip.IfNot(OperatingSystem.IsLinux());

    private string Log => PathOf("runs.csv");

    [SkippableFact]
    public void AProgramIsMinimizedLoggedAndResumed()
    {
        _ = Run(Parabola, "--budget", "5").Succeeded();
        string first = File.ReadAllText(Log);
        Assert.Equal(0.3, Run(Parabola, "--budget", "20", "--json").Json.GetProperty("best").Number("x"), 1e-3);

        // Jobs end in any order, which decides the later points. What follows holds for every order.
        JsonElement result = Run(Parabola, "--budget", "30", "--jobs", "3", "--plot", PathOf("run.svg"), "--json").Json;
        Assert.Equal(0.3, result.GetProperty("best").Number("x"), 1e-3);
        Assert.Equal((30, 31), (result.Number("runs"), File.ReadAllLines(Log).Length));
        Assert.StartsWith(first, File.ReadAllText(Log), StringComparison.Ordinal);
        Assert.Contains("1. Effect of x", File.ReadAllText(PathOf("run.svg")), StringComparison.Ordinal);
        Assert.Equal(result.Number("best_value"), Regp("suggest", Log, "--var", "x=0:1", "--json").Json.Number("best_value"));
        Assert.Equal(30, Regp("fit", Log, "--json").Json.Numbers("relaxed_z").Length);
    }

    [SkippableFact]
    public void AnyTextIsOneArgumentAndComesBackUnchanged()
    {
        string[] choices = ["a b", "$(touch hacked); `x`", "=1+1", "'=2", "-O2", "007", "NA", "pending", "1-2", "{m}", "say \"hi\", é", "a;b|c"];
        string list = string.Join(",", choices.Select(choice => $"\"{choice.Replace("\"", "\"\"", StringComparison.Ordinal)}\""));
        Outcome Take(int budget) => Regp("run", "--var", $"m={list}", "--budget", $"{budget}", "--log", Log, "--", "sh", "-c", "printf '%s\\n' \"$1\" >> \"$0\"; echo ${#1}$#", PathOf("seen"), "{m}");

        _ = Take(11).Succeeded();
        Outcome resumed = Take(99).Succeeded();
        Assert.Contains("exhausted", resumed.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("outside", resumed.Error, StringComparison.Ordinal);
        Assert.Equal(choices.Order(), File.ReadAllLines(PathOf("seen")).Order());
        Assert.DoesNotMatch(@"(?m)^""?[-=+@0-9]", File.ReadAllText(Log));
    }

    [SkippableFact]
    public void ConstraintsAndSeveralObjectivesAreReadInOrder()
    {
        const string three = "awk -v x=\"$1\" 'BEGIN { print x \", \" x * x, x }'";
        JsonElement front = Run(three, "--objective", "a", "--objective", "b:max", "--constraint", "c=0.2:0.6", "--budget", "15", "--json").Json;
        Assert.StartsWith("x,a,b,c\n", File.ReadAllText(Log), StringComparison.Ordinal);
        Assert.True(front.GetProperty("front_points").GetArrayLength() > 4);
        Assert.All(front.GetProperty("front_points").EnumerateArray(), point => Assert.InRange(point.Number("x"), 0.1999, 0.6001));
    }

    [SkippableTheory]
    [InlineData("echo 1; echo no licence >&2; exit 3", "exited with code 3")]
    [InlineData("echo no licence >&2; echo loss: 1", "'loss: 1', is not numbers")]
    [InlineData("echo no licence >&2; echo 1,5", "has 2 number(s)")]
    [InlineData("echo no licence >&2", "printed nothing")]
    public void TheFirstFewFailuresStopItWithTheProgramsOwnError(string script, string cause)
    {
        Outcome outcome = Run(script, "--budget", "50");
        outcome.Refused("The first 5 run(s) all failed", cause);
        Assert.Contains("| no licence", outcome.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task ATimeoutEndsARunWithItsOrphans()
    {
        string hangsFirst = $"cd '{Folder}'; mkdir first || exec echo 1; (sleep 600 & echo $! > orphan); trap '' TERM; env -i sleep 600 & echo $! > child; touch ready; wait";
        Task<Outcome> run = Begin(hangsFirst, "--budget", "2", "--timeout", "2", "--json");
        HeldClock.WaitUntil(() => File.Exists(PathOf("ready")));
        _clock.End(TimeSpan.FromSeconds(2));

        // A process that is killed is gone only once it has had the CPU again.
        Assert.All(["orphan", "child"], name => HeldClock.WaitUntil(() => Shell($"cut -d' ' -f3 /proc/$(cat {name})/stat || true").Output is "" or "Z\n"));
        Outcome outcome = await run;
        Assert.Equal((1, 1), (outcome.Json.Number("failed"), outcome.Json.Number("best_value")));
        Assert.Contains("ran for more than 2 s", outcome.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task ItStopsAtATargetOrATime()
    {
        Assert.Equal("target", Run(Parabola, "--target", "0.01", "--json").Json.GetProperty("stop_reason").GetString());
        string before = File.ReadAllText(Log);
        Task<Outcome> run = Begin($"touch '{PathOf("ready")}'; sleep 600", "--time", "2h", "--json");
        HeldClock.WaitUntil(() => File.Exists(PathOf("ready")));
        _clock.End(TimeSpan.FromHours(2));
        Assert.Equal("time", (await run).Json.GetProperty("stop_reason").GetString());
        Assert.Equal(before, File.ReadAllText(Log));
    }

    [SkippableTheory, InlineData(true, 0), InlineData(false, 1)]
    public async Task ADeathBySignalIsAFailureOnlyIfNoStopFollows(bool stops, int failed)
    {
        TimeSpan lag = TimeSpan.FromSeconds(5), time = TimeSpan.FromHours(2);
        _ = Write("runs.csv", "x,value\n0.5,0.04\n");
        Task<Outcome> run = Begin("kill -TERM $$", "--budget", "2", "--time", "2h", "--json");
        HeldClock.WaitUntil(() => _clock.HasBegun(lag) || run.IsCompleted);
        Assert.False(run.IsCompleted);
        _clock.End(stops ? time : lag);
        Assert.Equal((failed, 2 + failed), ((await run).Json.Number("failed"), File.ReadAllLines(Log).Length));
    }

    [SkippableFact]
    public void JobsRunAtOnce() => Assert.Equal(0, Run(
        $"cd '{Folder}'; touch started$$; until [ $(ls started* | wc -l) = 3 ]; do sleep 0.05; done; echo 1", "--jobs", "3", "--budget", "3", "--timeout", "3m", "--json").Json.Number("failed"));

    /// <summary>A suite that was started in the background inherits an ignored SIGINT, so the tool is given the default.</summary>
    [SkippableTheory, InlineData("INT", 130), InlineData("KILL", 137)]
    public void ASignalLosesNoRowAndASecondRunIsRefused(string signal, int code)
    {
        _ = Write("slow.sh", "if [ $(wc -l < runs.csv) = 4 ] && mkdir waiting; then sleep 600; fi; echo $1");
        Outcome outcome = Shell($$"""
            set -m
            run=(env --default-signal dotnet '{{typeof(Cli.Program).Assembly.Location}}' run --var x=0:1 --budget 6 --log runs.csv -- sh slow.sh {x})
            "${run[@]}" >&2 & first=$!
            until [ -d waiting ]; do kill -0 $first; sleep 0.05; done
            "${run[@]}" || echo second $?
            regp suggest runs.csv --var x=0:1 >&2
            kill -{{signal}} -- -$first
            wait $first || echo first $?
            wc -l < runs.csv
            "${run[@]}" >&2
            wc -l < runs.csv
            """).Succeeded();
        Assert.Equal($"second 2\nfirst {code}\n4\n7\n", outcome.Output);
        Assert.Contains("Another 'regp run' is using the log", outcome.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void ALogThatASpreadsheetSavedGoesOnInItsOwnDialect()
    {
        const string saved = "value;note;x\r\n0,04;centre;0,5\r\n0,49;;1";
        File.WriteAllText(Log, saved, Encoding.Unicode);
        Assert.Equal(0.3, Run(Parabola, "--budget", "15", "--json").Json.GetProperty("best").Number("x"), 0.01);
        Assert.Matches($@"^{saved}\r\n([\d,E-]+;;[\d,E-]+\r\n){{13}}$", File.ReadAllText(Log));
    }

    [SkippableFact]
    public void ARowThatAPowerCutLeftShortIsRunAgain()
    {
        _ = Write("runs.csv", "x,value\n0.5,0.04\n0.7");
        Assert.Contains("'0.7', was cut short", Run(Parabola, "--budget", "2").Succeeded().Error, StringComparison.Ordinal);
        double[] row = Expect.Numbers(@"^x,value\n0\.5,0\.04\n(\S+),(\S+)\n$", File.ReadAllText(Log));
        Assert.Equal(Math.Pow(row[0] - 0.3, 2), row[1], 1e-12);
    }

    [SkippableTheory]
    [InlineData("--var x=0:1 -- no-such-program", "no program 'no-such-program' on the PATH")]
    [InlineData("--var x=0:1", "no program to run")]
    [InlineData("--var x=0:1 --frobnicate -- true", "'--frobnicate' is not a known")]
    [InlineData("-- true", "--var")]
    [InlineData("--var value=0:1 -- true", "named 'value'")]
    [InlineData("--var x=0:1 --linear x>=2 -- true", "No point")]
    [InlineData("--var x=0:1 --timeout 0 -- true", "--timeout")]
    public void ABadCommandMakesNoLog(string arguments, string cause)
    {
        Regp(["run", "--log", Log, .. arguments.Split(' ')]).Refused(cause);
        Assert.False(File.Exists(Log));
    }

    [SkippableFact]
    public void AnotherFileIsLeftAsItIs()
    {
        _ = Write("runs.csv", "a,b\n1,2\n");
        Run(Parabola).Refused("no column 'x'");
        Assert.Equal("a,b\n1,2\n", File.ReadAllText(Log));
    }

    private Outcome Run(string script, params string[] options) => Regp(_clock, ["run", "--var", "x=0:1", "--log", Log, .. options, "--", "sh", "-c", script, "sh", "{x}"]);

    private Task<Outcome> Begin(string script, params string[] options) =>
        Task.Factory.StartNew(() => Run(script, options), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
