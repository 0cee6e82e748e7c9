using System.Runtime.CompilerServices;
using ReGP.LinearAlgebra;

namespace ReGP.Covariance;

/// <summary>Points stored one coordinate after another, so that a vector holds one coordinate of several points. The coordinates are padded to a whole tile.</summary>
internal sealed class PointSet
{
    private readonly AlignedBuffer _storage;
    private readonly int _height;

    public PointSet(Engine engine, int capacity, int dimension)
    {
        _height = engine.Height;
        Dimension = dimension;
        Stride = engine.Pad(capacity);
        _storage = new AlignedBuffer(Stride * PanelMatrix.Pad(dimension, Tile<Simd128>.Columns));
    }

    public int Dimension { get; }

    public int Stride { get; }

    public int Count { get; set; }

    public int PaddedCount => PanelMatrix.Pad(Count, _height);

    /// <summary>Coordinate j of every point, and of the padding, which is finite but otherwise arbitrary.</summary>
    public Span<double> Coordinate(int j) => _storage.Span.Slice(j * Stride, PaddedCount);

    public ref double GetPinnableReference() => ref _storage.GetPinnableReference();

    /// <summary>Appends a point, multiplied coordinate by coordinate if factors are given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<double> point, ReadOnlySpan<double> factors = default)
    {
        Span<double> storage = _storage.Span;
        int stride = Stride;
        int at = Count++;
        point = point[..Dimension];
        for (int j = 0; j < point.Length; j++, at += stride)
        {
            storage[at] = factors.IsEmpty ? point[j] : point[j] * factors[j];
        }
    }

    public void ClearPadding()
    {
        for (int j = 0; j < Dimension && Count < PaddedCount; j++)
        {
            Coordinate(j)[Count..].Clear();
        }
    }

    public void CopyPoint(int index, Span<double> point)
    {
        for (int j = 0; j < Dimension; j++)
        {
            point[j] = _storage.Span[(j * Stride) + index];
        }
    }

    /// <summary>Becomes the source, multiplied coordinate by coordinate.</summary>
    public void SetScaled(PointSet source, ReadOnlySpan<double> factors)
    {
        Count = source.Count;
        for (int j = 0; j < Dimension; j++)
        {
            Span<double> from = source.Coordinate(j), to = Coordinate(j);
            for (int i = 0; i < to.Length; i++)
            {
                to[i] = from[i] * factors[j];
            }
        }
    }
}
