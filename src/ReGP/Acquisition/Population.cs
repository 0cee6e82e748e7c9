using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Space;

namespace ReGP.Acquisition;

/// <summary>The whole box, as searched by one population. It starts all over the box, or at every scale around some good sites.</summary>
internal sealed class Population(SearchSpace space, Sites sites) : SearchRegion(space.FreeDimension)
{
    /// <summary>Late in a run the criterion's peak is far narrower than any uniform sample, so steps come at every scale between these.</summary>
    private const double ShortestStep = 1e-8, LongestStep = 0.5;

    // The length of a step in each coordinate, over the longest.
    private readonly double[] _shape = new double[space.FreeDimension];
    private readonly int[] _seeds = new int[sites.Capacity];
    private int _seedCount;
    private bool _favoursFirst;

    public override ReadOnlySpan<double> Origin => _seedCount > 0 ? sites.Point(_seeds[0]) : [];

    /// <summary>Starts all over the box.</summary>
    /// <param name="inverseRho">Steps are longer along the coordinates in which the model varies slowly. Empty if all are alike.</param>
    /// <param name="grain">See <see cref="SearchRegion.Grain"/>.</param>
    /// <param name="batches">See <see cref="SearchRegion.Batches"/>.</param>
    /// <param name="generations">See <see cref="SearchRegion.Generations"/>.</param>
    public void Spread(ReadOnlySpan<double> inverseRho, double grain, int batches, int generations)
    {
        double longest = 0;
        Map.SetIdentity();
        InverseMap.SetIdentity();
        for (int j = 0; j < _shape.Length; j++)
        {
            Map[j, j] = inverseRho.IsEmpty ? 1 : inverseRho[j];
            InverseMap[j, j] = 1 / Map[j, j];
            _shape[j] = Math.Min(1, InverseMap[j, j]);
            longest = Math.Max(longest, _shape[j]);
        }

        Vectors.Scale(_shape, 1 / longest);
        Grain = grain;
        Batches = batches;
        Generations = generations;
        _seedCount = 0;
    }

    /// <summary>After <see cref="Spread"/>: starts around some sites instead, and most often around the first if that is favoured.</summary>
    public void Surround(ReadOnlySpan<int> seeds, bool favoursFirst)
    {
        seeds.CopyTo(_seeds);
        _seedCount = seeds.Length;
        _favoursFirst = favoursFirst;
    }

    public override double Draw(int index, Elite? parents, Rng rng, Span<double> point)
    {
        if (parents is not null)
        {
            return Breed(parents, rng, point);
        }

        if (_seedCount > 0)
        {
            return DrawNearSeed(rng, point);
        }

        rng.Fill(point);
        return LongestStep / 2;
    }

    /// <summary>An acquisition varies over about the distance to the nearest site, and at most over one correlation length.</summary>
    public override double ScaleAt(ReadOnlySpan<double> point)
    {
        point.CopyTo(Centre);
        _ = sites.Points.Nearest(point, out int nearest);
        return Math.Clamp(DistanceOf(sites.Point(nearest)), Geometry.SamePoint, 1);
    }

    private static double LogUniform(double lower, double upper, Rng rng) => lower * Math.Exp(rng.Uniform() * Math.Log(upper / lower));

    /// <summary>Most draws follow the line to another seed, as a valley or a front does.</summary>
    private double DrawNearSeed(Rng rng, Span<double> point)
    {
        sites.Point(_seeds[_favoursFirst && rng.Uniform() < Tuning.BestSeedShare ? 0 : rng.Below(_seedCount)]).CopyTo(point);
        double step = LogUniform(Math.Max(ShortestStep, Grain), LongestStep, rng);
        if (_seedCount > 1 && rng.Uniform() < Tuning.LineShare)
        {
            ReadOnlySpan<double> other = sites.Point(_seeds[_favoursFirst ? (int)LogUniform(1, _seedCount, rng) : rng.Below(_seedCount)]);
            double fraction = rng.Uniform(-Tuning.LineReach, Tuning.LineReach);
            double distance = Math.Sqrt(Geometry.SquaredDistance(point, other) / point.Length);
            step = distance > Grain ? distance * LogUniform(Tuning.LeastScatter, Tuning.MostScatter, rng) : step;
            for (int j = 0; j < point.Length; j++)
            {
                point[j] += fraction * (other[j] - point[j]);
            }
        }

        Perturb(step, rng, point);
        return step;
    }

    /// <summary>A point near a member of the elite, more often a better one. Steps that succeed are inherited.</summary>
    private double Breed(Elite elite, Rng rng, Span<double> point)
    {
        int parent = (int)(elite.Count * rng.Uniform() * rng.Uniform());
        double step = Math.Min(1, elite.Step(parent) * LogUniform(Tuning.LeastInherited, Tuning.MostInherited, rng));
        elite.Point(parent).CopyTo(point);
        Perturb(step, rng, point);
        return step;
    }

    /// <summary>Moves every coordinate, or a few of them twice as far. An integer now and then moves by one, however small the step.</summary>
    private void Perturb(double step, Rng rng, Span<double> point)
    {
        bool sparse = point.Length > 2 && rng.Uniform() < Tuning.SparseShare;
        int always = rng.Below(point.Length);
        for (int j = 0; j < point.Length; j++)
        {
            if (!sparse || j == always || rng.Below(point.Length) == 0)
            {
                double reach = step * _shape[j] * (sparse ? 2 : 1);
                point[j] += rng.Uniform(-1, 1) * (j == always ? Math.Max(reach, space.Spacing[j]) : reach);
            }
        }
    }
}
