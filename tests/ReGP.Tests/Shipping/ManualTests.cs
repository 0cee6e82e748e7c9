using System.Globalization;
using System.Text.RegularExpressions;

namespace ReGP.Tests.Shipping;

/// <summary>The tutorial and the recipes, word for word.</summary>
[Trait("Needs", "Packages")]
public sealed class ManualTests : Scratch
{
    [SkippableFact]
    public void TheTutorialTunesXz()
    {
        Skip.If(Shell("command -v xz").Code != 0, "xz is not installed.");
        _ = Shell("git -C $ROOT ls-files -z --cached --others --exclude-standard | tar -C $ROOT --null -T - -c | tar -x").Succeeded();
        string output = Shell(Manual.Code("docs/tutorial.md", "sh")).Succeeded().Output;
        string Field(string name) => Regex.Match(output, $@"(?m)^ *{name} +(\S+)$").Groups[1].Value;
        double[] Compress(string options) =>
            [.. Shell($"examples/tool/compress.sh /bin/bash {options}").Succeeded().Output.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))];

        double[] tuned = Compress($"dict={Field("dict")}KiB," + string.Join(",", ((string[])["mf", "nice", "lc", "lp", "pb"]).Select(name => $"{name}={Field(name)}")));
        Assert.Equal(double.Parse(Field("best_value"), CultureInfo.InvariantCulture), tuned[0]);
        Assert.InRange(tuned[0], 1, 0.95 * Compress("preset=0")[0]);
        Assert.InRange(tuned[1], 1, 400);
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
