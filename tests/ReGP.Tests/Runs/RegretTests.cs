using ReGP.Problems;

namespace ReGP.Tests.Runs;

public sealed class RegretTests
{
    [Theory]
    [InlineData(Strategy.Concentration, "goldstein-price", 100, 1e-7)]
    [InlineData(Strategy.Concentration, "beale", 100, 1e-5)]
    [InlineData(Strategy.Concentration, "rosenbrock-4", 150, 2)]
    [InlineData(Strategy.Concentration, "perm-4", 150, 0.3)]
    [InlineData(Strategy.Concentration, "zakharov-4", 150, 1e-4)]
    [InlineData(Strategy.Auto, "goldstein-price-shifted", 100, 1e-7)]
    [InlineData(Strategy.Auto, "beale-shifted", 100, 1e-7)]
    [InlineData(Strategy.Auto, "rosenbrock-4-shifted", 300, 1e-6)]
    [InlineData(Strategy.Auto, "zakharov-4-shifted", 150, 1e-8)]
    [InlineData(Strategy.Auto, "ackley-6-shifted", 300, 1e-4)]
    public void TheMedianRegretIsWithinItsTarget(Strategy strategy, string name, int budget, double target) =>
        Assert.InRange(Regret(name, budget, new() { Strategy = strategy }), -1e-9, target);

    [Theory]
    [InlineData(Strategy.Constant, Criterion.ExpectedImprovement, RangeSearch.Dichotomy)]
    [InlineData(Strategy.Spatial, Criterion.ExpectedImprovement, RangeSearch.Exhaustive)]
    [InlineData(Strategy.Concentration, Criterion.Ucb, RangeSearch.Dichotomy)]
    [InlineData(Strategy.Clipped, Criterion.ExpectedImprovement, RangeSearch.Dichotomy)]
    [InlineData(Strategy.Power, Criterion.ExpectedImprovement, RangeSearch.Dichotomy)]
    public void EveryOtherStrategyBeatsAPlainProcessOnGoldsteinPrice(Strategy strategy, Criterion criterion, RangeSearch search) => Assert.True(
        Regret("goldstein-price", 100, new() { Strategy = strategy, Criterion = criterion, Search = search }) < Regret("goldstein-price", 100, new() { Strategy = Strategy.None }) / 10);

    [SkippableTheory, InlineData(Backend.Mkl, 256, QpSolver.Builtin), InlineData(Backend.Managed, 128, QpSolver.Builtin), InlineData(Backend.Managed, 512, QpSolver.Builtin)]
    [InlineData(Backend.Managed, 256, QpSolver.Osqp)]
    public void EveryCodePathOptimizes(Backend backend, int bits, QpSolver solver)
    {
        Expect.Installed(backend, solver);
        var optimizer = new Optimizer(Loops.Square, new() { Backend = backend, VectorBits = bits, QpSolver = solver });
        StepSummary last = optimizer.Steps(Loops.Bowl, 50)[^1].Step;
        Assert.Equal((backend, bits), (last.Backend, last.VectorBits));
        Assert.InRange(optimizer.Best(), 0, 1e-6);
    }

    internal static double Regret(string name, int budget, OptimizerOptions options, AskLimits limits = default)
    {
        var problem = Problem.Find(name);
        return Loops.Median(9, seed =>
        {
            Problem instance = problem.Instance(seed);
            return new Optimizer(instance.Variables, options with { Seed = seed }).Run(instance.Evaluate, budget, limits: limits).BestValue - problem.Minimum;
        });
    }
}
