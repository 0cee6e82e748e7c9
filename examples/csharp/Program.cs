using ReGP;

static double Rosenbrock(ReadOnlySpan<double> x) => (100 * Math.Pow(x[1] - (x[0] * x[0]), 2)) + Math.Pow(1 - x[0], 2);

// In one call.
Variable[] box = [new(-5, 10), new(-5, 10)];
OptimizationResult result = Optimizer.Minimize(Rosenbrock, box, budget: 100);
Console.WriteLine($"best {result.BestValue:G3} at {string.Join(", ", result.BestPoint)}, stopped by {result.StopReason}");

// Step by step, under a deadline, with a snapshot half way.
var optimizer = new Optimizer(box, new OptimizerOptions { Seed = 1 });
var point = new double[box.Length];
for (int step = 0; step < 100; step++)
{
    optimizer.Ask(point, new AskLimits { Time = TimeSpan.FromMilliseconds(5) });
    optimizer.Tell(point, Rosenbrock(point));
    if (step == 50)
    {
        optimizer = (Optimizer)SequentialDesign.FromBytes(optimizer.ToBytes());
    }
}

// A model of the same data.
var model = Model.Fit(optimizer.Points, optimizer.Values);
double[] mean = new double[1], sd = new double[1];
model.Predict([1, 1], mean, sd);
Console.WriteLine($"f(1, 1) = {mean[0]:G3} +- {sd[0]:G3}, relaxing {string.Join(" and ", model.Summary.RelaxationRange)}");
