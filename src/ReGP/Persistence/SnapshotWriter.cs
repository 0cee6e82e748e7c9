using System.Buffers.Binary;
using System.IO.Hashing;
using ReGP.Observations;
using ReGP.Sequential;
using ReGP.State;

namespace ReGP.Persistence;

/// <summary>Writes the snapshot format of docs/formats.md. <see cref="SnapshotReader"/> mirrors it.</summary>
internal static class SnapshotWriter
{
    public const int Version = 2;

    /// <summary>The magic, the version and the total length.</summary>
    public const int HeaderBytes = 16;

    public static ReadOnlySpan<byte> Magic => "ReGPsnap"u8;

    public static byte[] Write(Run run)
    {
        using var writer = new StateWriter();
        writer.Write(Magic);
        writer.Write(Version);
        writer.Write(0);
        WriteSetup(writer, run.Setup, run.History.Capacity);

        writer.Write(run.History.Told.Count);
        writer.Write(run.History.Pending.Count);
        writer.WriteDoubles(run.History.Told.Points);
        writer.WriteDoubles(run.History.Outputs);
        writer.WriteDoubles(run.History.Pending.Points);
        writer.Write([.. Enumerable.Range(0, run.History.Told.Count).Select(i => (byte)(run.History.SiteOf(i) == History.Retired ? 1 : 0))]);
        writer.Write(run.Rng.State);
        run.Workspace.Save(writer);
        writer.Write(0);
        return Seal(writer.ToArray());
    }

    /// <summary>Fills in the total length and the closing checksum.</summary>
    public static byte[] Seal(byte[] bytes)
    {
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(HeaderBytes - 4), bytes.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^4..), Crc32.HashToUInt32(bytes.AsSpan(..^4)));
        return bytes;
    }

    private static void WriteSetup(StateWriter writer, Setup setup, int capacity)
    {
        writer.Write(setup.Space.Dimension);
        foreach (Variable variable in setup.Space.Variables)
        {
            writer.WriteDoubles(variable.Lower, variable.Upper);
            writer.Write((byte)variable.Kind);
            if (variable.Kind == VariableKind.Stepped)
            {
                writer.Write(variable.Step);
            }
            else if (variable.Kind == VariableKind.Listed)
            {
                writer.Write(variable.Values.Length);
                writer.WriteDoubles(variable.Values);
            }
        }

        SequentialOptions options = setup.Options;
        OptimizerOptions optimizer = options as OptimizerOptions ?? new OptimizerOptions();
        writer.WriteOptional(setup.Goal.Level);
        writer.WriteOptional(options.Nu);
        writer.WriteOptional(options.NoiseVariance);
        writer.WriteOptional(options.RangeOfInterest?.Lower);
        writer.WriteOptional(options.RangeOfInterest?.Upper);
        writer.WriteDoubles(options.Quantile, optimizer.UcbQuantile);
        writer.Write(options.Seed);
        writer.Write(options.Candidates);
        writer.Write(options.InitialPoints ?? -1);
        writer.Write(capacity);
        writer.Write([(byte)options.Strategy, (byte)options.Search, (byte)options.Backend, (byte)options.QpSolver, (byte)optimizer.Criterion]);
        writer.Write(optimizer.Maximize);
        writer.Write(optimizer.Budget ?? -1);
        writer.Write((byte)options.Forgetting);
        WriteConstraints(writer, options, optimizer);
    }

    private static void WriteConstraints(StateWriter writer, SequentialOptions options, OptimizerOptions optimizer)
    {
        writer.Write(optimizer.Objectives.Count);
        writer.Write([.. optimizer.Objectives.Select(direction => (byte)direction)]);
        WriteRanges(writer, optimizer.Constraints);
        WriteRanges(writer, options.DataBounds);
        writer.Write(options.LinearConstraints.Count);
        foreach (LinearConstraint constraint in options.LinearConstraints)
        {
            writer.WriteDoubles(constraint.Coefficients);
            writer.WriteDoubles(constraint.Range.Lower, constraint.Range.Upper);
        }

        writer.Write(options.Admits is not null);
    }

    private static void WriteRanges(StateWriter writer, IReadOnlyList<Interval> ranges)
    {
        writer.Write(ranges.Count);
        foreach (Interval range in ranges)
        {
            writer.WriteDoubles(range.Lower, range.Upper);
        }
    }
}
