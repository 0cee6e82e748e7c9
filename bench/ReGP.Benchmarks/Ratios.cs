using System.Diagnostics;
using ReGP.Benchmarks.Workloads;
using ReGP.LinearAlgebra;
using ReGP.Native;
using ReGP.Problems;
using static ReGP.Benchmarks.Timing;

namespace ReGP.Benchmarks;

/// <summary>
/// The figures of docs/performance.md. A shared machine's speed drifts, so the two sides of each ratio are measured back
/// to back, several times, and the median is reported. A unit is MKL's dpotrf plus dpotri at the same order.
/// </summary>
/// <param name="cppSteps">The executable built from bench/native.</param>
/// <param name="smoke">Whether to measure everything once, at small sizes, only to see that it runs.</param>
internal sealed class Ratios(string cppSteps, bool smoke)
{
    private readonly int _rounds = smoke ? 1 : 9;

    /// <summary>The peak resident memory of this process, over a step of an optimizer that holds this many observations.</summary>
    public static long PeakBytes(int order)
    {
        (double[] points, double[] values) = RealRun.UniformData(order);
        var optimizer = new Optimizer(Problem.Find("rosenbrock-4").Variables, new() { Strategy = Strategy.Concentration, Capacity = order + 1 });
        for (int i = 0; i < order; i++)
        {
            optimizer.Tell(points.AsSpan(4 * i, 4), values[i]);
        }

        _ = optimizer.Ask(new double[4], new AskLimits { Evaluations = 2 });
        return Process.GetCurrentProcess().PeakWorkingSet64;
    }

    public void Report()
    {
        _ = Mkl.Library.Require();
        var run = new RealRun(Size(300));
        Factorizations();
        Models(run);
        Steps();
        RangeSearches();
        Deadlines();
        Garbage();
        Growth();
    }

    private static void Print(string what, string figure) => Console.WriteLine($"{what,-66}{figure}");

    private int Size(int order) => smoke ? Math.Min(order, 64) : order;

    private double[] Medians(Func<int, double[]> round, int? rounds = null)
    {
        double[][] results = [.. Enumerable.Range(0, Math.Min(_rounds, rounds ?? _rounds)).Select(round)];
        return [.. results[0].Select((_, k) => Median(results.Select(result => result[k])))];
    }

    private void InUnits(string what, int order, Func<int, double> seconds)
    {
        Action unit = Factorization.Of("MKL", order);
        double[] medians = Medians(round => seconds(round) is double time ? [time / Burst(unit), time] : [], order > 1000 ? 3 : null);
        Print(what, $"{medians[0]:G3} units, {1e3 * medians[1]:G3} ms");
    }

    private void Factorizations()
    {
        foreach (int n in ((int[])[30, 100, 300, 1000, 2000, 3000]).Select(Size).Distinct())
        {
            foreach (string implementation in Factorization.Implementations.Where(name => n <= 300 || name is not ("Math.NET" or "ReGP 128")))
            {
                Action work = Factorization.Of(implementation, n);
                InUnits($"Cholesky plus inverse, n = {n}, {implementation}", n, _ => Burst(work));
            }
        }
    }

    private void Models(RealRun run)
    {
        const int batch = 1024;
        int n = run.History.Length;
        foreach ((int bits, QpSolver solver) in Factorization.Widths.Select(bits => (bits, QpSolver.Builtin)).Concat(Osqp.Library.IsAvailable ? [(Engine.WidestVectorBits, QpSolver.Osqp)] : []))
        {
            Action likelihood = run.Likelihood(bits, solver);
            InUnits($"Likelihood, gradient and QP, n = {n}, {bits} bits, {solver}", n, _ => Burst(likelihood));
        }

        InUnits($"Cold fit with range selection, n = {n}", n, _ => Once(() => run.ColdFit()));
        Action predict = run.Prediction(batch);
        double[] prediction = Medians(_ => (Burst(predict) / batch, FmaPeak.Flops / Burst(FmaPeak.Run)) is var (point, peak) ? [n * n / point / peak, point, peak] : []);
        Print($"Batched prediction, n = {n}, counting n^2 flops a point", $"{prediction[0]:P0} of {1e-9 * prediction[2]:F0} GFLOP/s, {1e6 * prediction[1]:G3} us");
    }

    private void Steps()
    {
        foreach ((int order, int d, Strategy strategy) in ((int, int, Strategy)[])[
            (30, 4, Strategy.Concentration), (100, 4, Strategy.Concentration), (300, 4, Strategy.Concentration),
            (300, 10, Strategy.Concentration), (100, 4, Strategy.Auto), (300, 4, Strategy.Auto), (300, 4, Strategy.None)])
        {
            int n = Size(order);
            List<double> last = [];
            InUnits($"Step, n = {n}, d = {d}, {strategy}", n, seed =>
            {
                var run = new RealRun(n, strategy, d, seed);
                last.AddRange(run.History[^20..].Select(step => step.Seconds));
                return run.StepSeconds;
            });
            Print("    99th percentile and worst of those steps", $"{1e3 * Quantile(last, 0.99):G3} ms, {1e3 * last.Max():G3} ms");
        }

        int size = Size(300);
        double[] ratios = Medians(seed =>
        {
            double plain = new RealRun(size, Strategy.None, seed: seed).StepSeconds, jit = new RealRun(size, seed: seed).StepSeconds;
            double[] cpp = OutputOf(cppSteps, $"{size}", $"{seed}");
            return [jit / plain, cpp[1] / jit, cpp[0], cpp[2]];
        });
        Print($"Step with Concentration against None, n = {size}", $"{ratios[0]:F2} times");
        Print($"Step through the C ABI against the JIT, n = {size}", $"{ratios[1]:F2} times, {ratios[3]} collections");
        Print("First suggestion from C++, from the first call", $"{1e3 * ratios[2]:G3} ms");
    }

