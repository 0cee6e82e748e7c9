using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Selection;

namespace ReGP.Sequential;

/// <summary>The paper's three ways to place the validation threshold, and so the range of interest.</summary>
internal sealed class InterestHeuristics(Setup setup, Sites sites, int capacity)
{
    /// <summary>The range of interest spans at least this many noise deviations. A narrower one would relax the noise itself.</summary>
    private const double NoiseWidths = 5;

    private readonly double[] _keys = new double[capacity];
    private readonly int[] _order = new int[capacity];
    private readonly VoronoiWeights? _voronoi =
        setup.Strategy == Strategy.Spatial ? new(capacity, setup.Space.FreeDimension, new Rng((ulong)setup.Options.Seed, stream: 2)) : null;

    /// <summary>The sorted keys of the first usable values, at most a given number, in a buffer.</summary>
    public static Span<double> InitialKeys(Setup setup, Sites sites, int most, double worstUsable, Span<double> buffer)
    {
        int count = 0;
        for (int site = 0; site < sites.Count && count < most; site++)
        {
            buffer[count] = setup.Key(sites.Values[site]);
            count += buffer[count] <= worstUsable ? 1 : 0;
        }

        Sample.Sort(buffer[..count]);
        return buffer[..count];
    }

    /// <summary>The range of interest, given the sorted <see cref="Setup.Key"/> of every usable value.</summary>
    public Interval Choose(ReadOnlySpan<double> sortedKeys, ModelMemory memory)
    {
        if (setup.Options.RangeOfInterest is Interval chosen)
        {
            return setup.Orient(chosen);
        }

        double threshold = NestedRanges.Threshold(sortedKeys, setup.Options.Quantile);
        if (setup.Strategy == Strategy.Constant)
        {
            double initial = Sample.Quantile(InitialKeys(setup, sites, Math.Max(2, setup.InitialPoints), sortedKeys[^1], _keys), setup.Options.Quantile);
            threshold = initial > sortedKeys[0] ? initial : threshold;
        }
        else if (_voronoi is not null)
        {
            threshold = Math.Max(threshold, Math.Min(SpatialQuantile(_voronoi.Count(sites), memory), sortedKeys[^1]));
        }

        threshold = Math.Max(threshold, sortedKeys[0] + (NoiseWidths * memory.NoiseSd));
        return setup.Level is double level
            ? new Interval(Math.Min(level - threshold, Math.BitDecrement(level)), Math.Max(level + threshold, Math.BitIncrement(level)))
            : new Interval(double.NegativeInfinity, threshold);
    }

    /// <summary>The quantile over the box of the nearest site's value or, with noise, of the last model's mean there.</summary>
    private double SpatialQuantile(ReadOnlySpan<int> weights, ModelMemory memory)
    {
        for (int site = 0; site < sites.Count; site++)
        {
            _keys[site] = setup.Key(double.IsNaN(memory.Smoothed[site]) ? sites.Values[site] : memory.Smoothed[site]);
            _order[site] = site;
        }

        Sample.Sort(_keys.AsSpan(0, sites.Count), _order);
        int rank = 0;
        for (int covered = weights[_order[0]]; covered < setup.Options.Quantile * VoronoiWeights.SampleSize; covered += weights[_order[rank]])
        {
            rank++;
        }

        return _keys[rank];
    }
}
