using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Space;

namespace ReGP.Acquisition;

/// <summary>
/// Maximizes a step's acquisition in any region: it scores candidates in batches, breeds from the best, and polishes the winner. Several
/// regions are searched apart, so that none crowds out another before its best point has been polished.
/// </summary>
internal sealed class Maximizer(StepAcquisition acquisition, Gate gate, Polisher polisher, WorkBudget budget, Region rules)
{
    /// <summary>The shares of a region's time at which its fresh candidates, and then its bred ones, end.</summary>
    private const double DrawingShare = 0.4, BreedingShare = 0.6;

    private readonly int _dimension = rules.Space.FreeDimension;
    private readonly Elite _elite = new(Tuning.EliteSize, rules.Space.FreeDimension);
    private readonly double[] _candidates = new double[PredictionBatch.Size * rules.Space.FreeDimension];
    private readonly double[] _scores = new double[PredictionBatch.Size];
    private readonly double[] _steps = new double[PredictionBatch.Size];
    private readonly double[] _start = new double[rules.Space.FreeDimension];
    private readonly double[] _trial = new double[rules.Space.FreeDimension];
    private readonly EntrySearch? _entries = rules.Catalogue is Catalogue catalogue ? new(catalogue, rules.Space, acquisition, gate, budget) : null;

    /// <summary>The acquisition at the point last found.</summary>
    public double Value { get; private set; }

    /// <summary>Writes the best point that the gate admits. False if it found none.</summary>
    public bool Maximize(Rng rng, Span<double> point, params ReadOnlySpan<SearchRegion> regions)
    {
        Value = double.NegativeInfinity;
        for (int i = 0; i < regions.Length && (double.IsNegativeInfinity(Value) || budget.HasTime(Deadline.End)); i++)
        {
            double start = budget.Used;
            Search(regions[i], start, (Deadline.End - start) / (regions.Length - i), rng);
            if (_elite.Count > 0 && _elite.Value(0) > Value)
            {
                Value = _elite.Value(0);
                _elite.Point(0).CopyTo(point);
            }
        }

        return !double.IsNegativeInfinity(Value);
    }

    private void Search(SearchRegion region, double start, double share, Rng rng)
    {
        _elite.Clear(region.Generations > 0 && _entries is null ? Tuning.EliteSize : 1);
        if (_entries is not null)
        {
            _entries.Search(region, start, share, rng, _elite);
            return;
        }

        for (int batch = 0; batch < region.Batches && (batch == 0 || budget.HasTime(start + (DrawingShare * share))); batch++)
        {
            ScoreBatch(region, batch, parents: null, start + (DrawingShare * share), rng);
        }

        for (int batch = 0; batch < region.Generations && budget.HasTime(start + (BreedingShare * share)); batch++)
        {
            ScoreBatch(region, region.Batches + batch, _elite.Count > 0 ? _elite : null, start + (BreedingShare * share), rng);
        }

        if (_elite.Count > 0 && budget.HasTime(start + share))
        {
            Polish(region, until: start + share);
        }
    }

    private void ScoreBatch(SearchRegion region, int batch, Elite? parents, double until, Rng rng)
    {
        ReadOnlySpan<Interval> bounds = acquisition.Bounds;
        int count = 0;
        for (; count < PredictionBatch.Size && gate.MayDrawMore(count, until); count++)
        {
            Span<double> candidate = Candidate(count);
            _steps[count] = region.Draw((batch * PredictionBatch.Size) + count, parents, rng, candidate);
            for (int j = 0; j < _dimension; j++)
            {
                candidate[j] = Math.Clamp(candidate[j], bounds[j].Lower, bounds[j].Upper);
            }

            gate.Snap(candidate);
        }

        Array.Clear(_scores);
        acquisition.Whole.AddTo(_candidates, _elite.Bar, _scores.AsSpan(0, count));
        for (int i = 0; i < count; i++)
        {
            Offer(region, Candidate(i), _scores[i], _steps[i]);
        }
    }

    /// <summary>Candidates alone would never land on a narrow range, or on a corner of several limits, so near those a solver has its turn too.</summary>
    private void Polish(SearchRegion region, double until)
    {
        _elite.Point(0).CopyTo(_start);
        var climb = new Climb(region, region.ScaleAt(_start), until, HoldsDiscrete: true);
        bool isLimited = polisher.IsNearLimits(_start, Tuning.NearLimit);
        if (!isLimited)
        {
            _start.CopyTo(_trial, 0);
            polisher.Descend(acquisition.Whole, climb, _trial);
            isLimited = polisher.IsNearLimits(_trial, Tuning.NearLimit);
            OfferPolished(region);
        }

        if (isLimited && budget.HasTime(until))
        {
            _start.CopyTo(_trial, 0);
            polisher.Solve(acquisition.Unlimited, climb, _trial);
            OfferPolished(region);
        }
    }

    private void OfferPolished(SearchRegion region)
    {
        double score = 0;
        gate.Snap(_trial);
        acquisition.Whole.AddTo(_trial, _elite.Value(0), new Span<double>(ref score));
        Offer(region, _trial, score, _elite.Step(0));
    }

    private void Offer(SearchRegion region, ReadOnlySpan<double> point, double score, double step)
    {
        if (score > _elite.Bar && gate.Admits(point, region.Grain))
        {
            _elite.Add(point, score, step);
        }
    }

    private Span<double> Candidate(int index) => _candidates.AsSpan(index * _dimension, _dimension);
}
