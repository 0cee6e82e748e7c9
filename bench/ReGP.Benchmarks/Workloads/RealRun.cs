using ReGP.Fitting;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Problems;
using ReGP.Sequential;
using ReGP.Surrogates;
using Problem = ReGP.Problems.Problem;

namespace ReGP.Benchmarks.Workloads;

/// <summary>Work on the data of a real run on Rosenbrock's function.</summary>
internal sealed class RealRun
{
    public RealRun(int count, Strategy strategy = Strategy.Concentration, int dimension = 4, int seed = 0)
    {
        Problem = Problem.Find($"rosenbrock-{dimension}");

        // A run that ends at 30 still needs 20 model steps.
        Optimizer = new Optimizer(Problem.Variables, new() { Strategy = strategy, Seed = seed, Capacity = count, InitialPoints = Math.Min(10 * dimension, count - 20) });
        History = [.. Enumerable.Range(0, count).Select(_ => Experiment.Step(Optimizer, Problem.Evaluate))];
    }

    public Problem Problem { get; }

    public Optimizer Optimizer { get; }

    public Evaluation[] History { get; }

    /// <summary>The median of the last 20 steps.</summary>
    public double StepSeconds => Timing.Median(History[^20..].Select(step => step.Seconds));

    /// <summary>A likelihood with its gradient and QP. Rho alternates by 10%, so each QP starts warm but not solved.</summary>
    public static Action Likelihood(double[] points, double[] values, double threshold, IReadOnlyList<double> rho, Engine engine, QpSolver solver = QpSolver.Builtin)
    {
        int n = values.Length, d = rho.Count, call = 0;
        var box = new DataBox(points, d);
        var data = new TrainingSet(engine, n, d);
        data.Load(box.ToSites(points, values, variances: [], noiseVariance: null, out _), [.. Enumerable.Range(0, n).OrderBy(i => values[i])]);
        var likelihood = new Likelihood(engine, n, d, solver);
        _ = likelihood.Pose(data, n, [new(threshold, double.PositiveInfinity)], new Parameters(d, null, 2.5, null, null, 0), new WarmStart(d, n));
        double[][] thetas = [.. ((double[])[0.05, -0.05]).Select(shift => box.RhoToUnit(rho).Select((length, j) => Math.Log(length) + (j % 2 == 0 ? shift : -shift)).ToArray())];
        var gradient = new double[d];
        return () =>
        {
            _ = likelihood.Evaluate(thetas[call++ % 2]);
            likelihood.Differentiate(gradient);
        };
    }

    /// <summary>Uniform points and their values, for sizes that a run would take too long to reach.</summary>
    public static (double[] Points, double[] Values) UniformData(int count)
    {
        var problem = Problem.Find("rosenbrock-4");
        var unit = new double[4 * count];
        new Rng(0).Fill(unit);
        double[][] points = [.. unit.Chunk(4).Select(problem.FromUnit)];
        return ([.. points.SelectMany(point => point)], [.. points.Select(problem.Function)]);
    }

    /// <summary>The likelihood with three quarters of the values relaxed, the most that a run asks for, at its best rho.</summary>
    public Action Likelihood(int bits, QpSolver solver = QpSolver.Builtin)
    {
        double[] values = Optimizer.Values.ToArray();
        double threshold = Timing.Quantile(values, 0.25);
        FitSummary fit = Model.Fit(Optimizer.Points, values, new() { RelaxationRange = [new(threshold, double.PositiveInfinity)] }).Summary;
        return Likelihood(Optimizer.Points.ToArray(), values, threshold, fit.Rho, new Engine(Backend.Managed, bits), solver);
    }

    public Model ColdFit() => Model.Fit(Optimizer.Points, Optimizer.Values);

    public Action Prediction(int count)
    {
        Model model = ColdFit();
        double[] points = UniformData(count).Points, mean = new double[count], sd = new double[count];
        return () => model.Predict(points, mean, sd);
    }

    /// <summary>Replays the run, and returns the time of each step's refit with its range search.</summary>
    public double[] RefitSeconds(RangeSearch search)
    {
        var setup = new Setup(Problem.Variables, Optimizer.Options with { Search = search }, null);
        var history = new History(setup.Problem, History.Length);
        var ranking = new Ranking(setup.Goal, history.Sites, outliers: null);
        var standings = new Standings(setup.Problem, history, ranking);
        var rows = new WholeSet(ranking, History.Length);
        var budget = new WorkBudget(TimeProvider.System, Problem.Variables.Length);
        var model = new GlobalSurrogate(setup.Models, new Engine(Backend.Auto, Engine.WidestVectorBits), setup.Problem, history, ranking, standings, budget);
        List<double> seconds = [];
        foreach (Evaluation evaluation in History)
        {
            history.Add(evaluation.X, [evaluation.Value]);
            standings.Update();
            if (history.Size >= setup.Models.InitialPoints)
            {
                seconds.Add(Timing.Once(() => model.FitForStep(rows, new Treatment(setup.Models.Strategy))));
            }
        }

        return [.. seconds];
    }
}
