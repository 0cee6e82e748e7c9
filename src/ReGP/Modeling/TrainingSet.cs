using ReGP.Covariance;
using ReGP.LinearAlgebra;

namespace ReGP.Modeling;

/// <summary>The sites of one fit, ordered so that every relaxation range tried on them relaxes a tail.</summary>
internal sealed class TrainingSet(Engine engine, int capacity, int dimension)
{
    private readonly double[] _values = new double[capacity];
    private readonly int[] _sites = new int[capacity];

    public PointSet Points { get; } = new(engine, capacity, dimension);

    public int Count => Points.Count;

    public Span<double> Values => _values.AsSpan(0, Count);

    /// <summary>The site of each row: the name under which a warm start remembers it.</summary>
    public ReadOnlySpan<int> SiteOf => _sites.AsSpan(0, Count);

    public void Load(Sites sites, ReadOnlySpan<int> order) => Load(sites, sites.Values(), order);

    /// <summary>Loads some sites, with values that stand in for their own.</summary>
    public void Load(Sites sites, ReadOnlySpan<double> values, ReadOnlySpan<int> order)
    {
        Points.Count = 0;
        order.CopyTo(_sites);
        foreach (int site in order)
        {
            _values[Count] = values[site];
            Points.Add(sites.Point(site));
        }
    }
}
