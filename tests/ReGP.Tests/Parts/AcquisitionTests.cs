using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using ReGP.Acquisition;
using ReGP.Observations;
using ReGP.Surrogates;
using static ReGP.Tests.Support.Designs;

namespace ReGP.Tests.Parts;

/// <summary>Each term of an acquisition: its value against a formula, and its gradient against finite differences.</summary>
public sealed class AcquisitionTests
{
    private static readonly double[][] Points = [.. new Random(7).Uniform(8 * 3).Chunk(3)];

    [Theory, InlineData(null), InlineData(1.3)]
    public void AGainWithLimitsAndFailuresHasItsGradient(double? optimism)
    {
        Rig rig = Limited().Pose(new Aim(optimism));
        Assert.Equal((2, true), (rig.Acquisition.Limits.Length, rig.Models.Failure.AnyFailed));
        Assert.All([rig.Acquisition.Whole, rig.Acquisition.Unlimited, rig.Acquisition.LocalMean, .. rig.Acquisition.Limits], AssertIsConsistent);

        Assert.True(rig.Global.FitForStep(rig.Spread, new Treatment(Strategy.None)));
        rig.Acquisition.PoseGlobal(new Aim(optimism));
        AssertIsConsistent(rig.Acquisition.Whole);
    }

    [Fact]
    public void ALimitsTermIsTheLogChanceOfEachSide()
    {
        LimitTerm limit = Limited().Pose().Acquisition.Limits[1];
        Assert.All(Points, x =>
        {
            (double mean, double sd) = limit.Model.Differentiate(x, new double[3], new double[3]);
            double chance = Normal.CDF(mean, sd, limit.Range.Upper) * Normal.CDF(-mean, sd, -limit.Range.Lower);
            Assert.Equal(chance, Math.Exp(limit.Evaluate(x, new double[3])), 1e-12);
        });
    }

    [Fact]
    public void APricedObjectiveHasTheLagrangiansDeviation()
    {
        Rig rig = Limited().Pose();
        rig.Acquisition.Objective.Add(rig.Models[1], multiplier: 3);
        static double SdOf(ISurrogate model) => model.Differentiate(Points[0], new double[3], new double[3]).Sd;

        Assert.Equal(Math.Sqrt(Math.Pow(SdOf(rig.Models[0]), 2) + (9 * Math.Pow(SdOf(rig.Models[1]), 2))), SdOf(rig.Acquisition.Objective), 1e-12);
        AssertIsConsistent(rig.Acquisition.Unlimited);
    }

    [Theory, InlineData(2, null, false), InlineData(3, null, true), InlineData(4, null, false), InlineData(3, 1.3, true)]
    public void AGainInHypervolumeHasItsGradient(int objectives, double? optimism, bool extends) =>
        AssertIsConsistent(Front(objectives).Pose(new Aim(optimism, Extends: extends)).Acquisition.Whole);

    /// <summary>The reference point of a filling step lies a fixed share of the front's extent beyond its worst.</summary>
    [Fact]
    public void WithoutDoubtTheGainIsThatOfAddingTheMeanToTheFront()
    {
        Rig rig = Front(3).Pose(new Aim(Optimism: 0));
        Front front = rig.Standings.Front;
        double[] extents = [.. Enumerable.Range(0, 3).Select(k => front.Greatest(k) - front.Least(k))];
        double[] reference = [.. extents.Select((extent, k) => front.Greatest(k) + (Defaults.Tuning.FillingOverhang * extent))];
        double[] gains = [.. Points.Select(x =>
        {
            double MeanOf(int k) => rig.Models[k].ValueAt(rig.Models[k].Differentiate(x, new double[3], default).Mean, out _);

            IEnumerable<double> means = Enumerable.Range(0, 3).Select(MeanOf);
            return (Hypervolume.Of([.. front.Values, .. means], reference) - Hypervolume.Of(front.Values, reference)) / extents.Aggregate((a, b) => a * b);
        })];
        Assert.Contains(gains, gain => gain > 1e-3);
        Expect.Close(gains, Points.Select(x => Math.Exp(rig.Acquisition.Whole.Evaluate(x, new double[3]))), 1e-7);
    }

