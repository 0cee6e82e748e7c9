using ReGP.Numerics;

namespace ReGP.Acquisition;

/// <summary>Where the <see cref="Maximizer"/> looks, and how hard: the points of the box with |Map (x - Centre)| at most a radius.</summary>
internal abstract class SearchRegion(int dimension)
{
    public double[] Centre { get; } = new double[dimension];

    public Triangle Map { get; } = new(dimension);

    public Triangle InverseMap { get; } = new(dimension);

    public double Radius { get; set; } = double.PositiveInfinity;

    /// <summary>How far from every site a suggestion must lie.</summary>
    public double Grain { get; set; }

    /// <summary>The deviations that a solver keeps from each limit.</summary>
    public double Caution { get; set; }

    /// <summary>The batches of candidates that are drawn afresh.</summary>
    public int Batches { get; protected set; }

    /// <summary>The batches that are then bred from the best so far.</summary>
    public int Generations { get; protected set; }

    /// <summary>The point around which it starts. Empty if it starts all over the box.</summary>
    public abstract ReadOnlySpan<double> Origin { get; }

    /// <summary>Writes a candidate, and returns the size of the step that found it.</summary>
    /// <param name="index">Its number in this search, from 0.</param>
    /// <param name="parents">What to breed it from. Null to draw it afresh.</param>
    /// <param name="rng">The source of the draws.</param>
    /// <param name="point">Receives it.</param>
    public abstract double Draw(int index, Elite? parents, Rng rng, Span<double> point);

    /// <summary>Gets ready to polish a point. Returns the length, under the map, over which an acquisition changes much there.</summary>
    public abstract double ScaleAt(ReadOnlySpan<double> point);

    /// <summary>A point's distance from the centre, under the map.</summary>
    public double DistanceOf(ReadOnlySpan<double> point) => Map.Distance(point, Centre);
}
