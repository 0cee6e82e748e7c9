using ReGP;

// From 2, at (1, -1), up to 3e7.
static double Cost(ReadOnlySpan<double> x) => Math.Cosh(3 * (x[0] - 1)) + Math.Cosh(x[0] + x[1]);

// In one call.
Variable[] box = [new(-5, 5), new(-5, 5)];
OptimizationResult result = Optimizer.Minimize(Cost, box, budget: 100);
Console.WriteLine($"best {result.BestValue:G3} at {string.Join(", ", result.BestPoint)}, stopped by {result.StopReason}");

// Step by step, under a deadline, with a snapshot half way.
var optimizer = new Optimizer(box, new OptimizerOptions { Seed = 1 });
var point = new double[box.Length];
for (int step = 0; step < 100; step++)
{
    optimizer.Ask(point, new AskLimits { Time = TimeSpan.FromMilliseconds(5) });
    optimizer.Tell(point, Cost(point));
    if (step == 50)
    {
        optimizer = (Optimizer)SequentialDesign.FromBytes(optimizer.ToBytes());
    }
}

// A model of the same data.
var model = Model.Fit(optimizer.Points, optimizer.Values);
double[] mean = new double[1], sd = new double[1];
model.Predict([1.1, -1], mean, sd);
Console.WriteLine($"f(1.1, -1) = {mean[0]:G5} +- {sd[0]:G3}, relaxing {string.Join(" and ", model.Summary.RelaxationRange)}");
