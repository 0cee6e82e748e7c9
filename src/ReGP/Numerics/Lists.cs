namespace ReGP.Numerics;

/// <summary>Lists that lie in a buffer of their owner's.</summary>
internal static class Lists
{
    /// <summary>Moves the items after one up, each of which may be several elements wide. The last is left as it was.</summary>
    public static void RemoveAt<T>(Span<T> list, int index, int width = 1) => list[((index + 1) * width)..].CopyTo(list[(index * width)..]);
}
