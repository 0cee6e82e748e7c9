using ReGP.Covariance;
using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Acquisition;

/// <summary>
/// Maximizes a criterion at every scale. One population starts near the best observations and one all over the box;
/// they evolve apart, so that neither crowds out the other before its best point has been polished.
/// </summary>
internal sealed class Maximizer(Posterior posterior, PredictionBatch batch, WorkBudget budget, int dimension)
{
    private readonly Elite _near = new(dimension), _far = new(dimension);
    private readonly Proposals _proposals = new(dimension);
    private readonly Polisher _polisher = new(posterior, batch, budget, dimension);
    private readonly double[] _candidates = new double[PredictionBatch.Size * dimension], _steps = new double[PredictionBatch.Size];
    private readonly int _batches = 2 + (Math.Min(dimension, 30) / 3);
    private Utility _utility;
    private IDomain _domain = null!;
    private PointSet _observations = null!;
    private bool _favourBest;

    /// <summary>Whether the deadline ended a stage of the last search early.</summary>
    public bool WasCut { get; private set; }

    /// <summary>Writes the best admissible point. False if it found none.</summary>
    /// <param name="utility">The criterion.</param>
    /// <param name="observations">Sorted, the most promising first.</param>
    /// <param name="favourBest">Whether the very first observation deserves most of the attention.</param>
    /// <param name="domain">The admissible points.</param>
    /// <param name="rng">The source of candidates.</param>
    /// <param name="point">Receives the point.</param>
    public bool Maximize(Utility utility, PointSet observations, bool favourBest, IDomain domain, Rng rng, Span<double> point)
    {
        (_utility, _observations, _favourBest, _domain, WasCut) = (utility, observations, favourBest, domain, false);
        _proposals.Prepare(rng, domain, posterior.InverseRho);
        _near.Clear();
        _far.Clear();

        // Each stage has its part of the time that is left, less a margin for the work under way.
        double start = budget.Used, left = 0.95 - start;
        Generate(_near, evolve: false);
        for (int k = 0; k < _batches && HasTime(start + (0.35 * left)); k++)
        {
            Generate(_far, evolve: false);
            if (k > 0)
            {
                Generate(_near, evolve: false);
            }
        }

        for (int k = 0; k < 2 * _batches && HasTime(start + (0.55 * left)); k++)
        {
            Generate(k % 2 == 0 ? _far : _near, evolve: true);
        }

        (Elite leader, Elite other) = _near.BestValue >= _far.BestValue ? (_near, _far) : (_far, _near);
        Polish(leader, start + (0.85 * left), point);
        Polish(other, start + left, point);
        Elite winner = _near.Count > 0 && _near.BestValue >= _far.BestValue ? _near : _far;
        if (winner.Count > 0)
        {
            winner.Point(0).CopyTo(point);
        }

        return winner.Count > 0;
    }

    private bool HasTime(double until)
    {
        bool hasTime = budget.Used < until;
        WasCut |= !hasTime;
        return hasTime;
    }

    private void Generate(Elite elite, bool evolve)
    {
        for (int i = 0; i < PredictionBatch.Size; i++)
        {
            Span<double> point = _candidates.AsSpan(i * dimension, dimension);
            _steps[i] = evolve && elite.Count > 0 ? _proposals.NearElite(elite, point)
                : elite == _near ? _proposals.NearObservation(_observations, _favourBest, point)
                : _proposals.Anywhere(point);
            _domain.Snap(point);
            posterior.Enqueue(point, batch);
        }

        posterior.Predict(batch);
        for (int i = 0; i < PredictionBatch.Size; i++)
        {
            elite.Offer(_candidates.AsSpan(i * dimension, dimension), _utility.Evaluate(batch.Mean[i], batch.Sd[i], out _, out _), _steps[i], _domain);
        }
    }

    private void Polish(Elite elite, double until, Span<double> point)
    {
        if (elite.Count > 0 && HasTime(until))
        {
            elite.Point(0).CopyTo(point);
            double value = _polisher.Climb(_utility, _domain.Spacing, until, point);
            _domain.Snap(point);
            elite.Offer(point, value, elite.Step(0), _domain);
            WasCut |= !_polisher.CanEvaluate;
        }
    }
}