    private void RangeSearches()
    {
        double speedup = Medians(seed => new RealRun(Size(300), seed: seed) is var run ? [run.RefitSeconds(RangeSearch.Exhaustive).Sum() / run.RefitSeconds(RangeSearch.Dichotomy).Sum()] : [], 5)[0];
        Print("All the range searches of a run, exhaustive against dichotomy", $"{speedup:F2} times");
        foreach ((string name, int budget) in ((string, int)[])[("goldstein-price", 100), ("beale", 100), ("rosenbrock-4", 150), ("perm-4", 150), ("zakharov-4", 150)])
        {
            double Regret(RangeSearch search) => MedianRegret(name, budget, new() { Strategy = Strategy.Concentration, Search = search }, default);
            Print($"    median regret on {name} after {budget}", $"{Regret(RangeSearch.Exhaustive):G2} against {Regret(RangeSearch.Dichotomy):G2}");
        }
    }

    private void Deadlines()
    {
        foreach (Strategy strategy in (Strategy[])[Strategy.Concentration, Strategy.Auto])
        {
            int n = Size(200);
            List<double> shares = [];
            for (int seed = 0; seed < 3 * _rounds; seed++)
            {
                var free = new RealRun(n, strategy, seed: seed);
                var limits = new AskLimits { Time = TimeSpan.FromSeconds(free.StepSeconds / 4) };
                var optimizer = new Optimizer(free.Problem.Variables, free.Optimizer.Options);
                Evaluation[] steps = [.. Enumerable.Range(0, n).Select(_ => Experiment.Step(optimizer, free.Problem.Evaluate, limits))];
                shares.AddRange(steps[^20..].Select(step => step.Seconds / limits.Time.Value.TotalSeconds));
            }

            Print($"Step over a budget of a quarter step, n = {n}, {strategy}", $"median {Median(shares):F2}, 99th percentile {Quantile(shares, 0.99):F2}, worst {shares.Max():F2}");

            var goldstein = Problem.Find("goldstein-price");
            var own = new Optimizer(goldstein.Variables, new() { Strategy = strategy });
            double quarter = Median(Enumerable.Range(0, 100).Select(_ => Experiment.Step(own, goldstein.Evaluate).Seconds).ToArray()[^20..]) / 4;
            double regret = MedianRegret(goldstein.Name, 100, own.Options, new AskLimits { Time = TimeSpan.FromSeconds(quarter) });
            Print($"    median regret on goldstein-price at a quarter of its own step", $"{regret:G2} at {1e3 * quarter:G2} ms");
        }
    }

    private void Garbage()
    {
        Optimizer[] optimizers = [.. Enumerable.Range(0, smoke ? 2 : 100).Select(seed => new Optimizer([new(-2, 2), new(-2, 2)], new() { Seed = seed, Capacity = 100 }))];
        var x = new double[2];
        (long bytes, int collections) = (GC.GetAllocatedBytesForCurrentThread(), GC.CollectionCount(0));
        for (int step = 0; step < 100 * optimizers.Length; step++)
        {
            _ = optimizers[step / 100].Ask(x);
            optimizers[step / 100].Tell(x, TestFunctions.GoldsteinPrice(x));
        }

        (bytes, collections) = (GC.GetAllocatedBytesForCurrentThread() - bytes, GC.CollectionCount(0) - collections);
        Print($"{100 * optimizers.Length} steps over {optimizers.Length} runs", $"{bytes} bytes, {collections} collections");
    }

    private void Growth()
    {
        Action Likelihood(int n)
        {
            (double[] points, double[] values) = RealRun.UniformData(n);
            Action work = RealRun.Likelihood(points, values, Quantile(values, 0.25), [15, 15, 15, 15], new Engine(Backend.Auto, Engine.WidestVectorBits));
            work();
            return work;
        }

        int small = Size(300) / (smoke ? 2 : 1), large = Size(3000);
        (Action smaller, Action larger) = (Likelihood(small), Likelihood(large));
        Print($"Likelihood, n = {large} against {small}", $"{Medians(_ => [Once(larger) / Burst(smaller)])[0]:F0} times; n^3 is {Math.Pow((double)large / small, 3):F0}");
        double peak = OutputOf("dotnet", typeof(Ratios).Assembly.Location, "memory", $"{large}")[0];
        Print($"Peak memory of the process, n = {large}", $"{peak / 1e6:F0} MB; 5 n^2 doubles plus 100 MB is {(40e-6 * large * large) + 100:F0}");
    }

    private double MedianRegret(string name, int budget, OptimizerOptions options, AskLimits limits)
    {
        var problem = Problem.Find(name);
        return Median(Enumerable.Range(0, smoke ? 1 : 31).Select(seed =>
            new Optimizer(problem.Variables, options with { Seed = seed }).Run(problem.Evaluate, budget, limits: limits).BestValue - problem.Minimum));
    }
}
