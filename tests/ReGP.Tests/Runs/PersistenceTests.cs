using System.Text;
using ReGP.Persistence;
using ReGP.Problems.Study;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Runs;

public sealed class PersistenceTests : Scratch
{
    [SkippableTheory]
    [InlineData(Strategy.Auto, 0.0, Backend.Managed, QpSolver.Builtin, false)]
    [InlineData(Strategy.Auto, 0.0, Backend.Mkl, QpSolver.Builtin, false)]
    [InlineData(Strategy.Auto, null, Backend.Managed, QpSolver.Builtin, false)]
    [InlineData(Strategy.Concentration, 0.0, Backend.Managed, QpSolver.Osqp, false)]
    [InlineData(Strategy.Constant, 0.0, Backend.Managed, QpSolver.Builtin, true)]
    [InlineData(Strategy.Spatial, 1e-4, Backend.Managed, QpSolver.Builtin, true)]
    public void ARunResumedAtEveryStepIsTheSameToTheLastBit(Strategy strategy, double? noise, Backend backend, QpSolver solver, bool levelSet)
    {
        Expect.Installed(backend, solver);
        SequentialDesign Start() => levelSet
            ? new LevelSetEstimator(Square, 0.1, new() { Strategy = strategy, NoiseVariance = noise, Capacity = 64 })
            : new Optimizer(Square, new() { Strategy = strategy, NoiseVariance = noise, Backend = backend, QpSolver = solver, Capacity = 64, Seed = -3 });

        SequentialDesign straight = Start(), resumed = Start();
        Assert.Equal(straight.Next(), resumed.Next());
        for (int step = 0; step < 55; step++)
        {
            resumed = SequentialDesign.FromBytes(resumed.ToBytes());
            foreach (SequentialDesign design in (SequentialDesign[])[straight, resumed])
            {
                _ = design.Next();
                design.Tell(design.Pending[..2], step % 9 == 4 ? double.NaN : Bowl(design.Pending));
            }
        }

        Assert.Equal(straight.ToBytes(), resumed.ToBytes());
    }

    [Fact]
    public void ASavedModelPredictsTheSameBits()
    {
        (double[] points, double[] values) = Repository.OracleData("goldstein-price-30");
        var model = Model.Fit(points, values);
        model.Save(PathOf("model.json"));
        var loaded = Model.Load(PathOf("model.json"));
        Assert.Equal(model.ToBytes(), loaded.ToBytes());
        Assert.Equal(Predict(model, [0.1, 0.2]), Predict(loaded, [0.1, 0.2]));
    }

    [Fact]
    public void AFileIsReplacedWholeOrNotAtAll()
    {
        var optimizer = new Optimizer(Square);
        string path = Write("run.snapshot", "old");
        optimizer.Save(path);
        Assert.Equal(optimizer.ToBytes(), SequentialDesign.Load(path).ToBytes());

        _ = Directory.CreateDirectory(PathOf("folder"));
        Assert.NotNull(Record.Exception(() => optimizer.Save(PathOf("folder"))));
        Assert.Equal([path], Directory.GetFiles(Folder));
    }

    [Fact]
    public void SnapshotVersion1OpensWhole()
    {
        var optimizer = Assert.IsType<Optimizer>(SequentialDesign.Load(Repository.Data("formats/optimizer-v1.snapshot")));
        Assert.Equal([new(0, 1), new(0.1, 1, VariableKind.Log), new(1, 4, VariableKind.Integer)], optimizer.Variables.ToArray());
        Assert.Equal(new OptimizerOptions { Seed = 7, Maximize = true, Criterion = Criterion.Ucb, InitialPoints = 12, Capacity = 40, Quantile = 0.3 }, optimizer.Options);
        Assert.Equal((25, 6), (optimizer.Count, optimizer.Pending.Length));
        Assert.Equal(optimizer.Points.ToArray().Chunk(3).Select((x, i) => i == 3 ? double.NaN : x[0] + x[1] - x[2]), optimizer.Values.ToArray());
        Assert.Equal(StepOutcome.Model, optimizer.Ask(new double[3]).Outcome);

        var estimator = Assert.IsType<LevelSetEstimator>(SequentialDesign.Load(Repository.Data("formats/level-set-v1.snapshot")));
        Assert.Equal((0.5, 24, null), (estimator.Level, estimator.Count, estimator.Options.NoiseVariance));
        Assert.Equal(StepOutcome.Model, estimator.Ask(new double[2]).Outcome);
    }

