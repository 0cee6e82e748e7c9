using ReGP.Acquisition;
using ReGP.Numerics;
using static ReGP.Tests.Support.Designs;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Parts;

/// <summary>The maximizer, its regions, its polishing, and the gate.</summary>
public sealed class MaximizerTests
{
    private static readonly double[] Middle = [0.5, 0.5, 0.5];

    [Theory, InlineData(true), InlineData(false)]
    public void ItFindsNoLessThanAFineGridOfTheRegion(bool isLocal)
    {
        Rig rig = new Rig(2).Sample(14, x => [Math.Sin(7 * x[0]) * Math.Cos(5 * x[1])]).Pose();
        var box = new Population(rig.Problem.Space, rig.Sites);
        box.Spread([], grain: 0, batches: 12, generations: 3);
        SearchRegion region = isLocal ? Around(rig, [0.5, 0.5], radius: 0.3) : box;
        var point = new double[2];
        Assert.True(rig.Maximizer.Maximize(rig.Rng, point, region));

        double ValueAt(double[] x) => rig.Acquisition.Whole.Evaluate(x, new double[2]);
        IEnumerable<double[]> grid = from i in Enumerable.Range(0, 101) from j in Enumerable.Range(0, 101) select new[] { i / 100.0, j / 100.0 };
        Assert.Equal(ValueAt(point), rig.Maximizer.Value, 1e-6);
        Assert.InRange(rig.Maximizer.Value, grid.Where(x => region.DistanceOf(x) <= region.Radius).Max(ValueAt) - 0.01, double.MaxValue);
        Assert.InRange(region.DistanceOf(point), 0, 1.001 * region.Radius);
    }

    [Fact]
    public void AnEllipsoidsCandidatesAreInsideItAndTheFirstIsItsFocus()
    {
        var rig = new Rig(3);
        Ellipsoid region = Around(rig, Middle, radius: 0.2);
        region.Focus[0] = 0.55;
        double[][] candidates = [.. Enumerable.Range(0, 200).Select(_ => new double[3])];
        Assert.All(candidates.Index(), drawn => Assert.InRange(region.Draw(drawn.Index, null, rig.Rng, drawn.Item), 0, 0.2));
        Assert.Equal(region.Focus, candidates[0]);
        Assert.InRange(candidates.Max(x => region.DistanceOf(x)), 0.19, 0.2 + 1e-12);
    }

    [Fact]
    public void TheEliteKeepsTheBestOnceEach()
    {
        var elite = new Elite(capacity: 3, dimension: 1);
        elite.Clear(2);
        Array.ForEach([1, 3, 3, 2.0], value => elite.Add([value], value, step: -value));
        Assert.Equal((2, 3, -2, 2), (elite.Count, elite.Point(0)[0], elite.Step(1), elite.Bar));
    }

    /// <summary>The sum of x is least in a ball at its centre less r / sqrt(3), and each unit of r^2 is worth sqrt(3) / 2r.</summary>
    [Fact]
    public void TheSolverEndsOnTheLimitAndPricesIt()
    {
        const double radius = 0.3;
        Rig rig = new Rig(3, new() { Constraints = [AtMost(radius * radius)] }).Sample(40, x => [x.Sum(), Math.Pow(Distance(x, Middle), 2)]).Pose(fits: 10);
        double[] point = [.. Middle];
        rig.Polisher.Solve(rig.Acquisition.LocalMean, new Climb(Around(rig, Middle, radius: 2), Scale: 1, Until: 1, HoldsDiscrete: false), point);
        Expect.Close([1.5 - (radius * Math.Sqrt(3)), radius], [point.Sum(), Distance(point, Middle)], 1e-4);
        Assert.Equal(2, rig.Polisher.Price(rig.Acquisition.Objective));

        double SdOf(Surrogates.ISurrogate model) => model.Differentiate([3, 3, 3], new double[3], new double[3]).Sd;
        double price = Math.Sqrt(3) / (2 * radius) * rig.Models[1].Unit / rig.Models[0].Unit;
        Expect.Close(double.Hypot(SdOf(rig.Models[0]), price * SdOf(rig.Models[1])), SdOf(rig.Acquisition.Objective), 1e-2);
    }

    [Fact]
    public void EveryQuantityOfTheProgramHasItsGradient()
    {
        Rig rig = AcquisitionTests.Limited([new([1, 2, 1], 0.2, 3.9)]).Pose();
        var program = new LimitedProgram(rig.Acquisition, rig.Problem.Region, rig.Gate, rig.Budget, rig.Problem.Outputs);
        Array.Fill(program.Box, new Interval(0, 1));
        double[] w = new double[3], gradients = new double[3 * (program.Capacity + 1)];
        program.Pose(rig.Acquisition.Unlimited, new Climb(Around(rig, Middle, radius: 1), Scale: 0.4, Until: 1, HoldsDiscrete: false), [0.6, 0.3, 0.4], w);
        double[] ValuesAt(double[] at, double[] slopes)
        {
            var values = new double[program.Capacity + 1];
            program.Evaluate(at, values, slopes);
            return values;
        }

        // Two limits, a rule, three coordinates and the region.
        Assert.Equal(7, program.Ranges.Length);
        _ = ValuesAt(w, gradients);
        Assert.All(Enumerable.Range(0, 8), row => Expect.Close(Expect.Gradient(at => ValuesAt(at, new double[gradients.Length])[row], w, 1e-4), gradients.Chunk(3).ElementAt(row), 1e-4));
    }

    [Fact]
    public void TheGateRefusesWhatIsTakenOrForbidden()
    {
        var rig = new Rig(1, new() { Admits = x => x[0] < 0.9 });
        rig.History.Pending.Add([0.6]);
        _ = rig.Tell([0.2], [1]);
        double[] places = [0.2, 0.21, 0.3, 0.5, 0.6, 0.95, double.NaN];
        Assert.Equal([0.21, 0.3, 0.5], places.Where(x => rig.Gate.Passes([x])));
        Assert.Equal([0.3], places.Where(x => rig.Gate.Admits([x], grain: 0.05)));

        rig.Gate.Update(Repeats.Told);
        Assert.Equal([0.2, 0.21, 0.3, 0.5], places.Where(x => rig.Gate.Passes([x])));
        double[] outside = [1.5];
        rig.Gate.Snap(outside, halvings: 30);
        Assert.InRange(outside[0], 0.9 - 1e-8, Math.BitDecrement(0.9));
    }

    private static Ellipsoid Around(Rig rig, double[] centre, double radius)
    {
        var metric = Triangle.Identity(centre.Length);
        metric[1, 0] = 0.5;
        var region = new Ellipsoid(rig.Problem.Space);
        region.Shape(centre, metric, scale: 1, radius);
        centre.CopyTo(region.Focus, 0);
        return region;
    }
}
