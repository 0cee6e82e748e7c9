using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ReGP.Numerics;

/// <summary>Some slots for points, stored with one point to a lane, for scans of them all. Its sums have the same order on every CPU.</summary>
internal sealed class PointColumns
{
    /// <summary>Each coordinate of a slot that holds no point. Its square is finite in any metric.</summary>
    public const double FarAway = 1e100;

    private const int Lanes = 4;

    private readonly int _dimension;

    // All the coordinates of four points, and then those of the next four.
    private readonly Vector256<double>[] _blocks;
    private readonly Vector256<double>[] _squares;
    private readonly Vector256<double>[] _offsets;

    public PointColumns(int capacity, int dimension)
    {
        _dimension = dimension;
        _squares = new Vector256<double>[BlocksOf(capacity)];
        _blocks = new Vector256<double>[_squares.Length * dimension];
        _offsets = new Vector256<double>[dimension];
    }

    /// <summary>The slots that have ever been written come before this one.</summary>
    public int Count { get; private set; }

    private Span<double> Squares => MemoryMarshal.Cast<Vector256<double>, double>(_squares.AsSpan())[..Count];

    /// <summary>Writes a slot, which is at most the <see cref="Count"/>.</summary>
    public void Set(int slot, ReadOnlySpan<double> point)
    {
        Span<Vector256<double>> block = Block(slot / Lanes);
        if (slot == Count && Count++ % Lanes == 0)
        {
            block.Fill(Vector256.Create(FarAway));
        }

        Span<double> entries = MemoryMarshal.Cast<Vector256<double>, double>(block);
        for (int j = 0; j < point.Length; j++)
        {
            entries[(j * Lanes) + (slot % Lanes)] = point[j];
        }
    }

    /// <summary>Reads a slot.</summary>
    public void Get(int slot, Span<double> point)
    {
        Span<double> entries = MemoryMarshal.Cast<Vector256<double>, double>(Block(slot / Lanes));
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = entries[(j * Lanes) + (slot % Lanes)];
        }
    }

    /// <summary>|x - point|^2 for each slot. They are valid until the next scan.</summary>
    public ReadOnlySpan<double> SquaredDistances(ReadOnlySpan<double> point)
    {
        _ = Scan(point);
        return Squares;
    }

    /// <summary>The same for |L (x - point)|^2.</summary>
    public ReadOnlySpan<double> SquaredDistances(Triangle metric, ReadOnlySpan<double> point)
    {
        for (int index = 0; index < BlocksOf(Count); index++)
        {
            Span<Vector256<double>> block = Block(index);
            for (int j = 0; j < block.Length; j++)
            {
                _offsets[j] = block[j] - Vector256.Create(point[j]);
            }

            _squares[index] = metric.SquaredLengths(_offsets);
        }

        return Squares;
    }

    /// <summary>The squared distance to the nearest point; at least 1e200 if there is none.</summary>
    public double Clearance(ReadOnlySpan<double> point)
    {
        Vector256<double> least = Scan(point);
        return double.MinNative(double.MinNative(least[0], least[1]), double.MinNative(least[2], least[3]));
    }

    /// <summary>The same, with the first slot that is so near. There must be a slot.</summary>
    public double Nearest(ReadOnlySpan<double> point, out int slot)
    {
        double least = Clearance(point);
        for (slot = 0; slot < Count - 1 && Squares[slot] > least; slot++)
        {
        }

        return least;
    }

    /// <summary>The first slot that holds the <see cref="Geometry.SamePoint"/>, or -1.</summary>
    public int IndexOf(ReadOnlySpan<double> point)
    {
        for (int index = 0; index < BlocksOf(Count); index++)
        {
            Span<Vector256<double>> block = Block(index);
            uint matches = uint.MaxValue;
            for (int j = 0; j < block.Length && matches != 0; j++)
            {
                Vector256<double> gaps = Vector256.Abs(block[j] - Vector256.Create(point[j]));
                matches &= Vector256.LessThanOrEqual(gaps, Vector256.Create(Geometry.SamePoint)).ExtractMostSignificantBits();
            }

            if (matches != 0)
            {
                return (index * Lanes) + (int)uint.TrailingZeroCount(matches);
            }
        }

        return -1;
    }

    private static int BlocksOf(int slots) => (slots + Lanes - 1) / Lanes;

    private Span<Vector256<double>> Block(int index) => _blocks.AsSpan(index * _dimension, _dimension);

    /// <summary>Writes the squared distances, and returns the least in each lane.</summary>
    private Vector256<double> Scan(ReadOnlySpan<double> point)
    {
        Vector256<double> least = Vector256.Create(double.PositiveInfinity);
        Span<Vector256<double>> squares = _squares.AsSpan(0, BlocksOf(Count));
        for (int index = 0; index < squares.Length; index++)
        {
            ReadOnlySpan<Vector256<double>> block = _blocks.AsSpan(index * point.Length, point.Length);
            Vector256<double> sum = default;
            for (int j = 0; j < point.Length; j++)
            {
                Vector256<double> offset = block[j] - Vector256.Create(point[j]);
                sum += offset * offset;
            }

            squares[index] = sum;
            least = Vector256.MinNative(least, sum);
        }

        return least;
    }
}
