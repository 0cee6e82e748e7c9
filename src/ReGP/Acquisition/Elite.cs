namespace ReGP.Acquisition;

/// <summary>The best few candidates seen, best first, each with the size of the step that found it.</summary>
internal sealed class Elite(int capacity, int dimension)
{
    private readonly double[] _points = new double[capacity * dimension];
    private readonly double[] _values = new double[capacity];
    private readonly double[] _steps = new double[capacity];
    private int _size;

    public int Count { get; private set; }

    /// <summary>What a candidate must exceed to get in.</summary>
    public double Bar => Count == _size ? _values[Count - 1] : double.NegativeInfinity;

    public ReadOnlySpan<double> Point(int rank) => _points.AsSpan(rank * dimension, dimension);

    public double Value(int rank) => _values[rank];

    public double Step(int rank) => _steps[rank];

    /// <summary>Starts again, with room for some.</summary>
    public void Clear(int size)
    {
        _size = size;
        Count = 0;
    }

    /// <summary>Takes a candidate that exceeds the <see cref="Bar"/>, unless it has it already.</summary>
    public void Add(ReadOnlySpan<double> point, double value, double step)
    {
        int rank = Count;
        while (rank > 0 && value > _values[rank - 1])
        {
            rank--;
        }

        if (rank > 0 && point.SequenceEqual(Point(rank - 1)))
        {
            return;
        }

        Count = Math.Min(Count + 1, _size);
        int moved = Count - 1 - rank;
        Array.Copy(_points, rank * dimension, _points, (rank + 1) * dimension, moved * dimension);
        Array.Copy(_values, rank, _values, rank + 1, moved);
        Array.Copy(_steps, rank, _steps, rank + 1, moved);
        point.CopyTo(_points.AsSpan(rank * dimension));
        _values[rank] = value;
        _steps[rank] = step;
    }
}
