using System.Runtime.InteropServices;

namespace ReGP.LinearAlgebra;

/// <summary>Zeroed doubles that start on a cache line. The array is pinned, so they stay on one, and needs no disposal.</summary>
internal readonly struct AlignedBuffer
{
    private const int LineBytes = 64;

    private readonly double[] _array;
    private readonly int _start, _length;

    public AlignedBuffer(int length)
    {
        _array = GC.AllocateArray<double>(length + (LineBytes / sizeof(double)), pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_array, 0) & (LineBytes - 1)) / sizeof(double);
        _length = length;
    }

    public Span<double> Span => _array.AsSpan(_start, _length);

    public ref double GetPinnableReference() => ref _array[_start];
}
