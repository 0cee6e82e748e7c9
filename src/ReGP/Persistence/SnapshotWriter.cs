using System.Buffers.Binary;
using System.IO.Hashing;
using ReGP.Modeling;
using ReGP.Sequential;

namespace ReGP.Persistence;

/// <summary>Writes the snapshot format of docs/formats.md. <see cref="SnapshotReader"/> mirrors it.</summary>
internal static class SnapshotWriter
{
    public const int Version = 1;

    /// <summary>The magic, the version and the total length.</summary>
    public const int HeaderBytes = 16;

    public static ReadOnlySpan<byte> Magic => "ReGPsnap"u8;

    public static byte[] Write(Run run)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Magic);
        writer.Write(Version);
        writer.Write(0);
        WriteSetup(writer, run.Setup, run.History.Capacity);

        writer.Write(run.History.Count);
        writer.Write(run.History.PendingCount);
        WriteDoubles(writer, run.History.Points);
        WriteDoubles(writer, run.History.Values);
        WriteDoubles(writer, run.History.Pending);
        writer.Write(run.Rng.State);
        writer.Write(run.Filler.Cursor);
        WriteMemory(writer, run.Workspace.Memory, run.History.Count);
        writer.Write(0);
        return Seal(stream.ToArray());
    }

    /// <summary>Fills in the total length and the closing checksum.</summary>
    public static byte[] Seal(byte[] bytes)
    {
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(HeaderBytes - 4), bytes.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^4..), Crc32.HashToUInt32(bytes.AsSpan(..^4)));
        return bytes;
    }

    private static void WriteSetup(BinaryWriter writer, Setup setup, int capacity)
    {
        writer.Write(setup.Space.Dimension);
        foreach (Variable variable in setup.Space.Variables)
        {
            WriteDoubles(writer, [variable.Lower, variable.Upper]);
            writer.Write((byte)variable.Kind);
        }

        SequentialOptions options = setup.Options;
        OptimizerOptions optimizer = options as OptimizerOptions ?? new OptimizerOptions();
        foreach (double? optional in (double?[])[setup.Level, options.Nu, options.NoiseVariance, options.RangeOfInterest?.Lower, options.RangeOfInterest?.Upper])
        {
            writer.Write(optional ?? double.NaN);
        }

        WriteDoubles(writer, [options.Quantile, optimizer.UcbQuantile]);
        writer.Write(options.Seed);
        writer.Write(options.Candidates);
        writer.Write(options.InitialPoints ?? -1);
        writer.Write(capacity);
        writer.Write([(byte)options.Strategy, (byte)options.Search, (byte)options.Backend, (byte)options.QpSolver, (byte)optimizer.Criterion]);
        writer.Write(optimizer.Maximize);
    }

    private static void WriteMemory(BinaryWriter writer, ModelMemory memory, int count)
    {
        writer.Write(memory.Steps);
        writer.Write(memory.Ranges.Round);
        writer.Write(memory.Ranges.Choice);
        writer.Write(memory.NoiseSd);
        WriteDoubles(writer, memory.Smoothed.AsSpan(0, count));
        foreach (WarmStart start in memory.AllStarts())
        {
            writer.Write(start.IsSet);
            WriteDoubles(writer, start.Theta);
            WriteDoubles(writer, start.InverseHessian);
            foreach (sbyte side in start.Sides.AsSpan(0, count))
            {
                writer.Write(side);
            }
        }
    }

    private static void WriteDoubles(BinaryWriter writer, ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            writer.Write(value);
        }
    }
}
