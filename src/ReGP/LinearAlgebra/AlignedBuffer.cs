using System.Runtime.InteropServices;
using ReGP.Native;

namespace ReGP.LinearAlgebra;

/// <summary>Zeroed doubles that start on a cache line. The array is pinned, so they stay on one, and needs no disposal.</summary>
internal readonly struct AlignedBuffer
{
    private const int LineBytes = 64;

    /// <summary>Up to this many doubles are touched at once, so that no step waits for a page. More may never be needed.</summary>
    private const int MostTouched = 1 << 18;

    private readonly double[] _array;
    private readonly int _start, _length;

    public AlignedBuffer(int length)
    {
        _array = GC.AllocateArray<double>(length + (LineBytes / sizeof(double)), pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_array, 0) & (LineBytes - 1)) / sizeof(double);
        _length = length;
        Span[..Math.Min(length, MostTouched)].Clear();
    }

    public Span<double> Span => _array.AsSpan(_start, _length);

    public ref double GetPinnableReference() => ref _array[_start];

    /// <summary>Gives its pages back to the system, which zeroes any that is used again.</summary>
    public void Release() => Linux.ReleasePages(Marshal.UnsafeAddrOfPinnedArrayElement(_array, _start), (long)_length * sizeof(double));
}
