using ReGP.Problems;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Runs;

/// <summary>Constraints that cost no evaluation, and that no suggestion may break.</summary>
public sealed class KnownConstraintTests
{
    private static readonly double[] Ones = [1, 1, 1, 1, 1];

    /// <summary>The nearest point of the simplex to (70, 40, 10, -20, -50) is (63.3, 33.3, 3.3, 0, 0).</summary>
    [Theory, InlineData(Strategy.Auto, null, 1e-5), InlineData(Strategy.Auto, 20, 1e-5), InlineData(Strategy.Concentration, null, 1)]
    public void AMixtureSumsToAHundred(Strategy strategy, int? initialPoints, double tolerance)
    {
        double[] target = [70, 40, 10, -20, -50];
        var options = new OptimizerOptions { Strategy = strategy, InitialPoints = initialPoints, LinearConstraints = [new(Ones, 100, 100), new([2, 2, 2, 2, 2], 200, 200)] };
        var optimizer = new Optimizer(Problem.Cube(5, 0, 100), options);
        Assert.Equal(2900 + (400 / 3.0), optimizer.Run(x => Math.Pow(Distance(x.ToArray(), target), 2), 100).BestValue, tolerance);
        Assert.All(PointsOf(optimizer), x => Assert.Equal(100, x.Sum(), 1e-9));
    }

    /// <summary>The corner holds 0.16^5 / 120 of the box. The bowl is least in it at the middle of its face.</summary>
    [Theory, InlineData(true), InlineData(false)]
    public void AMillionthOfTheBoxIsEnough(bool isLinear)
    {
        const double edge = 0.165;
        var options = isLinear ? new OptimizerOptions { LinearConstraints = [new(Ones, double.NegativeInfinity, edge)] } : new() { Admits = x => x[0] + x[1] + x[2] + x[3] + x[4] <= edge };
        var optimizer = new Optimizer(Problem.Cube(5, 0, 1), options with { InitialPoints = 10 });
        Assert.Equal(5 * Math.Pow(0.3 - (edge / 5), 2), optimizer.Run(Scenarios.Bowl, 100).BestValue, 1e-6);
        Assert.All(PointsOf(optimizer), x => Assert.InRange(x.Sum(), 0, edge));
    }

    [Fact]
    public void TheSearchSlidesAlongACallbacksCurvedEdge()
    {
        static bool Admits(ReadOnlySpan<double> x) => Distance(x.ToArray(), [0.8, 0.8, 0.8, 0.8]) <= 0.1;
        var optimizer = new Optimizer(Problem.Cube(4, 0, 1), new() { Admits = Admits });
        Assert.Equal(3, optimizer.Run(x => x[0] + x[1] + x[2] + x[3], 80).BestValue, 1e-5);
        Assert.All(PointsOf(optimizer), x => Assert.True(Admits(x)));
    }

    /// <summary>With n + r + 2 = 10 and r at least 0.01, n is at most 7.</summary>
    [Fact]
    public void IntegersLogScalesAndFixedVariablesShareAnEquality()
    {
        var optimizer = new Optimizer([new(0, 20, VariableKind.Integer), new(0.01, 100, VariableKind.Log), new(2, 2)], new() { LinearConstraints = [new([1, 1, 1], 10, 10)] });
        OptimizationResult result = optimizer.Run(x => x[1], 20);
        Assert.Equal((StopReason.Exhausted, 8), (result.StopReason, result.Evaluations));
        Expect.Close([7, 1, 2], result.BestPoint, 1e-10);
        Assert.All(PointsOf(optimizer), x => Assert.Equal(10, x.Sum(), 1e-10));
    }

    [Fact]
    public void ALatticeIsUsedUpOnlyWhereItIsAdmitted()
    {
        Variable whole = new(0, 5, VariableKind.Integer);
        var optimizer = new Optimizer([whole, whole, whole], new() { LinearConstraints = [new([1, 1, 1], 5, 5)], Admits = x => x[0] != 1 });
        Assert.Equal(StopReason.Exhausted, optimizer.Run(x => x[0] * x[1], 100).StopReason);
        Assert.Equal(21 - 5, PointsOf(optimizer).Count(x => x.Sum() == 5 && x[0] != 1));
        Assert.Equal(21 - 5, optimizer.Count);
    }

