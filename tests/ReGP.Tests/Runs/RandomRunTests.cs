using ReGP.Numerics;

namespace ReGP.Tests.Runs;

/// <summary>Random settings on hostile objectives: whatever the combination, a run goes on and its snapshot opens.</summary>
public sealed class RandomRunTests
{
    private static readonly Variable[] Kinds =
    [
        new(-1, 1), new(0, 2e6), new(1e-9, 1, VariableKind.Log), new(-3, 9, VariableKind.Integer), new(2, 2),
        new(0, 3, VariableKind.Category), new(1, 500, VariableKind.LogInteger), Variable.InSteps(0, 1, 0.15), Variable.OneOf(-1, 0.5, 80),
    ];

    [Fact]
    public void NoCombinationBreaksARun() => Assert.All(Enumerable.Range(0, 250), seed =>
    {
        var random = new Random(seed);
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

        Variable[] variables = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => Pick(Kinds))];
        (double scale, double offset, int shape) = (Pick(1, 1, 1e-200, 1e200), Pick(0, 0, 1e9), random.Next(6));
        var noise = new Rng((ulong)seed);
        double Objective(double[] x)
        {
            double t = x.Select((value, j) => Space.Scale.Of(variables[j]).ToUnit(value)).Average() - 0.4;
            return offset + (scale * shape switch { 0 => t * t, 1 => Math.Sign(t), 2 => Math.Exp(200 * t), 3 => noise.Gaussian(), 4 => t > 0.1 ? double.NaN : t, _ => Math.Round(5 * t) });
        }

        SequentialOptions options = Pick<SequentialOptions>(new LevelSetOptions(), new OptimizerOptions { Maximize = Pick(true, false), Criterion = Pick(Enum.GetValues<Criterion>()) }) with
        {
            Seed = seed,
            Strategy = Pick(Strategy.Auto, Strategy.Auto, Strategy.None, Strategy.Constant, Strategy.Concentration, Strategy.Spatial),
            NoiseVariance = Pick<double?>(0, 0, 0, null, 0.01),
            Nu = Pick(0.5, 1.5, 2.5, double.PositiveInfinity),
            Candidates = Pick(2, 3, 10),
            Quantile = Pick(0.01, 0.25, 0.99),
            Search = Pick(Enum.GetValues<RangeSearch>()),
            InitialPoints = Pick<int?>(null, null, 0, 1, 8),
            Capacity = Pick(1, 64),
        };
        SequentialDesign design = options is OptimizerOptions optimizing ? new Optimizer(variables, optimizing) : new LevelSetEstimator(variables, offset + (0.1 * scale), (LevelSetOptions)options);
        var limits = new AskLimits { Evaluations = Pick<int?>(null, null, 2) };
        var point = new double[variables.Length];
        for (int step = 0; step < 45 && design.Ask(point, limits).Outcome != StepOutcome.Exhausted; step++)
        {
            if (step % 8 != 7)
            {
                design.Tell(point, Objective(point));
            }
        }

        string[] suggested = [.. design.Points.ToArray().Concat(design.Pending.ToArray()).Chunk(point.Length).Select(x => string.Join(" ", x))];
        double places = variables.Aggregate(1.0, (size, variable) => size * Space.Scale.Of(variable).Levels);
        if (options is OptimizerOptions { Strategy: Strategy.Auto, NoiseVariance: not 0 })
        {
            // Points may repeat, so only those that are left pending can use a space up.
            Assert.Equal(Math.Min(45, 8 * places), suggested.Length);
        }
        else
        {
            Assert.Equal(Math.Min(45, places), suggested.Distinct().Count());
        }

        Assert.Equal(design.Values, SequentialDesign.FromBytes(design.ToBytes()).Values);
        Assert.False(design is Optimizer optimizer && optimizer.TryGetBest(point, out double best) && double.IsNaN(best));
    });
}
