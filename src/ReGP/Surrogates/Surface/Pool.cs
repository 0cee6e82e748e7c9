using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.State;

namespace ReGP.Surrogates.Surface;

/// <summary>
/// The rows of a response surface, the oldest first: each is a point, with a <see cref="Reading"/> of each output. Their number is fixed.
/// What they know still grows without end, since the more they know, the more often each new point is measured.
/// </summary>
/// <param name="capacity">The most rows.</param>
/// <param name="outputs">The readings of a row.</param>
/// <param name="frame">The region. It decides which row leaves.</param>
internal sealed class Pool(int capacity, int outputs, Frame frame) : ICache
{
    private readonly int _dimension = frame.Centre.Length;

    // Each has room for one more, which waits there while the row to leave is chosen.
    private readonly double[] _points = new double[(capacity + 1) * frame.Centre.Length];
    private readonly Reading[] _readings = new Reading[(capacity + 1) * outputs];
    private readonly Row[] _rows = new Row[capacity + 1];

    public int Capacity => capacity;

    public int Count { get; private set; }

    /// <summary>The values that it has of the region, over its capacity. It grows while the region rests, and falls when that moves or shrinks.</summary>
    public double Depth
    {
        get
        {
            double values = 0;
            for (int row = 0; row < Count; row++)
            {
                values += Relevance(_rows[row].Radius) * ValuesOf(row);
            }

            return values / capacity;
        }
    }

    /// <summary>A row's weight at a distance from the centre, in radii: one within the region and just beyond it, and then Tukey's biweight.</summary>
    public static double Relevance(double radius)
    {
        double beyond = Math.Clamp((radius - NoiseTuning.FullRelevance) / (NoiseTuning.NoRelevance - NoiseTuning.FullRelevance), 0, 1);
        return (1 - (beyond * beyond)) * (1 - (beyond * beyond));
    }

    public ReadOnlySpan<double> Point(int row) => _points.AsSpan(row * _dimension, _dimension);

    public Span<Reading> Readings(int row) => _readings.AsSpan(row * outputs, outputs);

    /// <summary>Its distance from the centre, in radii.</summary>
    public double Radius(int row) => _rows[row].Radius;

    /// <summary>The times that a row is still to be measured. One that failed is not, but is worth as much, since it may mark an edge.</summary>
    public ref int Owed(int row) => ref _rows[row].Owed;

    public void Clear() => Count = 0;

    /// <summary>The row of a point, or -1.</summary>
    public int Find(ReadOnlySpan<double> point) => Geometry.IndexOf(_points, Count, point);

    /// <summary>Adds a row that has no values yet, and returns it. <see cref="Trim"/> must follow.</summary>
    /// <param name="point">In the unit box.</param>
    /// <param name="birth">The results that the run had before it.</param>
    public int Add(ReadOnlySpan<double> point, long birth)
    {
        point.CopyTo(_points.AsSpan(Count * _dimension));
        Readings(Count).Fill(Reading.None);
        _rows[Count] = new Row { Birth = birth, Radius = frame.RadiusOf(point) };
        return Count++;
    }

    /// <summary>If there are too many rows, drops the one that knows least of the region. The newest counts twice as much as the oldest.</summary>
    public void Trim()
    {
        if (Count <= capacity)
        {
            return;
        }

        int chosen = 0;
        double least = double.PositiveInfinity;
        for (int row = 0; row < Count && least > 0; row++)
        {
            double worth = Relevance(_rows[row].Radius) * (ValuesOf(row) + _rows[row].Owed) * (Count + row);
            (least, chosen) = worth < least ? (worth, row) : (least, chosen);
        }

        RemoveAt(chosen);
    }

    /// <summary>Drops the rows that were born before the run had so many results.</summary>
    public void Expire(long results)
    {
        while (Count > 0 && _rows[0].Birth < results)
        {
            RemoveAt(0);
        }
    }

    /// <summary>Follows a change of the frame.</summary>
    public void Relocate()
    {
        for (int row = 0; row < Count; row++)
        {
            _rows[row].Radius = frame.RadiusOf(Point(row));
        }
    }

    /// <summary>It writes every row, in use or not, since a cache has a fixed length.</summary>
    public void Save(StateWriter writer)
    {
        writer.Write(Count);
        for (int row = 0; row < capacity; row++)
        {
            writer.Write(row < Count ? _rows[row].Birth : 0);
            writer.Write(row < Count ? _rows[row].Owed : 0);
            writer.WriteDoubles(row < Count ? Point(row) : new double[_dimension]);
            foreach (Reading reading in Readings(row))
            {
                (row < Count ? reading : default).Write(writer);
            }
        }
    }

    /// <summary>The frame must have been restored.</summary>
    public void Restore(ref StateReader reader)
    {
        Count = reader.Count(0, capacity, "number of pooled rows");
        for (int row = 0; row < capacity; row++)
        {
            _rows[row] = new Row { Birth = reader.Int64(), Owed = reader.Count(0, int.MaxValue, "number of replicates") };
            reader.FillParameters(_points.AsSpan(row * _dimension, _dimension), Limits.LargestValue);
            foreach (ref Reading reading in Readings(row))
            {
                reading = Reading.Read(ref reader);
            }
        }

        Relocate();
    }

    /// <summary>A failure counts as one.</summary>
    private double ValuesOf(int row) => Math.Max(1, _readings[row * outputs].Count);

    private void RemoveAt(int row)
    {
        Lists.RemoveAt(_points.AsSpan(0, Count * _dimension), row, _dimension);
        Lists.RemoveAt(_readings.AsSpan(0, Count * outputs), row, outputs);
        Lists.RemoveAt(_rows.AsSpan(0, Count--), row);
    }

    private struct Row
    {
        public long Birth;
        public int Owed;
        public double Radius;
    }
}
