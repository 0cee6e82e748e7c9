using ReGP.Numerics;
using ReGP.Problems;

namespace ReGP.Tests.Runs;

/// <summary>Whole runs under declared noise, judged by the true value of the point that they recommend.</summary>
public sealed class NoiseTests
{
    private static readonly OptimizerOptions Noisy = new() { NoiseVariance = null };

    private static Variable[] Cube => Problem.Cube(3, 0, 1);

    /// <summary>With the information of n values, the regret falls as 1 / n.</summary>
    [Fact]
    public void TheRegretGoesOnFallingInFixedMemory()
    {
        (double Early, double Late)[] regrets = [.. Enumerable.Range(0, 9).Select(seed =>
        {
            var optimizer = new Optimizer(Cube, Noisy with { Seed = seed, Capacity = 64, Forgetting = Forgetting.LeastUseful });
            var noise = new Rng((ulong)seed, stream: 9);
            double After(int more) => 100 * Bowl([.. optimizer.Run(x => (100 * Bowl(x)) + noise.Gaussian(), more).BestPoint]);
            return (After(400), After(7600));
        })];
        Assert.InRange(Loops.Median(9, seed => regrets[seed].Late), 0, Loops.Median(9, seed => regrets[seed].Early) / 5);
    }

    [Fact]
    public void AStandardErrorCoversTheTruth()
    {
        double[] errors = [.. Enumerable.Range(0, 40).Select(seed => Run(seed, Noisy, 300, (x, noise) => Bowl(x) + (0.02 * noise.Gaussian())))
            .Select(result => Math.Abs(result.BestValue - Bowl([.. result.BestPoint])) / result.StandardError)];
        Assert.InRange(errors.Count(error => error < 1.96), 33, 40);
        Assert.InRange(errors.Count(error => error < 0.3), 2, 22);
    }

    /// <summary>About one run in four ends above the bound, so a median of few would be a matter of luck.</summary>
    [Fact]
    public void ANoisyCornerDoesNotLureTheSearch() =>
        Assert.InRange(MedianRegret(Noisy, 100, (x, noise) => Bowl(x) + ((x[0] > 0.7 ? 1 : 0.02) * noise.Gaussian()), seeds: 61), 0, 0.005);

    [Theory, InlineData(-1), InlineData(1)]
    public void OutliersOnEitherSideAreIgnored(int sign) =>
        Assert.InRange(MedianRegret(Noisy, 400, (x, noise) => Bowl(x) + (0.02 * noise.Gaussian()) + (noise.Uniform() < 0.15 ? sign * 50 * noise.Uniform() : 0)), 0, 0.002);

    [Fact]
    public void ANoiseThatShrinksWithTheValueGivesEveryDigit() => Assert.InRange(MedianRegret(Noisy, 400, (x, noise) => Bowl(x) * Math.Exp(0.1 * noise.Gaussian())), 0, 1e-9);

    /// <summary>The start lies in the wider and shallower basin.</summary>
    [Fact]
    public void ABetterBasinIsFoundAndKept()
    {
        static double Basins(ReadOnlySpan<double> x) => Math.Min(Math.Pow(x[0] - 0.55, 2) + Math.Pow(x[1] - 0.5, 2), (8 * (Math.Pow(x[0] - 0.1, 2) + Math.Pow(x[1] - 0.85, 2))) - 0.1);
        Assert.InRange(Loops.Median(9, seed => Basins([.. Run(seed, Noisy, 800, (x, noise) => Basins(x) + (0.02 * noise.Gaussian()), Loops.Square).BestPoint])), -0.1, -0.095);
    }

    [Fact]
    public void CoarseIntegersAndACategoryAreSettled()
    {
        static double Cost(ReadOnlySpan<double> x) => Math.Pow(x[0] - 0.4, 2) + (0.02 * Math.Pow(x[1] - 3, 2)) + (x[2] == 2 ? 0 : 0.05);
        Variable[] variables = [new(0, 1), new(0, 8, VariableKind.Integer), new(0, 3, VariableKind.Category)];
        Assert.InRange(Loops.Median(9, seed => Cost([.. Run(seed, Noisy, 400, (x, noise) => Cost(x) + (0.02 * noise.Gaussian()), variables).BestPoint])), 0, 0.001);
    }

