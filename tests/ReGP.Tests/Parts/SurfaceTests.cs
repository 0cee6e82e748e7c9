using ReGP.Numerics;
using ReGP.Search.Noise;
using ReGP.Surrogates.Surface;

namespace ReGP.Tests.Parts;

/// <summary>The parts of a response surface, each by itself.</summary>
public sealed class SurfaceTests
{
    private const int Rows = 200;

    [Theory, InlineData(3), InlineData(18)]
    public void AQuadraticIsTheSumOfItsTermsAndHasItsDerivatives(int dimension)
    {
        var random = new Random(0);
        Frame frame = Skewed(new Rig(dimension), random);
        var quadratic = new Quadratic(frame);
        random.Uniform(quadratic.Coefficients.Length).CopyTo(quadratic.Coefficients, 0);
        double[] x = random.Uniform(dimension), z = new double[dimension], terms = new double[quadratic.Coefficients.Length], gradient = new double[dimension];
        _ = frame.Locate(x, z);
        Quadratic.WriteTerms(z, terms);
        Expect.Close(Vectors.Dot(terms, quadratic.Coefficients), quadratic.Differentiate(x, gradient, default).Mean, 1e-12);
        Expect.Close(Expect.Gradient(point => quadratic.ValueAt(point), x, 1e-4), gradient, 1e-8);

        var hessian = new double[dimension * dimension];
        quadratic.WriteHessian(hessian);
        double secondOrder = hessian.Chunk(dimension).Select((row, i) => z[i] * Vectors.Dot(row, z)).Sum() / 2;
        Expect.Close(quadratic.Coefficients[0] + Vectors.Dot(z, quadratic.Linear) + secondOrder, quadratic.ValueAt(x), 1e-12);
    }

    [Fact]
    public void AFrameThatIsCutToTheBoxKeepsItsValley()
    {
        var frame = new Frame(new Rig(2).Problem.Space);
        var valley = new Triangle(2) { [0, 0] = 5, [1, 0] = 10, [1, 1] = 1e-3 };
        frame.Start([0.5, 0.5], valley, radius: 1);
        Assert.Equal(1, frame.RadiusOf([0.8, 1.1]), 1e-3);
        Assert.Equal(1, frame.RadiusOf([0.5, 0.501]), 1e-3);
    }

    [Fact]
    public void AFrameHoldsCategoriesAndReachesTheNextInteger()
    {
        var frame = new Frame(new Space.SearchSpace([new(0, 1), new(0, 9, VariableKind.Integer), new(0, 2, VariableKind.Category)]));
        frame.Start([0.5, 0.45, 0.75, 0.25, 0.25], Triangle.Identity(5), radius: 1e-3);
        Assert.Equal(2, frame.Order);
        Assert.Equal(1, frame.RadiusOf([0.501, 0.45, 0.75, 0.25, 0.25]), 1e-9);
        Assert.InRange(frame.RadiusOf([0.5, 0.55, 0.75, 0.25, 0.25]), 1, 2);
        Assert.Equal(double.PositiveInfinity, frame.RadiusOf([0.5, 0.45, 0.25, 0.75, 0.25]));
    }

    [Theory, InlineData(0), InlineData(1), InlineData(2), InlineData(4)]
    public void AnOutlierMovesAReadingLittleWheneverItComes(int place)
    {
        List<double> values = [1.1, 0.9, 1, 1];
        values.Insert(place, -1e6);
        var response = new Response(new AsinhWarp(Anchor: 1, Height: 1, Bend: 20), Scatter: 0.1, Noise: 0.1, Error: 0, Weight: 1);
        Reading reading = values.Aggregate(Reading.None, (pooled, value) => pooled.With(value, double.NaN, response));
        Assert.InRange(reading.Count, 4, 5);
        Assert.Equal(1, reading.Mean, 0.05);
    }

    [Fact]
    public void AReadingWeighsValuesByTheirVariances()
    {
        Reading reading = Reading.Of(0, variance: 1).With(double.PositiveInfinity, 1, Response.None).With(10, variance: 4, Response.None);
        Expect.Close([2, 0.8, 2], [reading.Mean, reading.Variance, reading.Count], 1e-15);
    }

    [Fact]
    public void AFullPoolDropsTheRowThatKnowsLeast()
    {
        var frame = new Frame(new Rig(1).Problem.Space);
        frame.Start([0.5], Triangle.Identity(1), radius: 0.1);
        var pool = new Pool(capacity: 2, outputs: 1, frame);
        double[] Add(double x, int count)
        {
            pool.Readings(pool.Add([x], birth: 0))[0] = Reading.None with { Mean = 0, Count = count };
            pool.Trim();
            return [.. Enumerable.Range(0, pool.Count).Select(row => pool.Point(row)[0])];
        }

        _ = Add(0.4, count: 9);
        _ = Add(0.6, count: 1);
        Assert.Equal([0.4, 0.6], Add(0.9, count: 50));
        Assert.Equal([0.4, 0.45], Add(0.45, count: 1));
        Assert.Equal(5, pool.Depth);
    }

