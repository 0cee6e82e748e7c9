using System.Xml.Linq;
using ReGP.Cli.Experiments;
using ReGP.Cli.Models;
using ReGP.Cli.Plots;
using ReGP.Cli.Variables;
using ScottPlot;

namespace ReGP.Tests.Tool;

public sealed class PictureTests : Scratch
{
    private string Svg => PathOf("picture.svg");

    [Fact]
    public void WholeNumbersGetWholeTicks()
    {
        Plot[] plots = EffectPlots.Draw(Fit(["n=1:3:int", "x=0:2"], [[1, 0.1], [2, 1.9], [3, 0.7], [1, 1.2]], point => (9 * point[0]) + point[1]), "y", _ => { });
        Assert.Equal(["1", "2", "3"], TicksOf(plots[2]));
        Assert.Contains(TicksOf(plots[3]), tick => tick.Contains('.', StringComparison.Ordinal));
    }

    [Fact]
    public void RunsAreCountedInWholeNumbers()
    {
        _ = Regp(["run", "--var", "x=5:5", "--var", "m=100,200,400", "--budget", "3", "--plot", Svg, "--", .. Echo, "{m}"]).Succeeded();
        Assert.Equal(["1", "2", "3"], Texts().TakeWhile(text => text != "Convergence").Where(text => text is ['1' or '2' or '3'] or [_, '.', ..]));
    }

    [Fact]
    public void AFrontShowsEveryRowAndPutsOutliersOnItsEdge()
    {
        var optimizer = new Optimizer([new Variable(0, 9)], new OptimizerOptions { Objectives = [Direction.Minimize, Direction.Minimize] });
        double[][] outputs = [[1, 1.1], [1.1, 1], [3, 4], [4, 3], [5, 5], [6, 4], [1e6, 2]];
        foreach ((int i, double[] row) in outputs.Index())
        {
            optimizer.Tell([i], row);
        }

        using Plot plot = Assert.Single(FrontPlots.Pairs(optimizer, ["a", "b"]));
        plot.RenderInMemory(680, 500);
        AxisLimits view = plot.Axes.GetLimits();
        Coordinates[] dots = [.. plot.GetPlottables<ScottPlot.Plottables.Scatter>().SelectMany(scatter => scatter.Data.GetScatterPoints())];
        Assert.Equal(outputs.Length, dots.Count(view.Rect.Contains));
        Assert.All(outputs[..^1], row => Assert.Contains(new Coordinates(row[0], row[1]), dots));
        Assert.InRange(view.Right, 6, 100);
    }

    [Theory, InlineData(5, true), InlineData(12, false)]
    public void ImportancesFromFewRowsGetAWarning(int rows, bool isWarned)
    {
        string data = Write("data.csv", "a,b,y\n" + string.Concat(Enumerable.Range(0, rows).Select(i => $"{2 * i},{i * i % 7},{i + (i * i % 7)}\n")));
        Assert.Equal(isWarned, Regp("fit", data, "--plot", Svg).Succeeded().Error.Contains($"rest on only {rows} points", StringComparison.Ordinal));
        Assert.Contains(isWarned ? "Importance: unreliable, from only 5 points" : "Importance", Texts());
    }

    [Fact]
    public void MarkupInAFileStaysText()
    {
        _ = Regp("fit", Write("data.csv", "<script>&x,b\u0001c,y\n1,</text>,2\n2,]]>,3\n4,</text>,5\n3,]]>,1\n"), "--plot", Svg).Succeeded();
        Assert.Superset(new HashSet<string> { "<script>&x", "b c", "</text>", "]]>" }, Texts().ToHashSet());
        Assert.DoesNotContain(XDocument.Load(Svg).Descendants(), element => element.Name.LocalName == "script");
    }

    [Fact]
    public void ALetterThatNoFontHasDoesNotVanish()
    {
        _ = Regp("fit", Write("data.csv", "débit,a\U000EFFFDb,y\n1,2,3\n2,1,5\n4,3,1\n"), "--plot", Svg).Succeeded();
        Assert.Superset(new HashSet<string> { "débit", "a<EFFFD>b" }, Texts().ToHashSet());
    }

    [Fact]
    public void AnAbsentVariableIsDrawnOnlyWhereItExists()
    {
        const double absent = double.NaN;
        double[][] points = [[0, absent, absent, absent], [1, 10, 0, absent], [1, 100, 1, absent], [1, 30, 1, absent], [1, 20, 0, absent]];
        TableFit fit = Fit(["kernel=linear,rbf", "gamma=1:1000:log", "rule=auto,scale", "unused=0:1"], points, point => point[0] == 0 ? 9 : Math.Log(point[1]) + point[2]);
        Dictionary<string, Effect> effects = Effect.Of(fit).ToDictionary(effect => effect.Variable.Name);
        Assert.Equal(["gamma", "kernel", "rule"], effects.Keys.Order());
        Assert.Equal([0, 1], effects["rule"].Sweep);
        Expect.Close([10, 100], [effects["gamma"].Sweep[0], effects["gamma"].Sweep[^1]], 1e-9);
        Assert.Equal(4, effects["gamma"].Curves.Length);
        Assert.All(effects["kernel"].Curves, curve => Assert.Equal(9, curve[0], 1e-6));
        Figure.Save(Svg, EffectPlots.Draw(fit, "y", _ => { }));
        Assert.Contains(Texts(), text => text.EndsWith("Effect of gamma, if present", StringComparison.Ordinal));
        Assert.DoesNotContain("NaN", Texts());
    }

    private static TableFit Fit(string[] variables, double[][] points, Func<double[], double> function) => new(
        new Inputs([.. variables.Select(text => VariableText.Parse(text).Declared)]),
        points.Select((point, i) => new Trial(i + 2, point, [function(point)])),
        new FitOptions { RelaxationRange = [] },
        samples: false);

    private static string[] TicksOf(Plot plot)
    {
        plot.RenderInMemory(680, 500);
        return [.. plot.Axes.Bottom.TickGenerator.Ticks.Where(tick => tick.IsMajor).Select(tick => tick.Label)];
    }

    private string[] Texts() => [.. XDocument.Load(Svg).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value.Trim())];
}
