using System.Buffers.Binary;
using System.IO.Hashing;
using ReGP.Numerics;
using ReGP.Sequential;
using ReGP.State;

namespace ReGP.Persistence;

/// <summary>The header and the checksum around a snapshot of any version, as in docs/formats.md. No field is trusted: a checksum catches accidents only.</summary>
internal static class Snapshot
{
    public const int Version = 3;

    /// <summary>The magic, the version and the total length; and the checksum.</summary>
    public const int HeaderBytes = 16, TrailerBytes = 4;

    private static ReadOnlySpan<byte> Magic => "ReGPsnap"u8;

    public static byte[] Write(Run run) => Write(TaggedSnapshot.SectionsOf(run));

    public static byte[] Write(IEnumerable<Section> sections) => Seal(StateWriter.Capture(writer =>
    {
        writer.Write(Magic);
        writer.Write(Version);
        writer.Write(0);
        foreach (Section section in sections)
        {
            section.Write(writer);
        }

        writer.Write(0);
    }));

    /// <summary>Fills in the total length and the closing checksum.</summary>
    public static byte[] Seal(byte[] bytes)
    {
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(HeaderBytes - sizeof(int)), bytes.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^TrailerBytes..), Crc32.HashToUInt32(bytes.AsSpan(..^TrailerBytes)));
        return bytes;
    }

    public static Run Read(ReadOnlySpan<byte> bytes, TimeProvider clock, Func<ReadOnlySpan<double>, bool>? admits)
    {
        try
        {
            var header = new StateReader(bytes);
            Check.That(header.Take(Magic.Length).SequenceEqual(Magic), null, $"It does not start as a snapshot does.");
            int version = header.Int32();
            int length = header.Int32();
            Check.That(version is >= 1 and <= Version, null, $"It has format version {version}, and this release reads versions 1 to {Version}.");
            Check.That(length == bytes.Length && length >= HeaderBytes + TrailerBytes, null, $"It is truncated or padded: it has {bytes.Length} bytes, and its header says {length}.");
            uint checksum = BinaryPrimitives.ReadUInt32LittleEndian(bytes[^TrailerBytes..]);
            Check.That(checksum == Crc32.HashToUInt32(bytes[..^TrailerBytes]), null, $"It is corrupt: its checksum does not match.");
            ReadOnlySpan<byte> body = bytes[HeaderBytes..^TrailerBytes];
            return version == Version ? TaggedSnapshot.Read(new Sections(body), clock, admits) : PositionalSnapshot.Read(body, version, clock, admits);
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"This is not a valid ReGP snapshot: {Check.Cause(error)}", error);
        }
    }
}
