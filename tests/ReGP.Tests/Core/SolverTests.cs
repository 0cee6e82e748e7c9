using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Local;

namespace ReGP.Tests.Core;

/// <summary>The small solvers behind constraints and fronts.</summary>
public sealed class SolverTests
{
    /// <summary>The problem is convex, so its optimality conditions are enough. Rows repeat and conflict, and there are more than dimensions.</summary>
    [Fact]
    public void AProjectionMeetsItsOptimalityConditions() => Assert.All(Enumerable.Range(0, 2000), seed =>
    {
        const double tolerance = 1e-8;
        var random = new Random(seed);
        (int d, int count) = (random.Next(1, 7), random.Next(1, 14));
        double[] inside = random.Uniform(d), start = [.. random.Uniform(d).Select(u => 10 * (u - 0.5))], point = [.. start];
        var projection = new Projection(count, d);
        List<(double[] Row, Interval Range, double Price)> rows = [];
        for (int i = 0; i < count; i++)
        {
            double[] row = i > 0 && random.Next(4) == 0 ? rows[random.Next(i)].Row : [.. random.Uniform(d).Select(u => Math.Round(4 * (u - 0.5)))];
            double price = random.Next(2) == 0 ? double.PositiveInfinity : 5 * random.NextDouble();
            double middle = Dot(row, inside) + (double.IsFinite(price) ? random.Next(-2, 3) : 0), width = random.Next(3) * random.NextDouble();
            rows.Add((row, new Interval(random.Next(3) == 0 ? double.NegativeInfinity : middle - width, middle + width), price));
            row.CopyTo(projection.Add(rows[i].Range.Lower, rows[i].Range.Upper, price));
        }

        Assert.True(projection.Solve(point));
        for (int i = 0; i < count; i++)
        {
            (double[] row, (double lower, double upper), double price) = rows[i];
            (double value, double multiplier) = (Dot(row, point), projection.Multiplier(i));
            double least = value > upper + tolerance ? price : value > lower + tolerance ? 0 : -price;
            double greatest = value < lower - tolerance ? -price : value < upper - tolerance ? 0 : price;
            Assert.InRange(multiplier, least - tolerance, greatest + tolerance);
            start = [.. start.Zip(row, (x, a) => x - (multiplier * a))];
        }

        Assert.InRange(Loops.Distance(start, point), 0, tolerance);
    });

    [Fact]
    public void AProjectionKnowsWhenThereIsNoPoint()
    {
        var projection = new Projection(3, 2);
        ((double[])[1, 0]).CopyTo(projection.Add(1, 2));
        ((double[])[0, 1]).CopyTo(projection.Add(1, 2));
        ((double[])[1, 1]).CopyTo(projection.Add(0, 1.999));
        Assert.False(projection.Solve([0, 0]));
    }

    [Fact]
    public void SqpSolvesHockAndSchittkowskisProblem71()
    {
        var sqp = new Sqp(6, 4);
        double[] x = [1, 5, 5, 1];
        sqp.Minimize(new Problem71(), 1e-9, 15, x);
        Expect.Close([1, 4.7429994, 3.8211503, 1.3794082], x, 1e-6);
    }

    /// <summary>Against inclusion and exclusion. Coordinates are coarse, so that they tie, and some lie beyond the reference.</summary>
    [Fact]
    public void AHypervolumeIsTheVolumeOfAUnionOfBoxes() => Assert.All(Enumerable.Range(0, 400), seed =>
    {
        var random = new Random(seed);
        (int objectives, int count) = (1 + (seed % 4), random.Next(9));
        double[][] points = [.. random.Uniform(objectives * count).Select(u => Math.Round(7 * u)).Chunk(objectives)];
        double expected = Enumerable.Range(1, (1 << count) - 1).Sum(subset =>
        {
            double[][] chosen = [.. points.Where((_, i) => (subset >> i) % 2 == 1)];
            return Enumerable.Range(0, objectives).Aggregate(chosen.Length % 2 == 1 ? 1.0 : -1.0, (volume, k) => volume * Math.Max(0, 6 - chosen.Max(point => point[k])));
        });
        Assert.Equal(expected, Hypervolume.Of([.. points.SelectMany(point => point)], [.. Enumerable.Repeat(6.0, objectives)]));
    });

    [Theory, InlineData(0), InlineData(0.5), InlineData(1), InlineData(2)]
    public void AWarpIsOddAboutItsAnchorAndHasAnInverse(double power)
    {
        var warp = new ValueWarp(4);
        warp.Load([10.5, 8, 16, -90], anchor: 10, unit: 2, reach: 20);
        warp.Apply(power, logOffset: 0);
        double Expected(double height) => Math.Sign(height) * (power == 0 ? Math.Log(1 + Math.Abs(height)) : (Math.Pow(1 + Math.Abs(height), power) - 1) / power);

        Expect.Close([Expected(0.25), Expected(-1), Expected(3), Expected(-10)], warp.Warped.ToArray(), 1e-12);
        Expect.Close([Expected(-3), 4], [warp.Of(4), warp.ValueAt(Expected(-3))], 1e-12);
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private sealed class Problem71 : IProgram
    {
        private readonly Interval[] _ranges = [Designs.AtLeast(25), new(40, 40), .. Enumerable.Repeat(new Interval(1, 5), 4)];

        public bool CanEvaluate => true;

        public ReadOnlySpan<Interval> Ranges => _ranges;

        public ReadOnlySpan<double> Prices => [1e4, 1e4, 1e7, 1e7, 1e7, 1e7];

        public void Evaluate(ReadOnlySpan<double> x, Span<double> values, Span<double> gradients)
        {
            Designs.Hock71(x, values);
            x.CopyTo(values[3..]);
            for (int k = 0; k < 7; k++)
            {
                Expect.Gradient(point => Output(point, k), x.ToArray(), 1e-5).CopyTo(gradients[(4 * k)..]);
            }
        }

        private static double Output(double[] x, int k)
        {
            var outputs = new double[3];
            Designs.Hock71(x, outputs);
            return k < 3 ? outputs[k] : x[k - 3];
        }
    }
}
