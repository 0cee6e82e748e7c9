using System.Buffers.Binary;
using System.IO.Hashing;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Sequential;

namespace ReGP.Persistence;

/// <summary>Reads what <see cref="SnapshotWriter"/> wrote. It trusts no field: a checksum catches accidents only.</summary>
internal ref struct SnapshotReader
{
    /// <summary>A saved capacity is restored up to this, or twice the data, so that a few bytes cannot claim gigabytes.</summary>
    private const int TrustedCapacity = 1024;

    private ReadOnlySpan<byte> _rest;

    private SnapshotReader(ReadOnlySpan<byte> bytes) => _rest = bytes;

    public static Run Read(ReadOnlySpan<byte> bytes, TimeProvider clock)
    {
        try
        {
            var reader = new SnapshotReader(bytes);
            Check.That(reader.Take(8).SequenceEqual(SnapshotWriter.Magic), null, $"It does not start as a snapshot does.");
            (int version, int length) = (reader.Int32(), reader.Int32());
            Check.That(version == SnapshotWriter.Version, null, $"It has format version {version}, and this release reads version {SnapshotWriter.Version}.");
            Check.That(length == bytes.Length, null, $"It is truncated or padded: it has {bytes.Length} bytes, and its header says {length}.");
            Check.That(BinaryPrimitives.ReadUInt32LittleEndian(bytes[^4..]) == Crc32.HashToUInt32(bytes[..^4]), null, $"It is corrupt: its checksum does not match.");
            Run run = reader.ReadRun(clock);
            Check.That(reader._rest.Length == 4, null, $"Its sections do not add up to its length.");
            return run;
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"This is not a valid ReGP snapshot: {Check.Cause(error)}", error);
        }
    }

    private Run ReadRun(TimeProvider clock)
    {
        var variables = new Variable[Count(1, Limits.MaxVariables, "number of variables")];
        foreach (ref Variable variable in variables.AsSpan())
        {
            variable = new Variable(Double(), Double(), (VariableKind)Byte());
        }

        double? level = Optional();
        SequentialOptions options = ReadOptions(level is null);
        int count = Count(0, Limits.MaxObservations, "number of observations"), pendingCount = Count(0, Limits.MaxObservations - count, "number of pending points");
        double[] points = Doubles(count * variables.Length), values = Doubles(count), pending = Doubles(pendingCount * variables.Length);
        int size = count + pendingCount, capacity = Math.Clamp(options.Capacity, size, Math.Max(TrustedCapacity, 2 * size));
        var setup = new Setup(variables, options with { Capacity = capacity, Clock = clock }, level);
        foreach (double[] point in points.Concat(pending).Chunk(variables.Length))
        {
            setup.Space.Validate(point);
        }

        var run = new Run(setup);
        run.History.AddAll(points, values, pending);
        run.Rng.State = (ulong)Int64();
        run.Filler.Cursor = Count(0, setup.InitialPoints, "place in the initial design");
        ReadMemory(run.Workspace.Memory, count);
        return run;
    }

    private SequentialOptions ReadOptions(bool optimizes)
    {
        (double? nu, double? noise, double? lower, double? upper) = (Optional(), Optional(), Optional(), Optional());
        (double quantile, double ucbQuantile, long seed) = (Double(), Double(), Int64());
        (int candidates, int initial, int capacity) = (Int32(), Int32(), Count(1, Limits.MaxObservations, "capacity"));
        (var strategy, var search, var backend, var solver) = ((Strategy)Byte(), (RangeSearch)Byte(), (Backend)Byte(), (QpSolver)Byte());
        var optimizer = new OptimizerOptions { Criterion = (Criterion)Byte(), Maximize = Byte() != 0, UcbQuantile = ucbQuantile };
        return (optimizes ? optimizer : (SequentialOptions)new LevelSetOptions()) with
        {
            Nu = nu,
            NoiseVariance = noise,
            RangeOfInterest = lower is double from ? new Interval(from, upper ?? double.NaN) : null,
            Quantile = quantile,
            Seed = seed,
            Candidates = candidates,
            InitialPoints = initial == -1 ? null : initial,
            Capacity = capacity,
            Strategy = strategy,
            Search = search,
            Backend = backend == Backend.Mkl && !Native.Mkl.Library.IsAvailable ? Backend.Auto : backend,
            QpSolver = solver == QpSolver.Osqp && !Native.Osqp.Library.IsAvailable ? QpSolver.Builtin : solver,
        };
    }

    private void ReadMemory(ModelMemory memory, int count)
    {
        memory.Steps = Count(0, int.MaxValue / 2, "number of steps");
        memory.Ranges.Round = Count(0, memory.Steps, "number of range searches");
        memory.Ranges.Choice = Count(0, memory.Ranges.Starts.Length - 1, "chosen range");
        memory.NoiseSd = Double();
        Check.That(memory.NoiseSd >= 0, null, $"Its noise cannot be {memory.NoiseSd}.");
        Doubles(count).CopyTo(memory.Smoothed, 0);
        foreach (WarmStart start in memory.AllStarts())
        {
            start.IsSet = Byte() != 0;
            Doubles(start.Theta.Length).CopyTo(start.Theta, 0);
            Check.That(start.Theta.All(theta => Math.Abs(theta) <= 50), null, $"It holds a parameter that no fit could give.");
            Doubles(start.InverseHessian.Length).CopyTo(start.InverseHessian, 0);
            for (int i = 0; i < count; i++)
            {
                start.Sides[i] = (sbyte)Math.Sign((sbyte)Byte());
            }
        }
    }

    private ReadOnlySpan<byte> Take(int length)
    {
        Check.That(length <= _rest.Length, null, $"It is truncated.");
        ReadOnlySpan<byte> taken = _rest[..length];
        _rest = _rest[length..];
        return taken;
    }

    private byte Byte() => Take(1)[0];

    private int Int32() => BinaryPrimitives.ReadInt32LittleEndian(Take(4));

    private long Int64() => BinaryPrimitives.ReadInt64LittleEndian(Take(8));

    private double Double() => BitConverter.Int64BitsToDouble(Int64());

    private double? Optional() => Double() is var value && double.IsNaN(value) ? null : value;

    private int Count(int least, int most, string name)
    {
        int count = Int32();
        Check.That(count >= least && count <= most, null, $"Its {name} is {count}, outside {least} to {most}.");
        return count;
    }

    private double[] Doubles(int count)
    {
        var section = new SnapshotReader(Take(count * sizeof(double)));
        var values = new double[count];
        foreach (ref double value in values.AsSpan())
        {
            value = section.Double();
        }

        return values;
    }
}
