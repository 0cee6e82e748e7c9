using ReGP.Persistence;
using ReGP.State;
using static ReGP.Tests.Support.Loops;

namespace ReGP.Tests.Runs;

/// <summary>Version 3 of a snapshot, and what its tags promise to the releases before and after this one.</summary>
public sealed class SnapshotSectionTests
{
    private static readonly OptimizerOptions Unusual = new()
    {
        Nu = 1.5,
        NoiseVariance = null,
        RangeOfInterest = new(-2, double.PositiveInfinity),
        Quantile = 0.3,
        Candidates = 4,
        Search = RangeSearch.Exhaustive,
        Backend = Backend.Managed,
        Seed = -5,
        InitialPoints = 7,
        Capacity = 20,
        Forgetting = Forgetting.Oldest,
        DataBounds = [new(0, 2), new(0, 1)],
        LinearConstraints = [new([1, 1], 0.2, 1.5)],
        Maximize = true,
        Objectives = [Direction.Maximize],
        Constraints = [new(0.1, 0.9)],
        Budget = 99,
        Criterion = Criterion.Ucb,
        UcbQuantile = 0.2,
    };

    [Fact]
    public void EveryOptionHasASection()
    {
        string[] notSaved = [nameof(OptimizerOptions.Clock), nameof(OptimizerOptions.Admits)];
        Assert.Equal(typeof(OptimizerOptions).GetProperties().Count(option => !notSaved.Contains(option.Name)), Setting.All.Count);
    }

    [Fact]
    public void Version3OpensWholeAndGoesOn()
    {
        var optimizer = Assert.IsType<Optimizer>(SequentialDesign.Load(Repository.Data("formats/optimizer-v3.snapshot")));
        AssertHasUnusualOptions(optimizer);
        Assert.Equal((19, 2), (optimizer.Count, optimizer.Pending.Length));
        Assert.Equal(optimizer.Points.ToArray().Chunk(2).SelectMany(x => new[] { -Bowl(x), x[0] }), optimizer.Values.ToArray());
        Assert.Equal(0, optimizer.Run(Evaluate, 40).BestValue, 0.01);
    }

    /// <summary>It had settled on its limit, which is 0.5 for the first variable.</summary>
    [Fact]
    public void ALiveRunOpensWithItsHoldAndStaysWhereItWas()
    {
        var optimizer = Assert.IsType<Optimizer>(SequentialDesign.Load(Repository.Data("formats/live-v3.snapshot")));
        Assert.Equal((true, 0.02, 16), (optimizer.Options.Live, optimizer.Options.Risk, optimizer.Count));
        Assert.Equal([0.05, double.PositiveInfinity], optimizer.Options.MaxMoves);
        double[] next = optimizer.Next();
        Assert.InRange(next[0], 0.48, 0.5);
        Assert.Equal(0.4, next[1]);
    }

    [Fact]
    public void ARunOpensWithItsConditionsAndItsCandidates()
    {
        var optimizer = Assert.IsType<Optimizer>(SequentialDesign.Load(Repository.Data("formats/spaces-v3.snapshot")));
        Assert.Equal(new Variable(0, 1).When(0, 1), optimizer.Variables[1]);
        Assert.Equal([0, double.NaN, 1, 0.75], optimizer.Points.ToArray());
        Assert.Equal("α-low", optimizer.Options.CandidateList.Names[optimizer.Options.CandidateList.IndexOf(optimizer.Next())]);
    }

    [Fact]
    public void OnlyOptionsThatDifferFromTheirDefaultsAreWritten()
    {
        AssertHasUnusualOptions((Optimizer)SequentialDesign.FromBytes(new Optimizer(Square, Unusual).ToBytes()));
        Assert.Equal(["variables", "seed", "points", "outputs", "pending", "forgotten"], SectionsOf(new Optimizer(Square, new() { Seed = 3 })).Where(section => section.IsNeeded).Select(section => section.Tag));
    }

