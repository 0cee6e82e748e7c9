using System.Text;
using ReGP.Numerics;

namespace ReGP.State;

/// <summary>One tagged part of a snapshot.</summary>
/// <param name="Tag">Its name, in ASCII.</param>
/// <param name="IsNeeded">Whether a reader that does not know the tag must refuse the snapshot. If not, the run can do without it.</param>
/// <param name="Content">Its fields.</param>
internal sealed record Section(string Tag, bool IsNeeded, byte[] Content)
{
    public static Section Read(ref StateReader reader)
    {
        ReadOnlySpan<byte> tag = reader.Take(reader.Byte());
        Check.That(!tag.IsEmpty && !tag.ContainsAnyExceptInRange((byte)'!', (byte)'~'), null, $"It has a section whose tag is not a name.");
        bool isNeeded = reader.Flag();
        return new Section(Encoding.ASCII.GetString(tag), isNeeded, reader.Take(reader.Count(0, int.MaxValue, "length of a section")).ToArray());
    }

    public void Write(StateWriter writer)
    {
        writer.Write((byte)Tag.Length);
        writer.Write(Encoding.ASCII.GetBytes(Tag));
        writer.Write(IsNeeded);
        writer.Write(Content.Length);
        writer.Write(Content);
    }
}