    [Fact]
    public void ALevelSetKeepsToThemToo()
    {
        var estimator = new LevelSetEstimator(Square, 0.1, new() { LinearConstraints = [new([1, -1], 0, double.PositiveInfinity)] });
        _ = estimator.Steps(Bowl, 40);
        Assert.All(PointsOf(estimator), x => Assert.True(x[0] >= x[1]));
    }

    [Fact]
    public void APointThatBreaksThemIsNeverTheBestUnlessPrintingExplainsIt()
    {
        var optimizer = new Optimizer(Square, new() { LinearConstraints = [new([1, 1], 0.5, 0.5)] });
        optimizer.Tell([0.3, 0.6], 0);
        Assert.Equal((0, 0), (optimizer.Front.Length, optimizer.LeastViolating));
        optimizer.Tell([0.166667, 0.333334], 1);
        Assert.Equal(1, optimizer.Best());
        optimizer.Withdraw(1);
        Assert.Equal(0.16 * 2 / 3, optimizer.Run(Bowl, 30).BestValue, 1e-8);
    }

    [Fact]
    public void AnEmptyRegionIsAnError()
    {
        static void Says(string cause, Exception error) => Assert.Contains(cause, error.Message, StringComparison.Ordinal);

        Says("No point", Assert.Throws<ArgumentException>(() => new Optimizer(Square, new() { LinearConstraints = [new([1, 1], 2.001, 3)] })));
        Says("2 variables", Assert.Throws<ArgumentException>(() => new Optimizer(Square, new() { LinearConstraints = [new([1], 0, 1)] })));
        Says("empty", Assert.Throws<ArgumentException>(() => new LinearConstraint([1, 1], 2, 1)));

        Variable whole = new(0, 9, VariableKind.Integer);
        Optimizer odd = new([whole, whole], new() { LinearConstraints = [new([2, 2], 7, 7)] }), refusing = new(Square, new() { Admits = _ => false });
        Assert.All([odd, refusing], optimizer => Says("admit none", Assert.Throws<InvalidOperationException>(() => optimizer.Next())));
        Assert.True(refusing.Pending.IsEmpty);
    }

    [Fact]
    public void ARegionTooSmallToFindIsSearchedFromAPointThatIsTold()
    {
        static bool Admits(ReadOnlySpan<double> x) => Math.Abs(x[0] - 0.7) < 1e-6 && Math.Abs(x[1] - 0.2) < 1e-6;
        var optimizer = new Optimizer(Square, new() { Admits = Admits });
        optimizer.Tell([0.7, 0.2], Bowl([0.7, 0.2]));
        Assert.Equal(Bowl([0.7 - 1e-6, 0.2 + 1e-6]), optimizer.Run(Bowl, 40).BestValue, 1e-7);
        Assert.All(PointsOf(optimizer), x => Assert.True(Admits(x)));
    }

    [Fact]
    public void ACallbackThatThrowsLosesNothingAndASnapshotAsksForIt()
    {
        bool throws = false;
        var optimizer = new Optimizer(Square, new() { Admits = _ => throws ? throw new FormatException() : true });
        double[] point = optimizer.Next();
        throws = true;
        _ = Assert.Throws<FormatException>(() => optimizer.Tell(point, 1));
        Assert.Equal((0, 2), (optimizer.Count, optimizer.Pending.Length));
        Assert.Contains("callback", Assert.Throws<InvalidDataException>(() => SequentialDesign.FromBytes(optimizer.ToBytes())).Message, StringComparison.Ordinal);
    }

    private static double[][] PointsOf(SequentialDesign design) => [.. design.Points.ToArray().Chunk(design.Variables.Length)];
}
