using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace ReGP.Numerics;

/// <summary>Finds a point's place by a hash of its exact coordinates, which is so long that no two points share one.</summary>
internal sealed class PointIndex(int capacity)
{
    private readonly Dictionary<UInt128, int> _places = new(capacity);

    /// <summary>False if it has the point already, which keeps its first place.</summary>
    public bool Add(ReadOnlySpan<double> point, int place) => _places.TryAdd(KeyOf(point), place);

    public int? Find(ReadOnlySpan<double> point) => _places.TryGetValue(KeyOf(point), out int place) ? place : null;

    /// <summary>Both zeros are one number, and so are all NaNs.</summary>
    private static UInt128 KeyOf(ReadOnlySpan<double> point)
    {
        Span<double> plain = stackalloc double[point.Length];
        for (int j = 0; j < point.Length; j++)
        {
            plain[j] = double.IsNaN(point[j]) ? double.NaN : point[j] == 0 ? 0 : point[j];
        }

        return XxHash128.HashToUInt128(MemoryMarshal.AsBytes(plain));
    }
}
