using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Sequential;
using ReGP.State;

namespace ReGP.Persistence;

/// <summary>Reads versions 1 and 2 of a snapshot, whose fields come in a fixed order. What their searchers had learnt is learnt again from the data.</summary>
internal static class PositionalSnapshot
{
    /// <summary>In version 2, points this close in every coordinate of the unit box were one site.</summary>
    private const double SameSite = 1e-10;

    public static Run Read(ReadOnlySpan<byte> body, int version, TimeProvider clock, Func<ReadOnlySpan<double>, bool>? admits)
    {
        var reader = new StateReader(body);
        SavedRun saved = ReadSaved(ref reader, version);
        Run run = saved.Resume(clock, admits);
        run.Rng.State = (ulong)reader.Int64();
        run.Workspace.Filler.Restore(ref reader);
        run.Workspace.ModelMemory.Restore(ref reader, entries: version == 1 ? run.History.Told.Count : CountSites(run.History.Told, saved.Slots));
        if (version == 2)
        {
            run.History.RestoreForgotten(reader.Int64());
        }

        Check.That(version == 2 ? reader.Remaining >= run.History.Size : reader.Remaining == 0, null, $"Its sections do not add up to its length.");
        return run;
    }

    private static int CountSites(PointList told, IReadOnlyList<int> slots)
    {
        List<double[]> sites = [];
        foreach (double[] unit in Enumerable.Range(0, told.Count).Where(i => slots[i] != History.Retired).Select(i => told.Unit(i).ToArray()))
        {
            if (!sites.Exists(site => Geometry.AreWithin(site, unit, SameSite)))
            {
                sites.Add(unit);
            }
        }

        return sites.Count;
    }

    private static SavedRun ReadSaved(ref StateReader reader, int version)
    {
        IReadOnlyList<Variable> variables = Field.Variable.List(Limits.MaxVariables, "variables").Read(ref reader);
        double? level = reader.Optional();
        SequentialOptions options = ReadOptions(ref reader, version, optimizes: level is null);
        options = version == 1 ? options : ReadConstraints(ref reader, options, variables.Count);
        bool hadCallback = version == 2 && reader.Flag();
        int outputs = options is OptimizerOptions optimizer ? optimizer.Directions.Count + optimizer.Constraints.Count : 1;
        int count = reader.Count(0, Limits.MaxObservations, "number of observations");
        int pendingCount = reader.Count(0, Limits.MaxObservations - count, "number of pending points");
        double[] points = reader.Doubles(count * variables.Count);
        double[] values = reader.Doubles(count * outputs);
        double[] pending = reader.Doubles(pendingCount * variables.Count);
        byte[] retired = version == 1 ? [] : reader.Take(count).ToArray();
        return new SavedRun(variables, level, options, hadCallback, points, values, pending, [.. retired.Select(flag => flag == 0 ? 0 : History.Retired)]);
    }

    private static SequentialOptions ReadConstraints(ref StateReader reader, SequentialOptions options, int dimension)
    {
        IReadOnlyList<Direction> directions = Field.Choice<Direction>().List(Limits.MaxObjectives, "objectives").Read(ref reader);
        IReadOnlyList<Interval> ranges = Field.Range.List(Limits.MaxOutputs, "constraints").Read(ref reader);
        IReadOnlyList<Interval> dataBounds = Field.Range.List(Limits.MaxVariables, "data bounds").Read(ref reader);
        var linear = new LinearConstraint[reader.Count(0, Limits.MaxLinearConstraints, "number of linear constraints")];
        foreach (ref LinearConstraint constraint in linear.AsSpan())
        {
            constraint = new LinearConstraint(reader.Doubles(dimension), reader.Double(), reader.Double());
        }

        options = options with { DataBounds = dataBounds, LinearConstraints = linear };
        return options is OptimizerOptions optimizer ? optimizer with { Objectives = directions, Constraints = ranges } : options;
    }

    private static SequentialOptions ReadOptions(ref StateReader reader, int version, bool optimizes)
    {
        double? nu = reader.Optional();
        double? noise = reader.Optional();
        (double? lower, double upper) = (reader.Optional(), reader.Double());
        double quantile = reader.Double();
        double ucbQuantile = reader.Double();
        long seed = reader.Int64();
        int candidates = reader.Int32();
        int initial = reader.Int32();
        int capacity = reader.Count(1, Limits.MaxObservations, "capacity");
        var strategy = (Strategy)reader.Byte();
        var search = (RangeSearch)reader.Byte();
        var backend = (Backend)reader.Byte();
        var solver = (QpSolver)reader.Byte();
        var criterion = (Criterion)reader.Byte();
        bool maximize = reader.Flag();
        int budget = version == 1 ? -1 : reader.Int32();
        Forgetting forgetting = version == 1 ? Forgetting.Nothing : (Forgetting)reader.Byte();
        var optimizer = new OptimizerOptions { Criterion = criterion, Maximize = maximize, UcbQuantile = ucbQuantile, Budget = budget == -1 ? null : budget };
        return (optimizes ? optimizer : (SequentialOptions)new LevelSetOptions()) with
        {
            Nu = nu,
            NoiseVariance = noise,
            RangeOfInterest = lower is double from ? new Interval(from, upper) : null,
            Quantile = quantile,
            Seed = seed,
            Candidates = candidates,
            InitialPoints = initial == -1 ? null : initial,
            Capacity = capacity,
            Forgetting = forgetting,
            Strategy = strategy,
            Search = search,
            Backend = backend,
            QpSolver = solver,
        };
    }
}
