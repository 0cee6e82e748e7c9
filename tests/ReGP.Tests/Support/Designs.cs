using ReGP.Problems;

namespace ReGP.Tests.Support;

/// <summary>Problems with several outputs, whose solutions are known in closed form or published.</summary>
internal static class Designs
{
    /// <summary>The least value of <see cref="Hock71"/>, from Hock and Schittkowski's Test Examples for Nonlinear Programming Codes.</summary>
    public const double Hock71Minimum = 17.0140173;

    public static Interval AtMost(double limit) => new(double.NegativeInfinity, limit);

    public static Interval AtLeast(double limit) => new(limit, double.PositiveInfinity);

    /// <summary>Problem 71, on [1, 5]^4: the product must be at least 25, and the squares must sum to 40.</summary>
    public static void Hock71(ReadOnlySpan<double> x, Span<double> outputs)
    {
        outputs[0] = (x[0] * x[3] * (x[0] + x[1] + x[2])) + x[2];
        outputs[1] = x[0] * x[1] * x[2] * x[3];
        outputs[2] = (x[0] * x[0]) + (x[1] * x[1]) + (x[2] * x[2]) + (x[3] * x[3]);
    }

    public static Optimizer ForHock71(OptimizerOptions options) => new(Problem.Cube(4, 1, 5), options with { Constraints = [AtLeast(25), new(40 - 1e-6, 40 + 1e-6)] });

    /// <summary>The sum of x, and the distance from (0.8, ..., 0.8). Within a radius r the sum is least at 0.8 d - r sqrt(d).</summary>
    public static void SumInBall(ReadOnlySpan<double> x, Span<double> outputs)
    {
        outputs[..2].Clear();
        foreach (double value in x)
        {
            outputs[0] += value;
            outputs[1] = double.Hypot(outputs[1], value - 0.8);
        }
    }

    /// <summary>ZDT1 on the unit box. Its front is 1 - sqrt(f1), which leaves an area of 2/3 below (1, 1).</summary>
    public static void Zdt1(ReadOnlySpan<double> x, Span<double> outputs)
    {
        double g = 1;
        foreach (double value in x[1..])
        {
            g += 9 * value / (x.Length - 1);
        }

        outputs[0] = x[0];
        outputs[1] = g * (1 - Math.Sqrt(x[0] / g));
    }

    /// <summary>Asks for a batch, and then tells it, until there are so many observations.</summary>
    public static void RunInBatches(this SequentialDesign design, Action<ReadOnlySpan<double>, Span<double>> evaluate, int count, int batch)
    {
        var outputs = new double[design.OutputCount];
        while (design.Count < count)
        {
            foreach (double[] point in Enumerable.Range(0, batch).Select(_ => design.Next()).ToArray())
            {
                evaluate(point, outputs);
                design.Tell(point, outputs);
            }
        }
    }
}
