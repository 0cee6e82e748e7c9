namespace ReGP.Problems.Plants;

/// <summary>The simulated plants. Live runs were tuned on the reactor and the kiln, and not on the others.</summary>
internal static class PlantSuite
{
    /// <summary>Four zones, whose burners cost fuel and must keep the product hot enough. Its insulation ages. If the zones differ too much, it trips.</summary>
    public static Plant Kiln { get; } = new("kiln", Problem.Cube(4, 0, 1), [0.8, 0.8, 0.8, 0.8], [AtLeast(1.6)], [0.01, 0.005], (x, wear) =>
    {
        double heat = (x.Select((burner, j) => (0.6 + (0.2 * j)) * Math.Sqrt(burner + 0.05)).Sum() * (1 - wear)) - 0.5;
        return x[3] - x[0] > 0.5 ? [double.NaN, double.NaN] : [x.Sum(burner => burner + (0.5 * burner * burner)), heat];
    })
    {
        Condition = (step, _) => 0.1 * Math.Min(step, 600) / 600,
        Conditions = new(0, 0.1),
        Steps = 600,
    };

    /// <summary>A compressor's speed, vanes and bypass. It must deliver a pressure and keep clear of surge, and the demand rises suddenly.</summary>
    public static Plant Compressor { get; } = new("compressor", [new(0.6, 1.2), new(-20, 40), new(0, 0.6)], [1.1, 5, 0.45], [AtLeast(1.8), AtLeast(0.1)], [0.005, 0.005, 0.003], (x, demand) =>
    {
        (double speed, double vanes, double flow) = (x[0], x[1] / 40, demand + x[2]);
        double head = speed * speed * (1.5 - (0.25 * vanes) - (0.6 * Math.Pow((flow / speed) - 0.6, 2)));
        double efficiency = 0.85 - (0.15 * Math.Pow(vanes - 0.2, 2)) - (0.3 * Math.Pow((flow / speed) - 0.8, 2));
        return [flow * head / efficiency, 1 + head, (flow / speed) - 0.65 + (0.12 * vanes)];
    })
    {
        Condition = (step, _) => step < 300 ? 0.45 : 0.55,
        Conditions = new(0.45, 0.55),
        Steps = 600,
    };

    /// <summary>Ten magnets steer a beam, whose source wanders. Its size is to be least, and its loss at an aperture is limited.</summary>
    public static Plant Beamline { get; } = new("beamline", Problem.Cube(10, -1, 1), new double[10], [AtMost(0.35)], [0.01, 0.003], (x, offset) =>
    {
        double[] errors = [.. x.Select((magnet, j) => magnet + (0.4 * x[(j + 1) % 10]) - (0.5 * Math.Cos((2.4 * j) + offset)))];
        return [Math.Sqrt(1 + errors.Select((error, j) => (1 + (0.3 * j)) * error * error).Sum()), 0.15 * Math.Exp((2 * x[0]) - x[1] + (0.5 * x[3]))];
    })
    {
        Condition = (step, _) => 0.3 * Math.Sin(2 * Math.PI * step / 1500),
        Conditions = new(-0.3, 0.3),
        Steps = 1000,
    };

    /// <summary>An engine's spark, fuel, recirculation, and two cams, under a load that is known. Beyond the limit on knock, that jumps.</summary>
    public static Plant Engine { get; } = new("engine", Problem.Cube(5, 0, 1), [0.2, 0.7, 0.2, 0.3, 0.7], [AtMost(1), AtMost(0.6)], [0.003, 0.01, 0.005], (x, load) =>
    {
        double timing = x[0] - 0.75 - (0.2 * x[2]) + (0.2 * load);
        double fuel = 1 + (0.8 * timing * timing) + (0.3 * x[1]) - (0.15 * x[2]) + (0.4 * Math.Pow(x[3] - 0.4 - (0.3 * load), 2)) + (0.3 * Math.Pow(x[4] - x[3], 2));
        double knock = 0.3 + x[0] + (0.5 * load) - (0.3 * x[1]) - (0.2 * x[2]);
        return [fuel, knock + (knock > 1.08 ? 2 : 0), 0.2 + (0.8 * x[2] * x[2]) + (1.5 * Math.Pow(0.7 - x[1], 2))];
    })
    {
        Condition = (step, _) => 0.5 + (0.3 * Math.Sin(step / 25 * 2.4)),
        Conditions = new(0.2, 0.8),
        IsConditionKnown = true,
        Steps = 600,
    };

    public static IReadOnlyList<Plant> All { get; } = [Reactor.Steady, Reactor.Loaded, Reactor.Drifting, Reactor.Upset, Kiln, Compressor, Beamline, Engine];

    public static string Names => string.Join(", ", All.Select(plant => plant.Name));

    public static Plant Find(string name) => All.FirstOrDefault(plant => plant.Name == name) ?? throw new ArgumentException($"There is no plant '{name}'. There are {Names}.");

    private static Interval AtMost(double limit) => new(double.NegativeInfinity, limit);

    private static Interval AtLeast(double limit) => new(limit, double.PositiveInfinity);
}
