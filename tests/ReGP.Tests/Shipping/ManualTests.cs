namespace ReGP.Tests.Shipping;

/// <summary>The tutorial and the recipes, word for word.</summary>
[Trait("Needs", "Packages")]
public sealed class ManualTests : Scratch
{
    /// <summary>The times decide where the search goes, so only what holds wherever it goes is checked. Ctrl+C is pressed during the ninth run.</summary>
    [SkippableFact]
    public void TheTutorialTunesXzAndResumesAfterCtrlC()
    {
        static string Step(string heading, string language = "sh") => Manual.Code("docs/tutorial.md", language, heading);

        Skip.If(Shell("command -v xz").Code != 0, "xz is not installed.");
        _ = Shell("git -C $ROOT ls-files -z --cached --others --exclude-standard | tar -C $ROOT --null -T - -c | tar -x").Succeeded();
        _ = Write("start.sh", Step("3. Describe the problem, and run"));
        _ = Write("xz.toml", Step("6. Keep the problem in a file", "toml"));
        string output = Shell($$"""
            unset -f regp
            {{Step("1. Install the tool")}}
            {{Step("2. Make the program print its result")}}
            mkdir slow
            printf '#!/bin/sh\nif [ $(wc -l < artifacts/xz.csv) = 9 ]; then touch waiting; sleep 600; fi\nexec %s "$@"\n' "$(command -v xz)" > slow/xz
            chmod +x slow/xz
            set -m
            PATH=$PWD/slow:$PATH env --default-signal bash start.sh & first=$!
            until [ -e waiting ]; do kill -0 $first; sleep 0.05; done
            kill -INT -- -$first
            wait $first || echo interrupted $?
            cp artifacts/xz.csv interrupted.csv
            {{Step("4. Interrupt it, and go on")}}
            {{Step("5. Read the output")}}
            {{Step("6. Keep the problem in a file")}}
            """).Succeeded().Output;

        Assert.Matches(@"(?s)runs +8, of which 0 failed\nstop_reason +cancelled\ninterrupted 130\n.*runs +40, of which 0 failed\nstop_reason +budget\n.*runs +42, of which 0 failed\n", output);
        Assert.Matches(@"\ndict,mode,mf,nice,depth,mean,sd\n(\d+,(fast|normal),\S+\n){3}", output);
        string[] log = File.ReadAllLines(PathOf("artifacts/xz.csv"));
        Assert.Equal(File.ReadAllLines(PathOf("interrupted.csv")), log[..9]);
        Assert.Equal("dict,mode,mf,nice,depth,seconds,size", log[0]);
        string[] row = log[40].Split(',');
        Assert.Equal($"size: {row[6]}%\n", Shell($"examples/tool/compress.sh /bin/bash dict={row[0]}KiB,mode={row[1]},mf={row[2]},nice={row[3]},depth={row[4]}").Output);
        Assert.True(File.Exists(PathOf("artifacts/xz.png")));
    }

    [SkippableFact]
    public void TheControlLoopFollowsItsPlantAtAnySpeed()
    {
        _ = Follow("A control loop in C++", ("cpp", "loop.cpp"));

        // On the last clock, a step's time is up at its first reading.
        Assert.All([1, 20, 1000], tick =>
        {
            double[] figures = Expect.Numbers(@"^opening 0\.6, speed (\d+), (\d+) breaches\n$", Shell($"{Ticking(tick)} ./loop").Succeeded().Output);
            Assert.InRange(figures[0], 1200, 1250);
            Assert.InRange(figures[1], 0, 30);
        });
    }

    [SkippableFact]
    public void TheSpreadsheetGetsSuggestionsAndAPrediction() => Assert.Matches(
        @"^temp,solvent\n(\d[05],(water|ethanol|acetone)\n){3}inputs +temp, solvent \(3 choices\)\n(?s:.*)\n60,ethanol,[345]\d\.\S+,false\n$",
        Follow("A spreadsheet of experiments", ("csv", "runs.csv")));

    [SkippableFact]
    public void TheCSharpModelPredictsAndBounds() =>
        Assert.Matches(@"^f\(2\.5\) is 0\.\d\d \+- 0\.\d\d\nf\(6\.5\) is at least \d", Follow("Fit and predict in C#", ("csharp", "Program.cs"), ("xml", "fit.csproj")));

    [SkippableFact]
    public void ThePythonModelFindsTheFunctionAndItsNoise()
    {
        // sin(3) + 0.5 is 0.64.
        _ = Shell($"mkdir bin; ln -s \"$(command -v '{Built.Python}')\" bin/python3").Succeeded();
        Assert.Matches(@"\n0\.[67] \+- 0\.0\d, noise 0\.1\n$", Follow("Fit and predict in Python", ("python", "fit.py")));
    }

    private string Follow(string heading, params (string Language, string Name)[] files)
    {
        const string page = "docs/recipes.md";
        foreach ((string language, string name) in files)
        {
            _ = Write(name, Manual.Code(page, language, heading));
        }

        return Shell($"export PACKAGES='{Built.Packages}' PATH=$PWD/bin:$PATH\n{Manual.Code(page, "sh", heading)}").Succeeded().Output;
    }
}
