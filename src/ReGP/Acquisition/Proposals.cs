using ReGP.Covariance;
using ReGP.Numerics;

namespace ReGP.Acquisition;

/// <summary>Draws candidate points for one search of a criterion. Each method returns the size of the step that it took.</summary>
internal readonly ref struct Proposals
{
    /// <summary>The step that a uniform point hands down to those drawn near it, in box widths.</summary>
    private const double UniformStep = 0.25;

    /// <summary>The good observations are this share of them, and at least this many.</summary>
    private const int GoodOneIn = 4, FewestGood = 4;

    /// <summary>The share of draws around the very best observation, where it is favoured. The rest keep other basins alive.</summary>
    private const double BestShare = 0.6;

    /// <summary>Late in a run the criterion's peak is far narrower than any uniform sample, so steps come at every scale between these.</summary>
    private const double ShortestStep = 1e-8, LongestStep = 0.5;

    /// <summary>The share of draws that follow the line to another good observation, as a valley does, and how far along it either way.</summary>
    private const double LineShare = 0.7, LineReach = 0.7;

    /// <summary>The bounds of the step away from that line, over its length.</summary>
    private const double LeastScatter = 0.03, MostScatter = 1.5;

    /// <summary>The bounds of a child's step over its parent's.</summary>
    private const double LeastInherited = 0.2, MostInherited = 2.5;

    /// <summary>The share of steps that move only a few coordinates, which suits separable functions, and how much further.</summary>
    private const double SparseShare = 0.4, SparseReach = 2;

    private readonly Rng _rng;
    private readonly ReadOnlySpan<double> _spacing;
    private readonly ReadOnlySpan<double> _shape;

    /// <param name="rng">The source of the draws.</param>
    /// <param name="spacing">See <see cref="IDomain.Spacing"/>.</param>
    /// <param name="inverseRho">Steps are longer along the coordinates in which the model varies slowly.</param>
    /// <param name="scratch">Room for one point.</param>
    public Proposals(Rng rng, ReadOnlySpan<double> spacing, ReadOnlySpan<double> inverseRho, Span<double> scratch)
    {
        double longest = 0;
        for (int j = 0; j < scratch.Length; j++)
        {
            scratch[j] = Math.Min(1, 1 / inverseRho[j]);
            longest = Math.Max(longest, scratch[j]);
        }

        foreach (ref double length in scratch)
        {
            length /= longest;
        }

        _rng = rng;
        _spacing = spacing;
        _shape = scratch;
    }

    public double Anywhere(Span<double> point)
    {
        _rng.Fill(point);
        return UniformStep;
    }

    /// <summary>A point near one of the first observations, which are the best.</summary>
    public double NearObservation(PointSet observations, bool favourBest, Span<double> point)
    {
        int good = Math.Min(observations.Count, Math.Max(FewestGood, observations.Count / GoodOneIn));
        observations.CopyPoint(favourBest && _rng.Uniform() < BestShare ? 0 : _rng.Below(good), point);
        double step = LogUniform(ShortestStep, LongestStep);
        if (_rng.Uniform() < LineShare)
        {
            Span<double> other = stackalloc double[point.Length];
            observations.CopyPoint((int)LogUniform(1, good), other);
            double fraction = _rng.Uniform(-LineReach, LineReach);
            double distance = Math.Sqrt(Geometry.SquaredDistance(point, other) / point.Length);
            step = distance > 0 ? distance * LogUniform(LeastScatter, MostScatter) : step;
            for (int j = 0; j < point.Length; j++)
            {
                point[j] += fraction * (other[j] - point[j]);
            }
        }

        Perturb(point, step);
        return step;
    }

    /// <summary>A point near a member of the elite, more often a better one. Steps that succeed are inherited.</summary>
    public double NearElite(Elite elite, Span<double> point)
    {
        int parent = (int)(elite.Count * _rng.Uniform() * _rng.Uniform());
        double step = Math.Min(1, elite.Step(parent) * LogUniform(LeastInherited, MostInherited));
        elite.Point(parent).CopyTo(point);
        Perturb(point, step);
        return step;
    }

    /// <summary>Moves every coordinate, or a few of them further. An integer now and then moves by one, however small the step.</summary>
    private void Perturb(Span<double> point, double step)
    {
        bool sparse = point.Length > 2 && _rng.Uniform() < SparseShare;
        int always = _rng.Below(point.Length);
        for (int j = 0; j < point.Length; j++)
        {
            if (!sparse || j == always || _rng.Below(point.Length) == 0)
            {
                double reach = step * _shape[j] * (sparse ? SparseReach : 1);
                point[j] += _rng.Uniform(-1, 1) * (j == always ? Math.Max(reach, _spacing[j]) : reach);
            }
        }
    }

    private double LogUniform(double lower, double upper) => lower * Math.Exp(_rng.Uniform() * Math.Log(upper / lower));
}
