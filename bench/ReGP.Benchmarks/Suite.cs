using BenchmarkDotNet.Attributes;
using ReGP.Benchmarks.Workloads;
using ReGP.Native;

namespace ReGP.Benchmarks;

public class CholeskyAndInverse
{
    private Action _work = null!;

    public static IEnumerable<string> Implementations => Factorization.Implementations;

    [Params(30, 100, 300)]
    public int N { get; set; }

    [ParamsSource(nameof(Implementations))]
    public string Implementation { get; set; } = "";

    [GlobalSetup]
    public void Setup() => _work = Factorization.Of(Implementation, N);

    [Benchmark]
    public void Run() => _work();
}

public class LikelihoodWithGradient
{
    private Action _work = null!;

    public static IEnumerable<QpSolver> Solvers => Osqp.Library.IsAvailable ? [QpSolver.Builtin, QpSolver.Osqp] : [QpSolver.Builtin];

    [Params(100, 300)]
    public int N { get; set; }

    [ParamsSource(nameof(Solvers))]
    public QpSolver Solver { get; set; }

    [GlobalSetup]
    public void Setup() => _work = new RealRun(N).Likelihood(Factorization.Widths.Last(), Solver);

    [Benchmark]
    public void Run() => _work();
}

public class ModelOf300
{
    private RealRun _run = null!;
    private Action _predict = null!;

    [GlobalSetup]
    public void Setup()
    {
        _run = new RealRun(300);
        _predict = _run.Prediction(1024);
    }

    [Benchmark]
    public Model ColdFit() => _run.ColdFit();

    [Benchmark(OperationsPerInvoke = 1024)]
    public void PredictOnePointOfABatch() => _predict();
}

/// <summary>The mean of a run's last 20 steps, resumed from a snapshot for each iteration.</summary>
public class OptimizerStep
{
    private const int Steps = 20;

    private readonly double[] _point = new double[4];
    private byte[] _snapshot = [];
    private double[] _values = [];
    private SequentialDesign _design = null!;

    [Params(100, 300)]
    public int N { get; set; }

    [Params(Strategy.None, Strategy.Concentration, Strategy.Auto)]
    public Strategy Strategy { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var run = new RealRun(N - Steps, Strategy);
        run.Optimizer.EnsureCapacity(N);
        _snapshot = run.Optimizer.ToBytes();
        _ = run.Optimizer.Run(run.Problem.Evaluate, Steps);
        _values = run.Optimizer.Values[^Steps..].ToArray();
    }

    [IterationSetup]
    public void Resume() => _design = SequentialDesign.FromBytes(_snapshot);

    [Benchmark(OperationsPerInvoke = Steps)]
    public void AskAndTell()
    {
        foreach (double value in _values)
        {
            _ = _design.Ask(_point);
            _design.Tell(_point, value);
        }
    }
}
