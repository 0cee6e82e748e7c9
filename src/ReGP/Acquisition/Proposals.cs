using ReGP.Covariance;
using ReGP.Numerics;

namespace ReGP.Acquisition;

/// <summary>Draws candidate points. Each method returns the size of the step that it took.</summary>
internal sealed class Proposals(int dimension)
{
    private readonly double[] _shape = new double[dimension], _other = new double[dimension];
    private Rng _rng = null!;
    private IDomain _domain = null!;

    /// <summary>Steps will be longer along the coordinates in which the model varies slowly.</summary>
    public void Prepare(Rng rng, IDomain domain, ReadOnlySpan<double> inverseRho)
    {
        (_rng, _domain) = (rng, domain);
        double longest = 0;
        for (int j = 0; j < dimension; j++)
        {
            longest = Math.Max(longest, _shape[j] = Math.Min(1, 1 / inverseRho[j]));
        }

        for (int j = 0; j < dimension; j++)
        {
            _shape[j] /= longest;
        }
    }

    public double Anywhere(Span<double> point)
    {
        _rng.Fill(point);
        return 0.25;
    }

    /// <summary>
    /// A point near one of the first observations, which are the best. Late in a run the criterion's peak is far
    /// narrower than any uniform sample, so steps come at every scale down to 1e-8, or follow the line to another good point.
    /// </summary>
    public double NearObservation(PointSet observations, bool favourBest, Span<double> point)
    {
        int good = Math.Min(observations.Count, Math.Max(4, observations.Count / 4));
        observations.CopyPoint(favourBest && _rng.Uniform() < 0.6 ? 0 : _rng.Below(good), point);
        double step = LogUniform(1e-8, 0.5);
        if (_rng.Uniform() < 0.7)
        {
            observations.CopyPoint((int)LogUniform(1, good), _other);
            double fraction = _rng.Uniform(-0.7, 0.7), distance = Math.Sqrt(Geometry.SquaredDistance(point, _other) / dimension);
            step = distance > 0 ? distance * LogUniform(0.03, 1.5) : step;
            for (int j = 0; j < dimension; j++)
            {
                point[j] += fraction * (_other[j] - point[j]);
            }
        }

        Perturb(point, step);
        return step;
    }

    /// <summary>A point near a member of the elite, more often a better one. Steps that succeed are inherited.</summary>
    public double NearElite(Elite elite, Span<double> point)
    {
        int parent = (int)(elite.Count * _rng.Uniform() * _rng.Uniform());
        double step = Math.Min(1, elite.Step(parent) * LogUniform(0.2, 2.5));
        elite.Point(parent).CopyTo(point);
        Perturb(point, step);
        return step;
    }

    /// <summary>Moves every coordinate, or a few of them further. An integer now and then moves by one, however small the step.</summary>
    private void Perturb(Span<double> point, double step)
    {
        bool sparse = dimension > 2 && _rng.Uniform() < 0.4;
        int always = _rng.Below(dimension);
        ReadOnlySpan<double> spacing = _domain.Spacing;
        for (int j = 0; j < dimension; j++)
        {
            if (!sparse || j == always || _rng.Below(dimension) == 0)
            {
                double reach = step * _shape[j] * (sparse ? 2 : 1);
                point[j] += _rng.Uniform(-1, 1) * (j == always ? Math.Max(reach, spacing[j]) : reach);
            }
        }
    }

    private double LogUniform(double lower, double upper) => lower * Math.Exp(_rng.Uniform() * Math.Log(upper / lower));
}