    /// <summary>A fifth of the values are off by a thousand, either way.</summary>
    [Fact]
    public void AFitSeesThroughOutliersOnBothSides()
    {
        var noise = new Rng(1);
        (ResponseSurface surface, double[] step) = Fit(new(), x => [Loops.Bowl(x) + (0.001 * noise.Gaussian()) + (noise.Uniform() < 0.2 ? noise.Uniform(-1e3, 1e3) : 0)]);
        Assert.InRange(Loops.Distance(step, [0.3, 0.6]), 0, 0.005);
        Assert.InRange(surface.Responses[0].NoiseAt(0), 0.0007, 0.002);
        Assert.Null(surface.Edge.Limit);
    }

    /// <summary>With x1 at least 0.4, the bowl is least at (0.4, 0.6).</summary>
    [Fact]
    public void AStepKeepsAMarginFromANoisyLimit()
    {
        var noise = new Rng(1);
        (_, double[] step) = Fit(new() { Constraints = [Designs.AtLeast(0.4)] }, x => [Loops.Bowl(x) + (0.001 * noise.Gaussian()), x[0] + (0.01 * noise.Gaussian())]);
        Assert.InRange(step[0], 0.4, 0.41);
        Assert.Equal(0.6, step[1], 0.005);
    }

    [Theory, InlineData(double.PositiveInfinity), InlineData(1e6)]
    public void AStepStopsShortOfFailuresToOneSide(double penalty)
    {
        var noise = new Rng(1);
        (_, double[] step) = Fit(new(), x => [Loops.Bowl(x) + (0.001 * noise.Gaussian()) + (x[0] < 0.37 ? penalty : 0)]);
        Assert.InRange(step[0], 0.37, 0.42);
    }

    [Fact]
    public void ARivalIsJudgedBySignsAndNotByLuck()
    {
        var rig = new Rig(1, new() { NoiseVariance = null });
        var rival = new Rival(rig.Problem, rig.History);
        rival.Name([0.5], Optimum.Unknown);
        foreach (double value in (double[])[-1e9, 1.2, 0.9, 1.1, double.NaN])
        {
            _ = rig.Tell([0.5], [value]);
            _ = rig.Tell([0.6], [-5]);
        }

        Assert.Equal((-3, 3), (rival.Lead(level: 0), rival.Lead(level: 2)));
        Assert.Equal(1, rival.Optimum.Value, 1e-15);
    }

    private static Frame Skewed(Rig rig, Random random)
    {
        var shape = Triangle.Identity(rig.Problem.Dimension);
        Vectors.AddScaled(random.Uniform(shape.Entries.Length), 0.2, shape.Entries);
        var frame = new Frame(rig.Problem.Space);
        frame.Start(random.Uniform(shape.Order), shape, radius: 0.3);
        return frame;
    }

    /// <summary>Fits random rows within 0.2 of (0.42, 0.55) in each variable, and steps from there.</summary>
    private static (ResponseSurface Surface, double[] Step) Fit(OptimizerOptions options, Func<double[], double[]> function)
    {
        var rig = new Rig(2, options with { NoiseVariance = null });
        var frame = new Frame(rig.Problem.Space);
        frame.Start([0.42, 0.55], Triangle.Identity(2), radius: 0.25);
        var pool = new Pool(Rows, rig.Problem.Outputs, frame);
        foreach (double[] point in new Random(1).Uniform(2 * Rows).Chunk(2).Select(u => new[] { 0.22 + (0.4 * u[0]), 0.35 + (0.4 * u[1]) }))
        {
            function(point).Select(value => Reading.Of(value)).ToArray().CopyTo(pool.Readings(pool.Add(point, birth: 0)));
        }

        var surface = new ResponseSurface(rig.Engine, rig.Problem, frame, Rows);
        surface.Begin(pool, [.. Enumerable.Repeat(Response.None with { Warp = new(0, 1, Bend: 20) }, rig.Problem.Outputs)]);
        while (surface.IsUnderWay)
        {
            surface.Advance();
        }

        var step = new double[2];
        rig.Update();
        new NewtonStep(rig.Problem, frame, surface, rig.Acquisition, rig.Polisher, rig.Gate).Take(step);
        return (surface, step);
    }
}
