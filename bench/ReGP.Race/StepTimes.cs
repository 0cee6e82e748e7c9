using ReGP.Problems;

namespace ReGP.Race;

/// <summary>The time of a step late in a run. The contenders take turns on one core, so a drift in its speed is shared.</summary>
internal static class StepTimes
{
    /// <summary>A step at n is the mean of this many that end there: enough to hold every kind of step.</summary>
    private const int Window = 40;

    public static void Run(Contender[] contenders, IEnumerable<Problem> problems, int[] counts, int seeds)
    {
        Table.Start("Mean step", [.. contenders.Select(contender => contender.Name), $"{contenders[0].Name} over {contenders[1].Name}"]);
        foreach (Problem problem in problems)
        {
            Trace[][] rounds = [.. Enumerable.Range(1, seeds).Select(seed => Array.ConvertAll(contenders, contender => contender.Run(new Heat(problem, counts[^1], seed))))];
            foreach (int count in counts)
            {
                double[] means = [.. contenders.Select((_, c) => rounds.Average(round => round[c].Seconds[(count - Window)..count].Average()))];
                Table.Row($"{problem.Name}, n = {count}", [.. means.Select(mean => $"{1e3 * mean:G2} ms"), $"{means[0] / means[1]:F2}"]);
            }
        }
    }
}