    [Fact]
    public void AnUnknownSectionIsSkippedUnlessItIsNeeded()
    {
        Optimizer optimizer = Begun();
        Assert.Equal(optimizer.ToBytes(), Open([new("later", IsNeeded: false, [1, 2, 3]), .. SectionsOf(optimizer)]).ToBytes());
        AssertRefused("needs the section 'later'", [.. SectionsOf(optimizer), new("later", IsNeeded: true, [])]);
    }

    [Theory, InlineData(true), InlineData(false)]
    public void ACacheThatIsAbsentOrHasAnotherLayoutIsLearntAgain(bool isAbsent)
    {
        Optimizer optimizer = Begun();
        Section Altered(Section section) => section.Tag is "design" or "model" or "search" ? section with { Content = [.. section.Content, 9] } : section;

        Optimizer opened = Open([.. SectionsOf(optimizer).Where(section => section.IsNeeded || !isAbsent).Select(Altered)]);
        Assert.Equal(optimizer.Values, opened.Values);
        Assert.InRange(opened.Run(Bowl, 30).BestValue, 0, 1e-12);
    }

    [Fact]
    public void SectionsThatContradictEachOtherAreRefusedByName()
    {
        Section[] sections = SectionsOf(Begun());
        AssertRefused("'points' twice", [.. sections, sections.Single(section => section.Tag == "points")]);
        AssertRefused("lacks the section 'variables'", [.. sections.Where(section => section.Tag != "variables")]);
        AssertRefused("0 values", [.. sections.Where(section => section.Tag != "outputs")]);
        AssertRefused("'seed' is longer", [.. sections, new("seed", IsNeeded: true, new byte[9])]);
        AssertRefused("also the section 'maximize'", [.. sections, new("level", IsNeeded: true, new byte[8]), new("maximize", IsNeeded: true, [1])]);
    }

    /// <summary>It has forgotten and retired some observations, and has two pairs of points 5e-11 apart that version 2 held as one site each.</summary>
    [Fact]
    public void ALongRunOfVersion2OpensWithEveryObservation()
    {
        var optimizer = Assert.IsType<Optimizer>(SequentialDesign.Load(Repository.Data("formats/long-v2.snapshot")));
        Assert.Equal(new OptimizerOptions { Capacity = 404, Forgetting = Forgetting.Oldest }, optimizer.Options);
        Assert.Equal(optimizer.Points.ToArray().Chunk(2).Select(x => Bowl(x)), optimizer.Values.ToArray());
        Assert.Equal((404, 30), (optimizer.Count, optimizer.Run(Bowl, 30).Evaluations));
    }

    private static void Evaluate(ReadOnlySpan<double> x, Span<double> outputs)
    {
        outputs[0] = -Bowl(x);
        outputs[1] = x[0];
    }

    private static Optimizer Begun()
    {
        var optimizer = new Optimizer(Square);
        _ = optimizer.Steps(Bowl, 8);
        return optimizer;
    }

    private static Section[] SectionsOf(Optimizer optimizer)
    {
        var reader = new StateReader(optimizer.ToBytes().AsSpan(Snapshot.HeaderBytes..^Snapshot.TrailerBytes));
        List<Section> sections = [];
        while (reader.Remaining > 0)
        {
            sections.Add(Section.Read(ref reader));
        }

        return [.. sections];
    }

    private static Optimizer Open(Section[] sections) => (Optimizer)SequentialDesign.FromBytes(Snapshot.Write(sections));

    private static void AssertRefused(string cause, Section[] sections) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Open(sections)).Message, StringComparison.Ordinal);

    private static void AssertHasUnusualOptions(Optimizer optimizer)
    {
        OptimizerOptions options = optimizer.Options;
        LinearConstraint rule = Assert.Single(options.LinearConstraints);
        Assert.Equal([new(0, 2), new(0, 1), new(0.1, 0.9), new(0.2, 1.5)], [.. options.DataBounds, .. options.Constraints, rule.Range]);
        Assert.Equal([1, 1], rule.Coefficients.ToArray());
        Assert.Equal(Unusual.Objectives, options.Objectives);
        Assert.Equal(Unusual, options with { DataBounds = Unusual.DataBounds, LinearConstraints = Unusual.LinearConstraints, Objectives = Unusual.Objectives, Constraints = Unusual.Constraints });
    }
}