    [Fact]
    public void ARunOfVersion1GoesOnUnderTheDefault()
    {
        var optimizer = (Optimizer)SequentialDesign.Load(Repository.Data("formats/optimizer-v1.snapshot"));
        Assert.Equal(1, optimizer.Run(x => x[0] + x[1] - x[2], 20).BestValue, 1e-9);
    }

    [Fact]
    public void SnapshotVersion2OpensWhole()
    {
        byte[] bytes = File.ReadAllBytes(Repository.Data("formats/optimizer-v2.snapshot"));
        var optimizer = Assert.IsType<Optimizer>(SequentialDesign.FromBytes(bytes));
        Assert.Equal([new(0, 1), new(0.1, 1, VariableKind.Log), new(1, 4, VariableKind.Integer)], optimizer.Variables.ToArray());
        Assert.Equal(new OptimizerOptions { Seed = 7, Budget = 200, Capacity = 40 }, optimizer.Options);
        Assert.Equal((30, 6), (optimizer.Count, optimizer.Pending.Length));
        Assert.Equal(optimizer.Points.ToArray().Chunk(3).Select((x, i) => i == 3 ? double.NaN : Bowl(x) + x[2]), optimizer.Values.ToArray());
        AssertSurvivesSaving(optimizer);
        Assert.Equal(1, optimizer.Run(x => Bowl(x) + x[2], 40).BestValue, 1e-6);
    }

    [Fact]
    public void SnapshotVersion2OpensWithItsOutputsAndConstraints()
    {
        byte[] bytes = File.ReadAllBytes(Repository.Data("formats/front-v2.snapshot"));
        var optimizer = Assert.IsType<Optimizer>(SequentialDesign.FromBytes(bytes));
        Assert.Equal([Direction.Minimize, Direction.Maximize], optimizer.Options.Objectives);
        Assert.Equal([new(0.2, 0.8), new(0.3, 2)], [.. optimizer.Options.Constraints, Assert.Single(optimizer.Options.LinearConstraints).Range]);
        Assert.Equal(optimizer.Points.ToArray().Chunk(2).SelectMany(x => new[] { x[0], x[0] * (1 - x[1]), x[0] }), optimizer.Values.ToArray());
        AssertSurvivesSaving(optimizer);
        Assert.InRange(optimizer.Next().Sum(), 0.3, 2);
    }

    [Fact]
    public void SnapshotVersion2OpensWithEveryKindOfVariable()
    {
        byte[] bytes = File.ReadAllBytes(Repository.Data("formats/kinds-v2.snapshot"));
        var optimizer = Assert.IsType<Optimizer>(SequentialDesign.FromBytes(bytes));
        Assert.Equal([Variable.InSteps(0, 1, 0.05), Variable.OneOf(8, 16, 32), new(0, 2, VariableKind.Category)], optimizer.Variables.ToArray());
        Assert.Equal([new(0, 2), new(8, 32), new(0, 2)], optimizer.Options.DataBounds);
        Assert.Equal(optimizer.Points.ToArray().Chunk(3).Select(x => x.Sum()), optimizer.Values.ToArray());
        AssertSurvivesSaving(optimizer);
    }

    [Fact]
    public void ModelAndStudyVersion1OpenWhole()
    {
        // The oracle's "goldstein-price above 1000".
        var given = Repository.Oracle("fixed-parameters")[3];
        var model = Model.Load(Repository.Data("formats/model-v1.json"));
        Expect.Close(given.GetProperty("expected").Numbers("relaxed_z"), model.Summary.RelaxedValues, 1e-7);
        Expect.Close(given.GetProperty("expected").Numbers("predicted_mean")[0], Predict(model, given.Numbers("points")[..2]).Mean, 1e-7);

        var record = RunRecord.Load(Repository.Data("formats/branin.ei-25.auto.1.json"));
        Assert.Equal(Enumerable.Range(1, 25).Select(count => (double)count), record.Evaluations);
        Assert.Equal(record.Scores.OrderDescending(), record.Scores);
    }

