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
    /// <summary>The share of a time limit at which the search ends: the rest is a margin for the work under way.</summary>
    private const double Deadline = 0.9;

    /// <summary>The shares of its own time at which the seeding, the evolution and the leader's polishing end.</summary>
    private const double SeedingShare = 0.35, EvolutionShare = 0.55, PolishingShare = 0.85;

    /// <summary>
    /// The further batches over the box for a criterion with ridges. A population climbs the ridges that it starts on, so with few
    /// points it refines a known boundary for ever, and misses a part of it that the model is unsure of.
    /// </summary>
    private const int RidgeBatches = 100;

    private readonly Elite _near = new(dimension);
    private readonly Elite _far = new(dimension);
    private readonly Polisher _polisher = new(posterior, batch, budget, dimension);
    private readonly double[] _candidates = new double[PredictionBatch.Size * dimension];
    private readonly double[] _steps = new double[PredictionBatch.Size];
    private readonly double[] _shape = new double[dimension];
    private readonly int _batches = 2 + (Math.Min(dimension, 30) / 3);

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
        var search = new Request(utility, observations, favourBest, domain, new Proposals(rng, domain.Spacing, posterior.InverseRho, _shape));
        WasCut = false;
        _near.Clear();
        _far.Clear();

        double start = budget.Used;
        double left = Deadline - start;
        Generate(search, _near, evolve: false);
        for (int k = 0; k < _batches && HasTime(start + (SeedingShare * left)); k++)
        {
            Generate(search, _far, evolve: false);
            if (k > 0)
            {
                Generate(search, _near, evolve: false);
            }
        }

        for (int k = 0; utility.HasRidges && k < RidgeBatches && HasTime(start + (SeedingShare * left)); k++)
        {
            Generate(search, _far, evolve: false);
        }

        for (int k = 0; k < 2 * _batches && HasTime(start + (EvolutionShare * left)); k++)
        {
            Generate(search, k % 2 == 0 ? _far : _near, evolve: true);
        }

        (Elite leader, Elite other) = _near.BestValue >= _far.BestValue ? (_near, _far) : (_far, _near);
        Polish(search, leader, start + (PolishingShare * left), point);
        Polish(search, other, start + left, point);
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

    private void Generate(in Request search, Elite elite, bool evolve)
    {
        for (int i = 0; i < PredictionBatch.Size; i++)
        {
            Span<double> point = _candidates.AsSpan(i * dimension, dimension);
            _steps[i] = Draw(search, elite, evolve, point);
            search.Domain.Snap(point);
            posterior.Enqueue(point, batch);
        }

        posterior.Predict(batch);
        for (int i = 0; i < PredictionBatch.Size; i++)
        {
            if (search.Utility.MayExceed(elite.Bar, batch.Mean[i], batch.Sd[i]))
            {
                double value = search.Utility.Evaluate(batch.Mean[i], batch.Sd[i], out _, out _);
                elite.Offer(_candidates.AsSpan(i * dimension, dimension), value, _steps[i], search.Domain);
            }
        }
    }

    private double Draw(in Request search, Elite elite, bool evolve, Span<double> point)
    {
        if (evolve && elite.Count > 0)
        {
            return search.Proposals.NearElite(elite, point);
        }

        return elite == _near ? search.Proposals.NearObservation(search.Observations, search.FavourBest, point) : search.Proposals.Anywhere(point);
    }

    private void Polish(in Request search, Elite elite, double until, Span<double> point)
    {
        if (elite.Count > 0 && HasTime(until))
        {
            elite.Point(0).CopyTo(point);
            double value = _polisher.Climb(search.Utility, search.Domain.Spacing, until, point);
            Span<double> climbed = _candidates.AsSpan(0, dimension);
            point.CopyTo(climbed);
            search.Domain.Snap(point);

            // The climb knows only the box, so a known constraint may have moved its end.
            value = Geometry.IndexOf(climbed, 1, point) == 0 ? value : ValueAt(search.Utility, point);
            elite.Offer(point, value, elite.Step(0), search.Domain);
            WasCut |= !_polisher.CanEvaluate;
        }
    }

    private double ValueAt(Utility utility, ReadOnlySpan<double> point)
    {
        posterior.Enqueue(point, batch);
        posterior.Predict(batch);
        return utility.Evaluate(batch.Mean[0], batch.Sd[0], out _, out _);
    }

    /// <summary>What one call of <see cref="Maximize"/> works on.</summary>
    private readonly ref struct Request(Utility utility, PointSet observations, bool favourBest, IDomain domain, Proposals proposals)
    {
        public Utility Utility { get; } = utility;

        public PointSet Observations { get; } = observations;

        public bool FavourBest { get; } = favourBest;

        public IDomain Domain { get; } = domain;

        public Proposals Proposals { get; } = proposals;
    }
}