    /// <summary>With x1 + x2 at most 0.6, the bowl is least at 0.02.</summary>
    [Fact]
    public void TheBestPointClosesInOnANoisyLimitFromInside()
    {
        double[][] points = [.. Enumerable.Range(0, 9).Select(seed =>
        {
            var noise = new Rng((ulong)seed, stream: 9);
            var optimizer = new Optimizer(Cube, Noisy with { Seed = seed, Constraints = [Designs.AtMost(0.6)] });
            return optimizer.Run((x, y) => (y[0], y[1]) = (Bowl(x) + (0.02 * noise.Gaussian()), x[0] + x[1] + (0.02 * noise.Gaussian())), 1000).BestPoint.ToArray();
        })];
        Assert.InRange(points.Count(x => x[0] + x[1] <= 0.6), 8, 9);
        Assert.InRange(Loops.Median(9, seed => Bowl(points[seed])), 0.02, 0.023);
    }

    [Fact]
    public void AWindowFollowsADriftingMinimum() => Assert.InRange(
        Loops.Median(5, seed =>
        {
            int step = 0;
            OptimizerOptions window = Noisy with { Forgetting = Forgetting.Oldest, Capacity = 100 };
            return Bowl([.. Run(seed, window, 1000, (x, noise) => Bowl(x, 0.3 + (4e-4 * step++)) + (0.02 * noise.Gaussian())).BestPoint], 0.7);
        }),
        0,
        0.01);

    /// <summary>Half of the results are fifty times as noisy as the others, and which half cannot be learnt from the points.</summary>
    [Fact]
    public void ResultsAreWeighedByTheirVariances()
    {
        double Regret(int seed, bool tells)
        {
            var optimizer = new Optimizer(Cube, new() { Seed = seed, NoiseVariance = tells ? 0 : null });
            var noise = new Rng((ulong)seed, stream: 9);
            for (int step = 0; step < 300; step++)
            {
                double[] x = optimizer.Next();
                double sd = Math.Sin(1e4 * x[0]) > 0 ? 1 : 0.02;
                optimizer.Tell(x, [Bowl(x) + (sd * noise.Gaussian())], [tells ? sd * sd : double.NaN]);
            }

            var best = new double[3];
            Assert.True(optimizer.TryGetBest(best, out _) && optimizer.Options.NoiseVariance is null);
            return Bowl(best);
        }

        Assert.InRange(Loops.Median(9, seed => Regret(seed, tells: true)), 0, Math.Min(0.002, Loops.Median(9, seed => Regret(seed, tells: false)) / 3));
    }

    [Fact]
    public void ABadVarianceIsRefusedAndAGoodOneIsSaved()
    {
        var optimizer = new Optimizer(Loops.Square);
        Expect.Refused("Variance 1", () => optimizer.Tell([0.5, 0.5], [1], [-1]));
        Expect.Refused("2 variance(s)", () => optimizer.Tell([0.5, 0.5], [1], [1, 1]));
        Assert.Equal((0, 0), (optimizer.Count, optimizer.Options.NoiseVariance));
        optimizer.Tell([0.5, 0.5], 1);
        optimizer.Tell([0.5, 0.6], [2], [0.25]);
        Assert.Equal([double.NaN, 0.25], SequentialDesign.FromBytes(optimizer.ToBytes()).Variances);
    }

    /// <summary>Each reading of the clock takes a millisecond, so a round has time for one pass in each step.</summary>
    [Fact]
    public void ARoundThatRunsOutOfTimeGoesOnInTheNextStep()
    {
        var noise = new Rng(0);
        var optimizer = new Optimizer(Cube, Noisy with { Clock = new TickingClock() });
        _ = optimizer.Steps(x => Bowl(x) + (0.02 * noise.Gaussian()), 60);
        List<Evaluation> steps = optimizer.Steps(x => Bowl(x, 0.42) + (0.02 * noise.Gaussian()), 900, new AskLimits { Time = TimeSpan.FromMilliseconds(3) });
        var best = new double[3];
        Assert.True(optimizer.TryGetBest(best, out _));
        Assert.InRange(Bowl(best, 0.42), 0, 0.002);
        Assert.Contains(steps, evaluation => evaluation.Step is { IsLocal: true, Cuts: StepCuts.Fit, LikelihoodEvaluations: 0 });
    }

    private static double Bowl(ReadOnlySpan<double> x, double centre = 0.4) => Math.Pow(x[0] - centre, 2) + Math.Pow(x[1] - centre, 2) + Math.Pow(x[2] - centre, 2);

    private static OptimizationResult Run(int seed, OptimizerOptions options, int budget, Func<double[], Rng, double> measure, Variable[] variables = null)
    {
        var noise = new Rng((ulong)seed, stream: 9);
        return new Optimizer(variables ?? Cube, options with { Seed = seed }).Run(x => measure(x.ToArray(), noise), budget);
    }

    private static double MedianRegret(OptimizerOptions options, int budget, Func<double[], Rng, double> measure, int seeds = 9) =>
        Loops.Median(seeds, seed => Bowl([.. Run(seed, options, budget, measure).BestPoint]));
}
