using ReGP.Cli.Plots;
using ReGP.Problems.Bbob;
using ReGP.Problems.Study;
using ScottPlot;

namespace ReGP.Race;

/// <summary>The race on the BBOB suite: the share of targets that each contender reaches.</summary>
/// <param name="contenders">Ours first.</param>
/// <param name="peers">Those of them whose best score ours is divided by.</param>
internal sealed class BbobRace(Contender[] contenders, Contender[] peers)
{
    private static readonly Color[] Colours = [Figure.Blue, Figure.Red, Figure.Green, Figure.Purple];

    /// <summary>Prints the table of one dimension, and returns its picture.</summary>
    public Plot Run(int dimension, int instances)
    {
        int budget = BbobSuite.Checkpoints[^1] * dimension;
        Heat[] heats = [.. from seed in Enumerable.Range(1, instances) from problem in BbobSuite.In(dimension) select new Heat(problem, budget, seed)];
        Plot plot = Figure.New($"BBOB, {dimension} variables", "evaluations for each variable", "% of targets reached");
        Dictionary<Contender, double[]> scores = [];
        Table.Start($"d = {dimension}, {instances} instances", [.. BbobSuite.Checkpoints.Select(count => $"{count} d"), "Mean step"]);
        foreach ((Contender contender, Color colour) in contenders.Zip(Colours))
        {
            RunRecord[] runs = contender.Results(heats);
            double[] curve = [.. Enumerable.Range(0, budget).Select(i => 100 * runs.Average(run => BbobSuite.Score(run.Scores[i])))];
            double milliseconds = 1e3 * runs.Average(run => run.Seconds) / budget;
            scores[contender] = [.. BbobSuite.Checkpoints.Select(count => curve[(count * dimension) - 1])];
            Table.Row(contender.Name, [.. scores[contender].Select(score => $"{score:F1}"), $"{milliseconds:G2} ms"]);
            Figure.Line(plot, [.. curve.Select((_, i) => (i + 1.0) / dimension)], curve, colour, contender.Name);
        }

        IEnumerable<double> ratios = scores[contenders[0]].Select((score, k) => score / peers.Max(peer => scores[peer][k]));
        Table.Row($"{contenders[0].Name} over the best of {string.Join(" and ", peers.Select(peer => peer.Name))}", [.. ratios.Select(ratio => $"{ratio:F2}"), ""]);
        return plot;
    }
}
