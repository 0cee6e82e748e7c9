namespace ReGP.Tests.Runs;

/// <summary>Variables that exist only for some values of another.</summary>
public sealed class ConditionTests
{
    private const double Absent = double.NaN;

    /// <summary>A model with three choices. The first has a rate, and the second a kernel, of which one has a degree.</summary>
    private static readonly Variable[] Tree =
    [
        new(0, 2, VariableKind.Category),
        new Variable(0, 1).When(0, 0),
        new Variable(0, 1, VariableKind.Category).When(0, 1),
        new Variable(2, 5, VariableKind.Integer).When(2, 1),
    ];

    [Theory]
    [InlineData(Strategy.Auto)]
    [InlineData(Strategy.Concentration)]
    public void TheBestBranchIsFoundAndRefined(Strategy strategy) => Assert.All(Enumerable.Range(1, 5), seed =>
    {
        OptimizationResult result = new Optimizer(Tree, new() { Seed = seed, Strategy = strategy }).Run(Loss, budget: 50);

        Assert.Equal([0, Absent, Absent], [result.BestPoint[0], result.BestPoint[2], result.BestPoint[3]]);
        Assert.Equal(0.8, result.BestPoint[1], 0.01);
    });

    [Fact]
    public void AFiniteTreeHasEachOfItsPointsOnce()
    {
        var optimizer = new Optimizer([Tree[0], Variable.OneOf(0.1, 0.8).When(0, 0), .. Tree[2..]]);

        OptimizationResult result = optimizer.Run(Loss, budget: 100);

        double[][] all = [[0, 0.1, Absent, Absent], [0, 0.8, Absent, Absent], [1, Absent, 0, Absent], .. Enumerable.Range(2, 4).Select(degree => new[] { 1, Absent, 1, degree }), [2, Absent, Absent, Absent]];
        Assert.Equal(StopReason.Exhausted, result.StopReason);
        Assert.Equal(all, optimizer.Points.ToArray().Chunk(4).OrderBy(x => (x[0], x[1], x[2], x[3])));
    }

    [Fact]
    public void TheValueOfAnAbsentVariableHasNoEffect()
    {
        double[] Play(double filler)
        {
            var optimizer = new Optimizer(Tree);
            var (x, mean) = (new double[4], new double[1]);
            for (int step = 0; step < 30; step++)
            {
                optimizer.Ask(x);
                optimizer.Tell([.. x.Select(value => double.IsNaN(value) ? filler : value)], Loss(x));
            }

            optimizer.Predict([2, filler, filler, filler], mean, new double[1]);
            Assert.True(optimizer.Pending.IsEmpty);
            return [.. optimizer.Points, mean[0]];
        }

        Assert.Equal(Play(Absent), Play(1));
        Assert.Equal(Play(Absent), Play(-77.5));
    }

    [Fact]
    public void AHeldParentLeavesOnlyItsBranch()
    {
        var optimizer = new Optimizer(Tree);
        optimizer.Hold(0, 1);
        optimizer.Hold(3, 4);

        OptimizationResult result = optimizer.Run(Loss, budget: 100);

        Assert.Equal(StopReason.Exhausted, result.StopReason);
        Assert.Equal([[1, Absent, 0, Absent], [1, Absent, 1, 4]], optimizer.Points.ToArray().Chunk(4).OrderBy(x => x[2]));
    }

    [Fact]
    public void ALargestMoveHoldsWhileAVariableExists()
    {
        var optimizer = new Optimizer(Tree, new() { MaxMoves = [double.PositiveInfinity, 0.1, double.PositiveInfinity, 1] });

        optimizer.Run(Loss, budget: 40);

        double[][] points = [.. optimizer.Points.ToArray().Chunk(4)];
        double[] moves = [.. points.Zip(points[1..], (a, b) => Math.Abs(a[1] - b[1])).Where(double.IsFinite)];
        Assert.InRange(moves.Max(), 0.01, 0.1);
    }

    [Fact]
    public void ALiveRunMovesTheVariablesThatExist()
    {
        var optimizer = new Optimizer(Tree, new() { Live = true });
        double[] x = [0, 0.4, Absent, Absent];
        for (int step = 0; step < 80; step++)
        {
            optimizer.Tell(x, Loss(x));
            optimizer.Ask(x);
        }

        Assert.Equal(0.8, x[1], 0.05);
    }

    [Fact]
    public void ASnapshotKeepsTheConditions() => Assert.Equal(Tree, SequentialDesign.FromBytes(new Optimizer(Tree).ToBytes()).Variables.ToArray());

    [Fact]
    public void AWrongConditionIsNamed()
    {
        static void Refused(string cause, Func<object> make) => Assert.Contains(cause, Assert.Throws<ArgumentException>(make).Message, StringComparison.Ordinal);

        Refused("must come before", () => new Optimizer([new Variable(0, 1).When(1, 0), Tree[0]]));
        Refused("is continuous", () => new Optimizer([new(0, 1), Tree[1]]));
        Refused("not one of its values", () => new Optimizer([Tree[0], new Variable(0, 1).When(0, 3)]));
        Refused("from 1 to", () => Tree[0].When(0));
        Refused("does not always exist", () => new Optimizer(Tree, new() { LinearConstraints = [new([0, 1, 0, 0], 0, 0.5)] }));
        Assert.Contains("needs a value", Assert.Throws<ArgumentException>(() => new Optimizer(Tree).Tell([0, Absent, 0, 2], 1)).Message, StringComparison.Ordinal);
    }

    private static double Loss(ReadOnlySpan<double> x) => x[0] switch
    {
        0 => Math.Pow(x[1] - 0.8, 2),
        1 => x[2] == 0 ? 0.3 : 0.1 * x[3],
        _ => 0.5,
    };
}
