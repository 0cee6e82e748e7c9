using ReGP.Numerics;
using ReGP.Problems.Plants;

namespace ReGP.Race;

/// <summary>
/// Spall's simultaneous perturbation with constant gains, the usual way to keep a plant at its best. It works in the unit box, on the cost
/// over what the start can gain, plus a penalty on each excess.
/// </summary>
/// <param name="Gain">The step, over the slope.</param>
/// <param name="Perturbation">The move of each setting, either way, that gives the slope.</param>
/// <param name="Penalty">The price of an excess that is as large as the start's room.</param>
internal sealed record Spsa(double Gain, double Perturbation, double Penalty)
{
    /// <summary>No step moves a setting by more than this.</summary>
    private const double LongestMove = 0.1;

    /// <summary>A trip is priced as this many starts.</summary>
    private const double TripCost = 2;

    public static IEnumerable<Spsa> Grid =>
        from gain in (double[])[0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2]
        from perturbation in (double[])[0.005, 0.01, 0.02, 0.05, 0.1]
        from penalty in (double[])[0.1, 0.3, 1, 3, 10]
        select new Spsa(gain, perturbation, penalty);

    public PlantRun Run(Plant plant, long seed)
    {
        var run = new PlantRun(plant, seed);
        var rng = new Rng((ulong)seed);
        double[] start = plant.Outputs(plant.Start, run.Condition);
        double least = LeastCosts.Of(plant).At(run.Condition);
        double[] x = [.. plant.Settings.Zip(plant.Start, (setting, value) => (value - setting.Lower) / (setting.Upper - setting.Lower))];

        double Measure(double[] direction, int side)
        {
            double[] outputs = run.Measure([.. plant.Settings.Select((setting, j) =>
                double.Lerp(setting.Lower, setting.Upper, Math.Clamp(x[j] + (side * Perturbation * direction[j]), 0, 1)))]);
            double excess = plant.Limits.Select((limit, k) => Math.Max(0, limit.Excess(outputs[k + 1])) / Room(limit, start[k + 1])).Sum();
            return outputs.Any(double.IsNaN) ? TripCost : ((outputs[0] - least) / (start[0] - least)) + (Penalty * excess);
        }

        while (!run.IsOver)
        {
            double[] direction = [.. x.Select(_ => rng.Uniform() < 0.5 ? -1.0 : 1.0)];
            double slope = (Measure(direction, 1) - Measure(direction, -1)) / (2 * Perturbation);
            double move = Math.Clamp(Gain * slope, -LongestMove, LongestMove);
            x = [.. x.Select((value, j) => Math.Clamp(value - (move * direction[j]), 0, 1))];
        }

        return run;
    }

    private static double Room(Interval limit, double value) => Math.Min(limit.Upper - value, value - limit.Lower);
}
