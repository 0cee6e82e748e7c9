using ReGP.Numerics;
using ReGP.Space;
using ReGP.State;

namespace ReGP.Observations;

/// <summary>Points in the order in which they came, both in the user's coordinates and in the unit box.</summary>
internal sealed class PointList(SearchSpace space)
{
    private double[] _points = [];
    private double[] _units = [];
    private Source[] _sources = [];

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

    public void Grow(int capacity)
    {
        Array.Resize(ref _points, capacity * space.Dimension);
        Array.Resize(ref _units, capacity * space.FreeDimension);
        Array.Resize(ref _sources, capacity);
    }

    public void Add(ReadOnlySpan<double> point, Source source = Source.User)
    {
        _sources[Count] = source;
        point.CopyTo(_points.AsSpan(Count * space.Dimension));
        space.ToUnit(point, _units.AsSpan(Count * space.FreeDimension));
        Count++;
    }

    public void RemoveAt(int index)
    {
        Lists.RemoveAt(_points.AsSpan(0, Points.Length), index, space.Dimension);
        Lists.RemoveAt(_units.AsSpan(0, Units.Length), index, space.FreeDimension);
        Lists.RemoveAt(Sources, index);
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
