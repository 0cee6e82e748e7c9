using ReGP.Problems.Plants;

namespace ReGP.Race;

/// <summary>The race on running plants: a live run at three risks and under a deadline, beside SPSA at the gains that lose least on that plant.</summary>
internal static class LiveRace
{
    /// <summary>SPSA's gains are chosen on these seeds, which are not reported.</summary>
    private const int FirstTuningSeed = 101, TuningSeeds = 3;

    private static readonly AskLimits Deadline = new() { Time = TimeSpan.FromMicroseconds(200) };

    public static void Run(IEnumerable<Plant> plants, int seeds)
    {
        Table.Start($"Mean loss / that of the second half / steps that break a limit, seeds 1 to {seeds}", ["Live", "Risk 10%", "Risk 0.1%", "In 200 µs", "SPSA"]);
        foreach (Plant plant in plants)
        {
            Spsa spsa = Spsa.Grid.MinBy(gains => Enumerable.Range(FirstTuningSeed, TuningSeeds).Average(seed => gains.Run(plant, seed).MeanLoss))!;
            Func<int, PlantRun>[] contenders =
            [
                seed => PlantRun.Live(plant, new() { Seed = seed }),
                seed => PlantRun.Live(plant, new() { Seed = seed, Risk = 0.1 }),
                seed => PlantRun.Live(plant, new() { Seed = seed, Risk = 0.001 }),
                seed => PlantRun.Live(plant, new() { Seed = seed }, Deadline),
                seed => spsa.Run(plant, seed),
            ];
            Table.Row(plant.Name, [.. contenders.Select(contender => Cell([.. Enumerable.Range(1, seeds).Select(contender)]))]);
        }
    }

    private static string Cell(PlantRun[] runs) =>
        $"{runs.Average(run => run.MeanLoss):F3} / {runs.Average(run => run.LateLoss):F3} / {100 * runs.Average(run => run.BreakShare):F2}%";
}
