using ReGP.Numerics;
using ReGP.Problems;

namespace ReGP.Tests.Support;

/// <summary>One run of the default for each thing that users really do to it. Each returns its figure for a seed.</summary>
internal static class Scenarios
{
    /// <summary>The sum of (x - 0.3)^2.</summary>
    public static double Bowl(ReadOnlySpan<double> x) => SquaredDistance(x, 0.3);

    /// <summary>A bowl that is not a quadratic, with unequal sides, so that no model fits it exactly.</summary>
    public static double Cup(ReadOnlySpan<double> x) => x.ToArray().Select((v, j) => (1 + j) * (Math.Exp(2 * (v - 0.3)) - 1 - (2 * (v - 0.3)))).Sum();

    public static Optimizer InCube(int dimension, int seed) => new(Problem.Cube(dimension, 0, 1), new() { Seed = seed });

    /// <summary>The best value over that of as many random points.</summary>
    public static double AgainstRandomSearch(Func<ReadOnlySpan<double>, double> objective, int dimension, int budget, int seed)
    {
        var random = new double[dimension * budget];
        new Rng((ulong)seed, stream: 100).Fill(random);
        return InCube(dimension, seed).Run(objective, budget).BestValue / random.Chunk(dimension).Min(x => objective(x));
    }

    /// <summary>The best value after 30 evaluations in 8 variables, over that of a good point told first.</summary>
    public static double FromAGoodPoint(Func<ReadOnlySpan<double>, double> objective, int seed)
    {
        var rng = new Rng((ulong)seed, stream: 100);
        double[] good = [.. Enumerable.Range(0, 8).Select(_ => rng.Uniform(0.25, 0.35))];
        Optimizer optimizer = InCube(8, seed);
        optimizer.Tell(good, objective(good));
        return optimizer.Run(objective, 30).BestValue / objective(good);
    }

    /// <summary>The share of 60 runs on Branin's function that are repeats, when the user rounds each coordinate of the unit box.</summary>
    public static double RepeatsOnADial(Func<double, double> round, int seed)
    {
        var branin = Problem.Find("branin");
        Optimizer optimizer = InCube(2, seed);
        var point = new double[2];
        for (int step = 0; step < 60; step++)
        {
            _ = optimizer.Ask(point);
            optimizer.Abandon(point);
            double[] rounded = [.. point.Select(round)];
            optimizer.Tell(rounded, branin.Function(branin.FromUnit(rounded)));
        }

        return 1 - (optimizer.Points.ToArray().Chunk(2).Select(x => (x[0], x[1])).Distinct().Count() / 60.0);
    }

    public static double WithRandomCrashes(Func<ReadOnlySpan<double>, double> objective, double share, int seed)
    {
        var rng = new Rng((ulong)seed, stream: 100);
        return InCube(5, seed).Run(x => rng.Uniform() < share ? double.NaN : objective(x), 120).BestValue;
    }

    /// <summary>The regret on the sum of (x - 0.1)^2, which gives a penalty or fails where the sum of x is under 2. It is least at x = 0.4.</summary>
    public static double OnTheEdge(double outside, int seed) =>
        InCube(5, seed).Run(x => x.ToArray().Sum() < 2 ? outside : SquaredDistance(x, 0.1), 150).BestValue - (5 * 0.3 * 0.3);

    /// <summary>The best real value of 90, when one result is a glitch.</summary>
    public static double WithAGlitch(Func<ReadOnlySpan<double>, double> objective, int index, double glitch, int seed)
    {
        Optimizer optimizer = InCube(3, seed);
        _ = optimizer.Run(x => optimizer.Count == index ? glitch : objective(x), 90);
        return optimizer.Values.ToArray().Where(value => value != glitch).Min();
    }

    /// <summary>Whether 100 noisy evaluations on 4 by 4 integers find the best cell: by the optimizer, and by replicating every cell alike.</summary>
    public static (bool Optimizer, bool Replication) OnANoisyLattice(int seed)
    {
        const double noiseSd = 1;
        var rng = new Rng((ulong)seed, stream: 100);
        static double Truth(ReadOnlySpan<double> x) => 0.35 * (Math.Pow(x[0] - 1, 2) + Math.Pow(x[1] - 2, 2));

        Variable[] lattice = [new(0, 3, VariableKind.Integer), new(0, 3, VariableKind.Integer)];
        OptimizationResult result = Optimizer.Minimize(x => Truth(x) + (noiseSd * rng.Gaussian()), lattice, 100, new() { Seed = seed, NoiseVariance = noiseSd * noiseSd });
        int replicated = Enumerable.Range(0, 100).GroupBy(i => i % 16).MinBy(cell => cell.Average(_ => Truth([cell.Key / 4, cell.Key % 4]) + (noiseSd * rng.Gaussian()))).Key;
        return (result.Evaluations == 100 && Truth([.. result.BestPoint]) == 0, Truth([replicated / 4, replicated % 4]) == 0);
    }

    /// <summary>The regret when each batch of points comes from a new optimizer that is told the rows so far, as in the tool's suggest.</summary>
    public static double FromRowsAlone(string name, int budget, int batch, int seed)
    {
        Problem problem = Problem.Find(name).Instance(seed);
        List<double[]> rows = [];
        while (rows.Count < budget)
        {
            var optimizer = new Optimizer(problem.Variables, new() { Seed = seed, Capacity = rows.Count + batch });
            rows.ForEach(x => optimizer.Tell(x, problem.Function(x)));
            rows.AddRange(Ask(optimizer, batch));
        }

        return rows.Min(problem.Function) - problem.Minimum;
    }

    public static double InBatches(string name, int budget, int batch, int seed)
    {
        Problem problem = Problem.Find(name).Instance(seed);
        var optimizer = new Optimizer(problem.Variables, new() { Seed = seed, Capacity = budget + batch });
        while (optimizer.Count < budget)
        {
            Array.ForEach(Ask(optimizer, batch), x => optimizer.Tell(x, problem.Function(x)));
        }

        return optimizer.Values.ToArray().Min() - problem.Minimum;
    }

    /// <summary>The regret of a coupled bowl in five variables, of which some are whole numbers from 0 to a greatest one.</summary>
    public static double WithIntegers(int integers, int greatest, int seed)
    {
        var rng = new Rng((ulong)seed, stream: 100);
        double[] optimum = [.. Enumerable.Range(0, 5).Select(_ => Math.Round(rng.Uniform(0.1, 0.9) * greatest))];
        Variable[] variables = [.. Enumerable.Range(0, 5).Select(j => new Variable(0, greatest, j < integers ? VariableKind.Integer : VariableKind.Continuous))];
        double Objective(ReadOnlySpan<double> x)
        {
            double[] z = [.. x.ToArray().Zip(optimum, (a, b) => (a - b) / greatest)];
            return z.Sum(v => Math.Cosh(3 * v) - 1) + (3 * z.Sum() * z.Sum());
        }

        return new Optimizer(variables, new() { Seed = seed }).Run(Objective, 120).BestValue;
    }

    private static double[][] Ask(Optimizer optimizer, int count)
    {
        double[][] points = [.. Enumerable.Range(0, count).Select(_ => new double[optimizer.Variables.Length])];
        Array.ForEach(points, point => optimizer.Ask(point));
        return points;
    }

    private static double SquaredDistance(ReadOnlySpan<double> x, double centre) => x.ToArray().Sum(v => (v - centre) * (v - centre));
}
