using ReGP.Numerics;
using ReGP.Space;
using ReGP.State;

namespace ReGP.Observations;

/// <summary>Points in the order in which they came, both in the user's coordinates and in the unit box.</summary>
internal sealed class PointList(SearchSpace space, int capacity)
{
    private readonly double[] _points = new double[capacity * space.Dimension];
    private readonly double[] _units = new double[capacity * space.FreeDimension];
    private readonly Source[] _sources = new Source[capacity];

    public int Count { get; private set; }

    /// <summary>In the user's coordinates, one after another.</summary>
    public ReadOnlySpan<double> Points => _points.AsSpan(0, Count * space.Dimension);

    /// <summary>In the unit box, one after another.</summary>
    public ReadOnlySpan<double> Units => _units.AsSpan(0, Count * space.FreeDimension);

    /// <summary>Who chose each.</summary>
    public Span<Source> Sources => _sources.AsSpan(0, Count);

    public ReadOnlySpan<double> Point(int index) => Points.Slice(index * space.Dimension, space.Dimension);

    public ReadOnlySpan<double> Unit(int index) => Units.Slice(index * space.FreeDimension, space.FreeDimension);

    public bool Holds(ReadOnlySpan<double> unit) => Geometry.IndexOf(_units, Count, unit) >= 0;

    public void Add(ReadOnlySpan<double> point, Source source = Source.User)
    {
        _sources[Count] = source;
        point.CopyTo(_points.AsSpan(Count * space.Dimension));
        space.ToUnit(point, _units.AsSpan(Count * space.FreeDimension));
        Count++;
    }

    public void RemoveAt(int index)
    {
        Points[((index + 1) * space.Dimension)..].CopyTo(_points.AsSpan(index * space.Dimension));
        Units[((index + 1) * space.FreeDimension)..].CopyTo(_units.AsSpan(index * space.FreeDimension));
        Sources[(index + 1)..].CopyTo(_sources.AsSpan(index));
        Count--;
    }

    public void SaveSources(StateWriter writer)
    {
        foreach (Source source in Sources)
        {
            writer.Write((byte)source);
        }
    }

    public void RestoreSources(ref StateReader reader)
    {
        foreach (ref Source source in Sources)
        {
            source = (Source)reader.Byte();
            Check.Defined(source, "The source of a point");
        }
    }
}
