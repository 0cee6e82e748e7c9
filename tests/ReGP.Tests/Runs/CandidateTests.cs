namespace ReGP.Tests.Runs;

/// <summary>A list of candidates as the space.</summary>
public sealed class CandidateTests
{
    [Theory]
    [InlineData(500, 40)]
    [InlineData(100_000, 60)]
    public void TheBestRowOfABowlIsFound(int count, int budget)
    {
        double[][] rows = Rows(count, dimension: 4);
        CandidateList list = ListOf(rows);
        var optimizer = new Optimizer(list.Variables(), new() { CandidateList = list });

        OptimizationResult result = optimizer.Run(Bowl, budget);

        double[] best = rows.MinBy(row => Bowl(row));
        Assert.Equal(best, result.BestPoint.ToArray());
        Assert.Equal($"row {Array.IndexOf(rows, best)}", list.Names[list.IndexOf([.. result.BestPoint])]);
    }

    [Theory]
    [InlineData(Strategy.Auto, 400)]
    [InlineData(Strategy.Spatial, 40)]
    public void EveryRowComesOnceAndThenNoneIsLeft(Strategy strategy, int count)
    {
        double[][] rows = Rows(count, dimension: 2);
        var optimizer = new Optimizer([new(0, 1), new(1e-9, 1, VariableKind.Log)], new() { Strategy = strategy, CandidateList = ListOf([.. rows, rows[3]]) });

        Assert.Equal(StopReason.Exhausted, optimizer.Run(Bowl, budget: 500).StopReason);
        Assert.Equal(rows.OrderBy(row => row[0]), optimizer.Points.ToArray().Chunk(2).OrderBy(row => row[0]));
    }

    [Fact]
    public void ARoundedRowIsThatRowAndAStrangerIsNotTheBest()
    {
        var list = new CandidateList(1, [0.123456789, 0.5, 1]);
        var optimizer = new Optimizer(list.Variables(), new() { CandidateList = list });
        var best = new double[1];

        optimizer.Tell([0.123457], 2);
        optimizer.Tell([0.7], 1);

        Assert.True(optimizer.TryGetBest(best, out double value));
        Assert.Equal((0.123456789, 2), (best[0], value));
    }

    [Fact]
    public void HeldValuesAndLargestMovesNarrowTheList()
    {
        CandidateList list = ListOf([.. Rows(3000, dimension: 2).Select((row, i) => new[] { row[0], row[1], i % 3 })]);
        var optimizer = new Optimizer(list.Variables(), new() { CandidateList = list, MaxMoves = [0.1, 1, 5] });
        optimizer.Hold(2, 1);

        OptimizationResult result = optimizer.Run(x => Bowl(x[..2]), budget: 60);

        double[][] points = [.. optimizer.Points.ToArray().Chunk(3)];
        Assert.All(points, x => Assert.Equal(1, list.IndexOf(x) % 3));
        Assert.All(points.Zip(points[1..]), pair => Assert.InRange(pair.First[0] - pair.Second[0], -0.1, 0.1));
        Assert.InRange(result.BestValue, 0, 0.002);
    }

    [Fact]
    public void UnderNoiseTheBestIsAGoodRow()
    {
        CandidateList list = ListOf(Rows(500, dimension: 2));
        var random = new Random(1);

        OptimizationResult result = new Optimizer(list.Variables(), new() { CandidateList = list, NoiseVariance = null }).Run(x => Bowl(x) + (0.05 * random.NextDouble()), budget: 100);

        Assert.NotEqual(-1, list.IndexOf([.. result.BestPoint]));
        Assert.InRange(Bowl([.. result.BestPoint]), 0, 0.02);
    }

    [Fact]
    public void ASnapshotKeepsTheRowsAndTheirNames()
    {
        var list = new CandidateList(2, [1, 2, 3, 4], ["α-pinene", "=1+1"]);

        CandidateList kept = ((Optimizer)SequentialDesign.FromBytes(new Optimizer(list.Variables(), new() { CandidateList = list }).ToBytes())).Options.CandidateList;

        Assert.Equal([1, 2, 3, 4], kept.Rows.ToArray());
        Assert.Equal(["α-pinene", "=1+1"], kept.Names);
    }

    [Fact]
    public void AWrongListIsNamed()
    {
        static void Refused(string cause, Func<object> make) => Assert.Contains(cause, Assert.Throws<ArgumentException>(make).Message, StringComparison.Ordinal);
        static Optimizer With(Variable variable, params double[] rows) => new([variable], new() { CandidateList = new(1, rows) });

        Refused("not a multiple", () => new CandidateList(2, [1, 2, 3]));
        Refused("from 1 to 100000", () => new CandidateList(1, new double[100_001]));
        Refused("2 candidates, and 1 names", () => new CandidateList(1, [1, 2], ["a"]));
        Refused("of candidate 2 is infinite", () => new CandidateList(1, [1, double.PositiveInfinity]));
        Refused("in candidate 2 is outside", () => With(new(0, 1), 0.5, 2));
        Refused("NaN of variable 1 in candidate 1", () => With(new(0, 1), double.NaN));
        Refused("not a whole number", () => With(new(0, 3, VariableKind.Category), 0.5));
        Refused("has 2 numbers", () => new Optimizer([new(0, 1)], new() { CandidateList = new(2, [0, 0]) }));
        Refused("No candidate meets", () => new Optimizer([new(0, 1)], new() { CandidateList = new(1, [1]), LinearConstraints = [new([1], 0, 0.5)] }));
        Refused("A live run", () => new Optimizer([new(0, 1)], new() { CandidateList = new(1, [1]), Live = true }));
    }

    /// <summary>The lattice is too large to walk, so random points alone must find the admitted ones, and cannot show that none is left.</summary>
    [Fact]
    public void ACallbackOfScatteredPointsIsNeverSaidToBeUsedUp()
    {
        var optimizer = new Optimizer([new(1, 4_500_000, VariableKind.Integer)], new() { Admits = x => x[0] % 500_000 == 0 });

        var refusal = Assert.Throws<InvalidOperationException>(() => optimizer.Run(x => x[0], budget: 20));

        Assert.Equal(9, optimizer.Count);
        Assert.Contains("list of candidates", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void EarlierDataBetweenTwoListedValuesAreNotTheBest()
    {
        var optimizer = new Optimizer([Variable.OneOf(8, 16, 32)], new() { DataBounds = [new(8, 32)] });
        var best = new double[1];

        optimizer.Tell([12], 1);
        optimizer.Tell([16], 2);

        Assert.True(optimizer.TryGetBest(best, out _));
        Assert.Equal(16, best[0]);
    }

    private static double Bowl(ReadOnlySpan<double> x) => x.ToArray().Sum(value => Math.Pow(value - 0.3, 2));

    private static double[][] Rows(int count, int dimension)
    {
        var random = new Random(count);
        return [.. Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, dimension).Select(_ => random.NextDouble()).ToArray())];
    }

    private static CandidateList ListOf(double[][] rows) => new(rows[0].Length, [.. rows.SelectMany(row => row)], [.. rows.Select((_, i) => $"row {i}")]);
}
