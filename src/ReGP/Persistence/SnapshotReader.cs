using System.Buffers.Binary;
using System.IO.Hashing;
using ReGP.Numerics;
using ReGP.Sequential;
using ReGP.Space;
using ReGP.State;

namespace ReGP.Persistence;

/// <summary>Reads what <see cref="SnapshotWriter"/> wrote. It trusts no field: a checksum catches accidents only.</summary>
internal static class SnapshotReader
{
    public static Run Read(ReadOnlySpan<byte> bytes, TimeProvider clock, Func<ReadOnlySpan<double>, bool>? admits)
    {
        try
        {
            var reader = new StateReader(bytes);
            Check.That(reader.Take(8).SequenceEqual(SnapshotWriter.Magic), null, $"It does not start as a snapshot does.");
            int version = reader.Int32();
            int length = reader.Int32();
            Check.That(version is >= 1 and <= SnapshotWriter.Version, null, $"It has format version {version}, and this release reads versions 1 to {SnapshotWriter.Version}.");
            Check.That(length == bytes.Length, null, $"It is truncated or padded: it has {bytes.Length} bytes, and its header says {length}.");
            Check.That(BinaryPrimitives.ReadUInt32LittleEndian(bytes[^4..]) == Crc32.HashToUInt32(bytes[..^4]), null, $"It is corrupt: its checksum does not match.");
            Run run = ReadRun(ref reader, version, clock, admits);
            Check.That(reader.Remaining == 4, null, $"Its sections do not add up to its length.");
            return run;
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"This is not a valid ReGP snapshot: {Check.Cause(error)}", error);
        }
    }

    private static Run ReadRun(ref StateReader reader, int version, TimeProvider clock, Func<ReadOnlySpan<double>, bool>? admits)
    {
        var variables = new Variable[reader.Count(1, Limits.MaxVariables, "number of variables")];
        foreach (ref Variable variable in variables.AsSpan())
        {
            variable = ReadVariable(ref reader);
        }

        double? level = reader.Optional();
        SequentialOptions options = ReadOptions(ref reader, version, optimizes: level is null);
        options = version == 1 ? options : ReadConstraints(ref reader, options, variables.Length, admits);
        int outputs = options is OptimizerOptions optimizer ? optimizer.Directions.Count + optimizer.Constraints.Count : 1;
        int count = reader.Count(0, Limits.MaxObservations, "number of observations");
        int pendingCount = reader.Count(0, Limits.MaxObservations - count, "number of pending points");
        double[] points = reader.Doubles(count * variables.Length);
        double[] values = reader.Doubles(count * outputs);
        double[] pending = reader.Doubles(pendingCount * variables.Length);
        ReadOnlySpan<byte> retired = version == 1 ? [] : reader.Take(count);

        var run = new Run(new Setup(variables, options with { Capacity = Math.Max(options.Capacity, count + pendingCount), Clock = clock }, level));
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<double> point = Admitted(run, points, i);
            if (version == 1)
            {
                run.Tell(point, values.AsSpan(i, 1));
            }
            else
            {
                run.Workspace.Reinstate(point, values.AsSpan(i * outputs, outputs), isRetired: retired[i] != 0);
            }
        }

        for (int i = 0; i < pendingCount; i++)
        {
            run.History.Pending.Add(Admitted(run, pending, i));
        }

        run.Rng.State = (ulong)reader.Int64();
        if (version == 1)
        {
            run.Workspace.RestoreModel(ref reader, entries: count);
        }
        else
        {
            run.Workspace.Restore(ref reader);
        }

        return run;
    }

    private static Variable ReadVariable(ref StateReader reader)
    {
        double lower = reader.Double();
        double upper = reader.Double();
        return (VariableKind)reader.Byte() switch
        {
            VariableKind.Stepped => Variable.InSteps(lower, upper, reader.Double()),
            VariableKind.Listed => Variable.OneOf(reader.Doubles(reader.Count(1, Limits.MostListed, "number of listed values"))),
            VariableKind kind => new Variable(lower, upper, kind),
        };
    }

    private static Interval[] ReadRanges(ref StateReader reader, int most, string name) =>
        [.. reader.Doubles(2 * reader.Count(0, most, name)).Chunk(2).Select(ends => new Interval(ends[0], ends[1]))];

    private static Span<double> Admitted(Run run, double[] points, int index)
    {
        SearchSpace space = run.Setup.Space;
        Span<double> point = points.AsSpan(index * space.Dimension, space.Dimension);
        space.Admit(point, point);
        return point;
    }

    private static SequentialOptions ReadConstraints(ref StateReader reader, SequentialOptions options, int dimension, Func<ReadOnlySpan<double>, bool>? admits)
    {
        byte[] directions = reader.Take(reader.Count(0, Limits.MaxObjectives, "number of objectives")).ToArray();
        Interval[] ranges = ReadRanges(ref reader, Limits.MaxOutputs, "number of constraints");
        Interval[] dataBounds = ReadRanges(ref reader, Limits.MaxVariables, "number of data bounds");
        var linear = new LinearConstraint[reader.Count(0, Limits.MaxLinearConstraints, "number of linear constraints")];
        foreach (ref LinearConstraint constraint in linear.AsSpan())
        {
            constraint = new LinearConstraint(reader.Doubles(dimension), reader.Double(), reader.Double());
        }

        bool hadCallback = reader.Flag();
        if (hadCallback && admits is null)
        {
            throw new InvalidDataException("The run had a callback that admits points, which a snapshot cannot hold: give it again to resume.");
        }

        options = options with { DataBounds = dataBounds, LinearConstraints = linear, Admits = hadCallback ? admits : null };
        if (options is not OptimizerOptions optimizer)
        {
            return options;
        }

        return optimizer with
        {
            Objectives = [.. directions.Select(direction => (Direction)direction)],
            Constraints = ranges,
        };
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
            Backend = backend == Backend.Mkl && !Native.Mkl.Library.IsAvailable ? Backend.Auto : backend,
            QpSolver = solver == QpSolver.Osqp && !Native.Osqp.Library.IsAvailable ? QpSolver.Builtin : solver,
        };
    }
}
