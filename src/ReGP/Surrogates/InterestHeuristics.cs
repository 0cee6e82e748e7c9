using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Selection;

namespace ReGP.Surrogates;

/// <summary>The paper's three ways to place the validation threshold, and so the range of interest.</summary>
internal sealed class InterestHeuristics(ModelSettings settings, Sites sites, Ranking ranking, WorkBudget budget)
{
    /// <summary>The range of interest spans at least this many noise deviations. A narrower one would relax the noise itself.</summary>
    private const double NoiseWidths = 5;

    private readonly double[] _keys = new double[sites.Capacity];
    private readonly int[] _order = new int[sites.Capacity];
    private readonly VoronoiWeights? _voronoi =
        settings.Strategy == Strategy.Spatial ? new(sites, budget, settings.Dimension, new Rng(settings.Seed, stream: 2)) : null;

    /// <summary>The range of interest, in oriented values, among some sorted keys.</summary>
    public Interval Choose(Strategy strategy, ReadOnlySpan<double> keys, ModelMemory memory)
    {
        Goal goal = ranking.Goal;
        if (goal.RangeOfInterest is Interval chosen)
        {
            return goal.Orient(chosen);
        }

        double threshold = Math.Max(Threshold(strategy, keys, memory), keys[0] + (NoiseWidths * memory.NoiseSd));
        if (goal.Level is not double level)
        {
            return new Interval(double.NegativeInfinity, threshold);
        }

        return new Interval(Math.Min(level - threshold, Math.BitDecrement(level)), Math.Max(level + threshold, Math.BitIncrement(level)));
    }

    private double Threshold(Strategy strategy, ReadOnlySpan<double> keys, ModelMemory memory)
    {
        double concentration = NestedRanges.Threshold(keys, settings.Quantile);
        if (strategy == Strategy.Constant)
        {
            Span<double> buffer = _keys.AsSpan(0, Math.Clamp(settings.InitialPoints, 2, sites.Capacity));
            double initial = Sample.Quantile(ranking.EarliestKeys(buffer), settings.Quantile);
            return initial > keys[0] ? initial : concentration;
        }

        if (strategy == Strategy.Concentration || _voronoi is null)
        {
            return concentration;
        }

        double spatial = Math.Min(SpatialQuantile(_voronoi.Count(), memory), keys[^1]);
        return Math.Max(concentration, spatial);
    }

    /// <summary>The quantile over the box of the nearest site's value or, with noise, of the last model's mean there.</summary>
    private double SpatialQuantile(ReadOnlySpan<int> weights, ModelMemory memory)
    {
        for (int i = 0; i < sites.Count; i++)
        {
            int site = sites.Live[i];
            double value = double.IsNaN(memory.Smoothed[site]) ? sites.Values()[site] : memory.Smoothed[site];
            _keys[i] = ranking.Goal.Key(value);
            _order[i] = site;
        }

        Sample.Sort(_keys.AsSpan(0, sites.Count), _order);
        int rank = 0;
        for (int covered = weights[_order[0]]; covered < settings.Quantile * VoronoiWeights.SampleSize; covered += weights[_order[rank]])
        {
            rank++;
        }

        return _keys[rank];
    }
}
