using ReGP.Covariance;
using ReGP.LinearAlgebra;
using ReGP.Numerics;

namespace ReGP.Modeling;

/// <summary>The part of some observations that their sites' means leave out.</summary>
/// <param name="Surplus">The observations beyond one a site.</param>
/// <param name="Scatter">The root of the sum of their squared distances from those means.</param>
/// <param name="LogWeights">The sum over the sites of the logarithm of their replicates.</param>
internal readonly record struct Replicates(double Surplus, double Scatter, double LogWeights)
{
    /// <summary>What they add to an nll, under a noise whose deviation is given in some unit.</summary>
    public double Nll(double noiseSd, double unit = 1) =>
        Surplus == 0 ? 0 : (0.5 * (LogWeights + Math.Pow(Scatter / unit / noiseSd, 2))) + (Surplus * (Math.Log(noiseSd) + Normal.LogSqrtTwoPi));
}

/// <summary>The sites of one fit, ordered so that every relaxation range tried on them relaxes a tail.</summary>
internal sealed class TrainingSet(Engine engine, int capacity, int dimension)
{
    private readonly double[] _values = new double[capacity];
    private readonly double[] _noiseShares = new double[capacity];
    private readonly double[] _scatters = new double[capacity];
    private readonly int[] _replicates = new int[capacity];
    private readonly int[] _sites = new int[capacity];

    public PointSet Points { get; } = new(engine, capacity, dimension);

    public int Count => Points.Count;

    public Span<double> Values => _values.AsSpan(0, Count);

    /// <summary>The share of a typical observation's noise variance that each row has: one over its replicates, unless they came with variances.</summary>
    public ReadOnlySpan<double> NoiseShares => _noiseShares.AsSpan(0, Count);

    /// <summary>The site of each row: the name under which a warm start remembers it.</summary>
    public ReadOnlySpan<int> SiteOf => _sites.AsSpan(0, Count);

    public void Load(Sites sites, ReadOnlySpan<int> order)
    {
        ReadOnlySpan<double> values = sites.Values();
        double typicalVariance = sites.TypicalVariance();
        Points.Count = 0;
        order.CopyTo(_sites);
        foreach (int site in order)
        {
            _values[Count] = values[site];
            _noiseShares[Count] = sites.NoiseShare(site, output: 0, typicalVariance);
            _replicates[Count] = double.IsNaN(sites.Variance(site)) ? sites.Weight(site) : 0;
            _scatters[Count] = sites.Scatter(site);
            Points.Add(sites.Point(site));
        }
    }

    /// <summary>What the replicates of the first rows say of the noise or, if those have none, what all the others' say. Those with variances of their own say nothing.</summary>
    public Replicates ReplicatesOf(int rows)
    {
        Replicates pooled = default;
        for (int i = 0; i < rows; i++)
        {
            double count = _replicates[i];
            pooled = count > 1 ? new(pooled.Surplus + count - 1, double.Hypot(pooled.Scatter, _scatters[i]), pooled.LogWeights + Math.Log(count)) : pooled;
        }

        return pooled.Surplus == 0 && rows < Count ? ReplicatesOf(Count) : pooled;
    }
}
