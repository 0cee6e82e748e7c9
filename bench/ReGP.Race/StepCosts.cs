using System.Globalization;
using ReGP.Problems.Study;

namespace ReGP.Race;

/// <summary>The cost of a step over whole runs, from bench/native/cost.cpp. This build and the last release take turns, so a drift in the machine's speed is shared.</summary>
internal sealed class StepCosts(Field field, bool smoke)
{
    private const int SmokeSteps = 30;

    private static readonly Workload[] Workloads =
    [
        new("valley", 4, 300, Seeds: 20),
        new("basins", 4, 300, Seeds: 20),
        new("valley", 10, 500, Seeds: 8),
        new("basins", 10, 500, Seeds: 8),
        new("noisy", 4, 1000, Seeds: 3),
        new("constrained", 13, 280, Seeds: 4),
    ];

    public void Run()
    {
        Table.Start("A step, in microseconds", ["Mean", "99th percentile", "Mean over the release's", "99th over the release's"]);
        foreach (Workload workload in Workloads)
        {
            List<double> ours = [], theirs = [];
            for (int seed = 1; seed <= (smoke ? 1 : workload.Seeds); seed++)
            {
                ours.AddRange(Microseconds(workload, seed, onRelease: false));
                theirs.AddRange(Microseconds(workload, seed, onRelease: !smoke));
            }

            string[] cells = [$"{ours.Average():F0}", $"{Tail(ours):F0}", $"{ours.Average() / theirs.Average():G2}", $"{Tail(ours) / Tail(theirs):G2}"];
            Table.Row($"{workload.Name}, {workload.Variables} variables, {workload.Steps} steps", cells);
        }
    }

    private static double Tail(List<double> times) => ProblemResults.Quantile([.. times], 0.99);

    private IEnumerable<double> Microseconds(Workload workload, int seed, bool onRelease) => field
        .LinesOf("cost", onRelease, workload.Name, $"{workload.Variables}", $"{(smoke ? SmokeSteps : workload.Steps)}", $"{seed}")
        .Select(line => 1e6 * double.Parse(line, CultureInfo.InvariantCulture));

    private sealed record Workload(string Name, int Variables, int Steps, int Seeds);
}
