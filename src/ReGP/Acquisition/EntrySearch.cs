using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Space;

namespace ReGP.Acquisition;

/// <summary>
/// What the <see cref="Maximizer"/> does in a list of candidates. Scoring costs a hundred times as much as a distance, so it scores a sample
/// of the entries, or those nearest to where a region starts, and then those nearest to the best of them.
/// </summary>
internal sealed class EntrySearch(Catalogue catalogue, SearchSpace space, StepAcquisition acquisition, Gate gate, WorkBudget budget)
{
    /// <summary>A prime above the size of any list, so that steps of it visit every entry, in an order that is not the list's own.</summary>
    private const long Stride = 2_654_435_761;

    /// <summary>The share of a region's time after which no scan of the list begins.</summary>
    private const double LatestScan = 0.4;

    private readonly int _dimension = space.FreeDimension;
    private readonly double[] _batch = new double[PredictionBatch.Size * space.FreeDimension];
    private readonly double[] _scores = new double[PredictionBatch.Size];
    private int _queued;

    private Span<double> Next => _batch.AsSpan(_queued * _dimension, _dimension);

    /// <summary>Offers entries of a region to an elite, within a share of the time.</summary>
    public void Search(SearchRegion region, double start, double share, Rng rng, Elite elite)
    {
        ReadOnlySpan<double> origin = region.Origin;
        bool sawAll = origin.IsEmpty ? ScoreSample(region, start + share, rng, elite) : ScoreNear(origin, region, start + share, elite);
        if (!sawAll && elite.Count > 0 && budget.HasTime(start + (LatestScan * share)))
        {
            _ = ScoreNear(elite.Point(0), region, start + share, elite);
        }
    }

    /// <summary>True if it saw every entry.</summary>
    private bool ScoreSample(SearchRegion region, double until, Rng rng, Elite elite)
    {
        int first = rng.Below(catalogue.Count);
        int seen = 0;
        for (int scored = 0; seen < catalogue.Count && scored < Tuning.SpreadEntries && HasTime(scored, until); seen++)
        {
            catalogue.CopyUnit((int)((first + (seen * Stride)) % catalogue.Count), Next);
            scored += Enqueue(region, elite);
        }

        Score(region, elite);
        return seen == catalogue.Count;
    }

    /// <summary>Entries are far apart, as the choices of a category are, so they may lie as far beyond the region as a jump may. True if it saw every entry.</summary>
    private bool ScoreNear(ReadOnlySpan<double> origin, SearchRegion region, double until, Elite elite)
    {
        catalogue.Rank(origin, region.Map);
        int seen = 0;
        for (int scored = 0; seen < catalogue.Count && seen < Tuning.SpreadEntries && scored < Tuning.NearEntries && HasTime(scored, until); seen++)
        {
            catalogue.TakeNearest(Next);
            scored += region.DistanceOf(Next) <= Tuning.JumpReach * region.Radius ? Enqueue(region, elite) : 0;
        }

        Score(region, elite);
        return seen == catalogue.Count;
    }

    private bool HasTime(int scored, double until) => scored == 0 || _queued > 0 || budget.HasTime(until);

    /// <summary>Keeps the <see cref="Next"/> entry for scoring if it lies in the window. Returns the number that it kept.</summary>
    private int Enqueue(SearchRegion region, Elite elite)
    {
        if (space.DistanceFromWindow(Next) > 0)
        {
            return 0;
        }

        if (++_queued == PredictionBatch.Size)
        {
            Score(region, elite);
        }

        return 1;
    }

    private void Score(SearchRegion region, Elite elite)
    {
        int count = _queued;
        _queued = 0;
        if (count == 0)
        {
            return;
        }

        Array.Clear(_scores);
        acquisition.Whole.AddTo(_batch, elite.Bar, _scores.AsSpan(0, count));
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<double> point = _batch.AsSpan(i * _dimension, _dimension);
            if (_scores[i] > elite.Bar && gate.Admits(point, region.Grain))
            {
                elite.Add(point, _scores[i], step: 0);
            }
        }
    }
}