    [Fact]
    public void AnyTruncationOrFlippedBitOfASnapshotIsRefused()
    {
        byte[] bytes = File.ReadAllBytes(Repository.Data("formats/optimizer-v1.snapshot"));
        for (int at = 0; at < bytes.Length; at++)
        {
            byte[] flipped = [.. bytes];
            flipped[at] ^= (byte)(1 << (at % 8));
            _ = Assert.Throws<InvalidDataException>(() => SequentialDesign.FromBytes(flipped));
            _ = Assert.Throws<InvalidDataException>(() => SequentialDesign.FromBytes(bytes.AsSpan(0, at)));
        }

        bytes[8] = 4;
        Assert.Contains("format version 4", Assert.Throws<InvalidDataException>(() => SequentialDesign.FromBytes(bytes)).Message, StringComparison.Ordinal);
    }

    [Theory, InlineData("optimizer-v1.snapshot"), InlineData("level-set-v1.snapshot"), InlineData("optimizer-v2.snapshot"), InlineData("front-v2.snapshot"), InlineData("kinds-v2.snapshot")]
    [InlineData("optimizer-v3.snapshot"), InlineData("live-v3.snapshot"), InlineData("spaces-v3.snapshot")]
    public void ASnapshotMutatedUnderItsChecksumIsRefusedOrUsable(string name) => Fuzz(name, (bytes, random) =>
    {
        for (int k = random.Next(1, 4); k > 0; k--)
        {
            bytes[random.Next(16, random.Next(2) == 0 ? 170 : bytes.Length)] = (byte)(random.Next(3) switch { 0 => 0xFF, 1 => 0x7F, _ => random.Next(256) });
        }

        var design = SequentialDesign.FromBytes(Snapshot.Seal(bytes));
        design.Tell(design.Next(), [.. Enumerable.Repeat(1.0, design.OutputCount)]);
    });

    [Fact]
    public void AMutatedModelIsRefusedOrUsable() => Fuzz("model-v1.json", (bytes, random) =>
    {
        string[] tokens = ["", "-", "0", "e300", "e-320", "e999", "[", "]", ",", "null", "\"NaN\"", "\"Infinity\"", "{}", "\\ud800"];
        string text = Encoding.UTF8.GetString(bytes);
        int at = random.Next(2) == 0 ? random.Next(text.Length - 20) : text.IndexOfAny([',', ':'], random.Next(text.Length - 40));
        var model = Model.FromBytes(Encoding.UTF8.GetBytes(text[..at] + tokens[random.Next(tokens.Length)] + text[(at + (random.Next(2) * random.Next(20)))..]));
        Assert.False(double.IsNaN(Predict(model, new double[model.Dimension]).Mean));
    });

    private static void AssertSurvivesSaving(Optimizer optimizer) => Assert.Equal(optimizer.ToBytes(), SequentialDesign.FromBytes(optimizer.ToBytes()).ToBytes());

    private static void Fuzz(string name, Action<byte[], Random> mutateAndUse)
    {
        byte[] original = File.ReadAllBytes(Repository.Data("formats/" + name));
        bool[] refused = [.. Enumerable.Range(0, 450).Select(seed =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception error = Record.Exception(() => mutateAndUse([.. original], new Random(seed)));
            Assert.True(error is null or InvalidDataException, $"Seed {seed}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
            return error is not null;
        })];
        Assert.InRange(refused.Count(was => was), 30, 420);
    }

    private static (double Mean, double Sd) Predict(Model model, double[] point)
    {
        double[] mean = new double[1], sd = new double[1];
        model.Predict(point, mean, sd);
        return (mean[0], sd[0]);
    }
}
