using ReGP.Cli;
using ReGP.Problems;
using ReGP.Problems.Study;

namespace ReGP.Race;

/// <summary>The median regrets of some contenders, problem by problem, and whether the first differs from the second.</summary>
internal sealed class Duel(int seeds, params Contender[] contenders)
{
    private const double Significance = 0.05;

    /// <summary>A regret below this, on a problem with deep basins, is at the bottom of the best one.</summary>
    private const double Solved = 1e-2;

    public void Run(IEnumerable<Problem> problems, int budget, Noise noise = Noise.None)
    {
        string title = noise == Noise.None ? "" : $", {noise} noise".ToLowerInvariant();
        Table.Start($"{budget} evaluations{title}", [.. contenders.Select(contender => contender.Name), $"Runs under {Solved}"]);
        List<string> marks = [];
        foreach (Problem problem in problems)
        {
            Heat[] heats = [.. Enumerable.Range(1, seeds).Select(seed => new Heat(problem, budget, seed, noise))];
            double[][] regrets = [.. contenders.Select(contender => Regrets(contender, heats))];
            string[] cells = [.. regrets.Select(own => StudyReport.Short(ProblemResults.Quantile(own, 0.5)))];
            marks.Add(Mark(regrets[0], regrets[1]));
            cells[0] += marks[^1];
            Table.Row(problem.Name, [.. cells, string.Join(" / ", regrets.Select(own => own.Count(regret => regret < Solved)))]);
        }

        Console.WriteLine($"\nOf {marks.Count} problems and {seeds} seeds: better on {marks.Count(mark => mark == " (+)")}, worse on {marks.Count(mark => mark == " (-)")}.");
    }

    private static double[] Regrets(Contender contender, Heat[] heats) =>
        [.. contender.Results(heats).Select(run => Math.Max(run.Scores[^1], heats[0].Problem.Resolution))];

    private static string Mark(double[] own, double[] other)
    {
        if (ProblemResults.PValueOfGreater(own, other) < Significance)
        {
            return " (-)";
        }

        return ProblemResults.PValueOfGreater(other, own) < Significance ? " (+)" : "";
    }
}