    /// <summary>Coordinates are coarse, so that they tie, and some points beat others or lie beyond the reference.</summary>
    [Fact]
    public void TheBoxesHoldEachCellThatNoPointCoversOnce() => Assert.All(Enumerable.Range(0, 300), seed =>
    {
        const int side = 4;
        var random = new Random(seed);
        int objectives = 2 + (seed % 3);
        Vector256<double> InLanes(Func<int, double> lane, double spare) => Vector256.Create([.. Enumerable.Range(0, 4).Select(k => k < objectives ? lane(k) : spare)]);

        Vector256<double>[] points = [.. Enumerable.Range(0, random.Next(12)).Select(_ => InLanes(_ => random.Next(side + 1), 0))];
        var boxes = new ImprovementBoxes(objectives, capacity: 200);
        boxes.Reset(InLanes(_ => side, 1));
        Array.ForEach(points, boxes.Cover);
        for (int cell = 0; cell < Math.Pow(side, objectives); cell++)
        {
            Vector256<double> middle = InLanes(k => (cell / (int)Math.Pow(side, k) % side) + 0.5, 0.5);
            int holding = boxes.Uppers.ToArray().Where((upper, box) => Vector256.LessThanAll(boxes.Lower(box), middle) && Vector256.LessThanAll(middle, upper)).Count();
            Assert.Equal(points.Any(point => Vector256.LessThanAll(point, middle)) ? 0 : 1, holding);
        }
    });

    [Fact]
    public void APendingPointThatLooksFeasibleTakesTheGainThatItPromises()
    {
        double GainWith(double[] pending)
        {
            Rig rig = new Rig(1, new() { Constraints = [AtLeast(0.3)] }).Sample(8, x => [x[0], x[0]]);
            Array.ForEach(pending, x => rig.History.Pending.Add([x]));
            return Math.Exp(rig.Pose(fits: 5).Acquisition.Whole.Evaluate([0.35], new double[1])) * rig.Models[0].Unit;
        }

        double gain = new Random(1).Uniform(8).Where(x => x >= 0.3).Min() - 0.35;
        Expect.Close([gain, gain, 0], [GainWith([]), GainWith([0.28]), GainWith([0.32])], 1e-3);
    }

    /// <summary>Rough functions on few points, so that the deviations are far above rounding.</summary>
    internal static Rig Limited(LinearConstraint[] rules = null) => new Rig(3, new() { Constraints = [AtMost(0.3), new(-0.2, 0.4)], LinearConstraints = rules ?? [] }).Sample(
        16, x => [x[2] > 0.9 ? double.NaN : Math.Exp(Math.Sin(5 * x[0]) + x[1]), Math.Cos(6 * x[1]) * x[2], Math.Sin((4 * x[2]) + (3 * x[0]))]);

    private static Rig Front(int objectives) => new Rig(3, new() { Objectives = new Direction[objectives] }).Sample(
        14, x => [.. Enumerable.Range(0, objectives).Select(k => Math.Exp(Math.Sin((3 * x[0]) + (k * Math.Tau / objectives)) + (x[1 + (k % 2)] * x[2])))]);

    private static void AssertIsConsistent(IAcquisition term)
    {
        var scores = new double[Points.Length];
        term.AddTo([.. Points.SelectMany(x => x)], double.NegativeInfinity, scores);
        Assert.All(Points.Zip(scores), pair =>
        {
            var gradient = new double[3];
            double value = term.Evaluate(pair.First, gradient);
            Assert.Equal(value, pair.Second, 1e-6 * Math.Max(1, Math.Abs(value)));
            double[] expected = Expect.Gradient(x => term.Evaluate(x, new double[3]), pair.First, 1e-4);
            Assert.InRange(Loops.Distance(expected, gradient), 0, 1e-3 * (1e-3 + Loops.Distance(expected, new double[3])));
        });
    }
}
