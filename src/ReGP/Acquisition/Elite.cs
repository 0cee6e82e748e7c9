namespace ReGP.Acquisition;

/// <summary>The best few points seen, best first, each with the size of the step that found it.</summary>
internal sealed class Elite(int dimension)
{
    private const int Size = 6;

    private readonly double[] _points = new double[Size * dimension], _values = new double[Size], _steps = new double[Size];

    public int Count { get; private set; }

    public double BestValue => Count > 0 ? _values[0] : double.NegativeInfinity;

    /// <summary>What a point must exceed to get in.</summary>
    public double Bar => Count == Size ? _values[^1] : double.NegativeInfinity;

    public ReadOnlySpan<double> Point(int rank) => _points.AsSpan(rank * dimension, dimension);

    public double Step(int rank) => _steps[rank];

    public void Clear() => Count = 0;

    public void Offer(ReadOnlySpan<double> point, double value, double step, IDomain domain)
    {
        int rank = Count;
        while (rank > 0 && value > _values[rank - 1])
        {
            rank--;
        }

        if (rank == Size || double.IsNaN(value) || (rank > 0 && point.SequenceEqual(Point(rank - 1))) || !domain.Admits(point))
        {
            return;
        }

        Count = Math.Min(Count + 1, Size);
        int moved = Count - 1 - rank;
        Array.Copy(_points, rank * dimension, _points, (rank + 1) * dimension, moved * dimension);
        Array.Copy(_values, rank, _values, rank + 1, moved);
        Array.Copy(_steps, rank, _steps, rank + 1, moved);
        point.CopyTo(_points.AsSpan(rank * dimension));
        (_values[rank], _steps[rank]) = (value, step);
    }
}
