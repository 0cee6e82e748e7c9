using ReGP.Cli.Plots;
using ReGP.Problems.Bbob;
using ReGP.Problems.Study;
using ScottPlot;

namespace ReGP.Race;

/// <summary>The race on the BBOB suite: the share of targets that each contender reaches.</summary>
/// <param name="ours">The contender whose scores are divided by the best of its peers'.</param>
/// <param name="peers">Those peers.</param>
internal sealed class BbobRace(Contender ours, params Contender[] peers)
{
    private static readonly Color[] Colours = [Figure.Blue, Figure.Red, Figure.Green];

    /// <summary>Prints the table of one dimension, and returns its picture.</summary>
    /// <param name="dimension">The number of variables.</param>
    /// <param name="instances">The runs on each function.</param>
    /// <param name="length">The evaluations for each variable.</param>
    /// <param name="variants">Contenders for the table alone.</param>
    public Plot Run(int dimension, int instances, int length = 50, params Contender[] variants)
    {
        int[] checkpoints = [.. BbobSuite.Checkpoints.Where(count => count <= length)];
        Heat[] heats = [.. from seed in Enumerable.Range(1, instances) from problem in BbobSuite.In(dimension) select new Heat(problem, length * dimension, seed)];
        double[] Scores(double[] curve) => [.. checkpoints.Select(count => curve[(count * dimension) - 1])];
        double[] Curve(Contender contender)
        {
            RunRecord[] runs = contender.Results(heats);
            double[] curve = [.. runs[0].Scores.Select((_, i) => 100 * runs.Average(run => BbobSuite.Score(run.Scores[i])))];
            double milliseconds = 1e3 * runs.Average(run => run.Seconds) / curve.Length;
            Table.Row(contender.Name, [.. Scores(curve).Select(score => $"{score:F1}"), $"{milliseconds:G2} ms"]);
            return curve;
        }

        Table.Start($"d = {dimension}, {instances} instances", [.. checkpoints.Select(count => $"{count} d"), "Mean step"]);
        Contender[] contenders = [ours, .. peers];
        double[][] curves = [.. contenders.Select(Curve)];
        IEnumerable<double> ratios = Scores(curves[0]).Select((score, k) => score / curves[1..].Max(curve => Scores(curve)[k]));
        Table.Row($"{ours.Name} over the best other", [.. ratios.Select(ratio => $"{ratio:F2}"), ""]);
        foreach (Contender variant in variants)
        {
            _ = Curve(variant);
        }

        Plot plot = Figure.New($"BBOB, {dimension} variables", "evaluations for each variable", "% of targets reached");
        foreach ((Contender contender, double[] curve, Color colour) in contenders.Zip(curves, Colours))
        {
            Figure.Line(plot, [.. curve.Select((_, i) => (i + 1.0) / dimension)], curve, colour, contender.Name);
        }

        return plot;
    }
}
