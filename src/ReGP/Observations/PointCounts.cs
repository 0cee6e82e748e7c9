using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace ReGP.Observations;

/// <summary>A bag of points, known only by a hash of their exact coordinates, so that a look-up does not grow with their number.</summary>
internal sealed class PointCounts
{
    private readonly Dictionary<ulong, int> _counts = [];

    /// <summary>Up to this many points, nothing allocates.</summary>
    public void Grow(int capacity) => _counts.EnsureCapacity(capacity);

    public bool Holds(ReadOnlySpan<double> point) => _counts.Count > 0 && _counts.ContainsKey(KeyOf(point));

    public void Add(ReadOnlySpan<double> point) => CollectionsMarshal.GetValueRefOrAddDefault(_counts, KeyOf(point), out _)++;

    public void Remove(ReadOnlySpan<double> point)
    {
        ulong key = KeyOf(point);
        if (--_counts[key] == 0)
        {
            _ = _counts.Remove(key);
        }
    }

    private static ulong KeyOf(ReadOnlySpan<double> point) => XxHash64.HashToUInt64(MemoryMarshal.AsBytes(point));
}
