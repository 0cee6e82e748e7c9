using ReGP.Problems;
using static ReGP.Tests.Support.Designs;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Runs;

/// <summary>Several objectives.</summary>
public sealed class FrontTests
{
    private static readonly Direction[] Two = [Direction.Minimize, Direction.Minimize];

    [Fact]
    public void TheFrontIsTheFeasibleObservationsThatNoneBeats()
    {
        var optimizer = new Optimizer(Square, new() { Objectives = [Direction.Minimize, Direction.Maximize], Constraints = [AtMost(0)] });
        double[][] rows = [[3, 3, 0], [1, 1, 0], [0, 9, 1], [2, 3, -1], [2, 3, 0], [4, double.NaN, 0], [5, 4, 0], [5, 2, 0]];
        for (int i = 0; i < rows.Length; i++)
        {
            optimizer.Tell([i / 10.0, 0], rows[i]);
        }

        Assert.Equal([1, 3, 6], optimizer.Front.ToArray());
        Assert.Equal((1 * 1) + (3 * 3) + (1 * 4), optimizer.Hypervolume([6, 0]));
        _ = Assert.Throws<InvalidOperationException>(() => optimizer.Best());
        _ = Assert.Throws<ArgumentException>(() => optimizer.Hypervolume([6]));
        _ = Assert.Throws<ArgumentException>(() => optimizer.Hypervolume([6, double.NaN]));
        _ = Assert.Throws<ArgumentException>(() => optimizer.Run(Zdt1, 5, target: 0));
        optimizer.Withdraw(3);
        Assert.Equal([1, 3, 5], optimizer.Front.ToArray());
    }

    [Theory, InlineData(1, 1), InlineData(4, 1), InlineData(1, 1e9)]
    public void AConvexFrontIsCoveredInBatchesAndAtAnyScale(int batch, double scale) => Assert.InRange(
        Median(3, seed =>
        {
            var optimizer = new Optimizer(Problem.Cube(6, 0, 1), new() { Seed = seed, Objectives = [Direction.Minimize, Direction.Maximize] });
            optimizer.RunInBatches(
                (x, outputs) =>
                {
                    Zdt1(x, outputs);
                    outputs[1] *= -scale;
                },
                100,
                batch);
            return optimizer.Hypervolume([1, -scale]) / scale;
        }),
        0.64,
        2 / 3.0);

    /// <summary>The objectives are the variables, outside the unit ball. The front leaves the cube less a part of that ball.</summary>
    [Theory, InlineData(2, 1 - (Math.PI / 4), 0.92), InlineData(3, 1 - (Math.PI / 6), 0.8), InlineData(4, 1 - (Math.PI * Math.PI / 32), 0.7)]
    public void AFrontThatAConstraintDrawsIsFollowed(int objectives, double whole, double share)
    {
        var optimizer = new Optimizer(Problem.Cube(objectives, 0, 1), new() { Objectives = new Direction[objectives], Constraints = [AtLeast(1)] });
        _ = optimizer.Run(
            (x, outputs) =>
            {
                x.CopyTo(outputs);
                outputs[^1] = x.ToArray().Sum(value => value * value);
            },
            120);
        Assert.InRange(optimizer.Hypervolume([.. Enumerable.Repeat(1.0, objectives)]), share * whole, whole);
    }

    [Fact]
    public void ObjectivesThatAgreeEndOnTheirCommonMinimum()
    {
        var optimizer = new Optimizer(Square, new() { Objectives = Two });
        _ = optimizer.Run((x, outputs) => outputs.Fill(Bowl(x)), 60);
        Assert.InRange(optimizer.Values[2 * Assert.Single(optimizer.Front.ToArray())], 0, 1e-6);
    }
}
