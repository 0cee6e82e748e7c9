using ReGP.Problems;
using ReGP.Problems.Noisy;
using ReGP.Problems.Study;

namespace ReGP.Race;

/// <summary>The race under noise: the share of targets that the true regret of each contender's recommended point meets.</summary>
internal sealed class NoisyRace(NoisyField field, NoisyOptions options)
{
    private readonly Entrant[] _entrants = [.. options.Contenders.Select(field.Find)];
    private readonly int[] _checkpoints = [.. NoisySuite.Checkpoints.Where(count => count <= options.Length)];

    /// <summary>Whether the table ends with the first contender's scores over those of the best rival.</summary>
    private bool HasRatios => !_entrants[0].IsRival && _entrants.Any(entrant => entrant.IsRival);

    public void Run()
    {
        foreach (int dimension in options.Dimensions)
        {
            string title = $"d = {dimension}, instances {options.Seeds[0]} to {options.Seeds[^1]}, after {string.Join(" / ", _checkpoints.Select(count => $"{count} d"))}";
            Table.Start(title, HasRatios ? [.. options.Contenders, $"{options.Contenders[0]} over the best rival"] : [.. options.Contenders]);
            foreach (NoisySuite suite in options.Suites)
            {
                RunSuite(suite, dimension);
            }
        }
    }

    private static string Cell(IEnumerable<double> numbers, string format) => string.Join(" / ", numbers.Select(number => number.ToString(format, null)));

    private void RunSuite(NoisySuite suite, int dimension)
    {
        IReadOnlyList<Problem> problems = suite.In(dimension);
        RunRecord[][] runs = [.. _entrants.Select(entrant => entrant.Contender.Results(Heats(problems, entrant.Noise)))];
        if (options.ByFunction)
        {
            int seeds = options.Seeds.Count;
            foreach ((int index, Problem problem) in problems.Index())
            {
                Print(problem.Name, runs.Select(own => own.Skip(index * seeds).Take(seeds)));
            }
        }

        Print(suite.Name, runs);
    }

    private IEnumerable<Heat> Heats(IEnumerable<Problem> problems, Noise noise) =>
        from problem in problems
        let checkpoints = Array.ConvertAll(_checkpoints, count => count * problem.Variables.Length)
        from seed in options.Seeds
        select new Heat(problem, checkpoints[^1], seed, noise) { Checkpoints = checkpoints };

    private void Print(string title, IEnumerable<IEnumerable<RunRecord>> runsByEntrant)
    {
        double[][] scores = [.. runsByEntrant.Select(Scores)];
        double BestRival(int checkpoint) => scores.Where((_, e) => _entrants[e].IsRival).Max(own => own[checkpoint]);

        string[] cells = [.. scores.Select(own => Cell(own, "F1"))];
        Table.Row(title, HasRatios ? [.. cells, Cell(scores[0].Select((score, k) => score / BestRival(k)), "F2")] : cells);
    }

    private double[] Scores(IEnumerable<RunRecord> runs) => [.. _checkpoints.Select((_, k) => 100 * runs.Average(run => NoisySuite.Score(run.Scores[k])))];
}
