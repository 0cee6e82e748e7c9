using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.State;
using ReGP.Surrogates;

namespace ReGP.Search.Noise;

/// <summary>
/// The search that takes over from the <see cref="Refiner"/> once that sees mostly noise. Of every few steps it leaves one to the
/// explorers, gives one to a <see cref="Rival"/> if there is any, and spends the rest on a response surface. It rests while a variable is held.
/// </summary>
internal sealed class SurfaceSearcher(
    Problem problem, History history, Standings standings, SurfaceRegion region, SurfaceSampler sampler, Handover handover, Gate gate) : ISearcher, ICache
{
    /// <summary>A region this small, in the unit box, has found all the digits that its fits can give.</summary>
    private const double LeastExtent = 1e-7;

    private readonly Rival _rival = new(problem, history);
    private readonly SpentSites _tested = new(history.Sites);

    public SurfaceRegion Region => region;

    /// <summary>Whether it has taken over, and has digits left to find.</summary>
    public bool IsActive => region.HasStarted && !problem.Space.Window.HoldsAny && region.Frame.Extent > LeastExtent;

    /// <summary>The deviation of the noise at the bottom of the surface. Null until that is fitted.</summary>
    public double? NoiseSd => region.HasStarted && region.State.Optimum.IsKnown ? region.State.Responses[0].NoiseAt(LevelOf(region.State)) : null;

    private FitReport Report => new(Strategy.Power, Interval.Everything, NoiseSd ?? 0, Nugget: 0, CutObservations: false);

    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        if (problem.Space.Window.HoldsAny || (!region.HasStarted && !TakeOver(unit)))
        {
            return null;
        }

        long turn = history.Age % NoiseTuning.Cycle;
        if (turn == 0)
        {
            return null;
        }

        region.Update();
        if (JudgeRival() && turn == NoiseTuning.Cycle / 2 && gate.Passes(_rival.Point))
        {
            _rival.Point.CopyTo(unit);
            return Suggestion.Unmodelled with { Source = Source.Rival };
        }

        return IsActive && sampler.Draw(rng, unit) ? new Suggestion(Report, IsLocal: true) { Source = Source.Surface } : null;
    }

    /// <summary>Writes the centre, or the rival while that is ahead. It is unknown until the surface has taken over. It changes no later suggestion.</summary>
    public Optimum Recommend(Span<double> unit)
    {
        if (!region.HasStarted || problem.Space.Window.HoldsAny)
        {
            return Optimum.Unknown;
        }

        SurfaceState state = region.Latest();
        double level = LevelOf(state);
        bool isAhead = _rival.Exists && (_rival.IsIncumbent ? _rival.Lead(level) >= 0 : _rival.Beats(level, NoiseTuning.BelievedLead));
        (isAhead ? _rival.Point : state.Frame.Centre).CopyTo(unit);
        return isAhead ? _rival.Optimum : state.Optimum;
    }

    public void Reset()
    {
        region.Reset();
        _rival.Dismiss();
    }

    public void Save(StateWriter writer) => Array.ForEach<ICache>([region, sampler, _rival, _tested], cache => cache.Save(writer));

    public void Restore(ref StateReader reader)
    {
        foreach (ICache cache in (ICache[])[region, sampler, _rival, _tested])
        {
            cache.Restore(ref reader);
        }
    }

    /// <summary>A quadratic that does not fit may dip far below every row, so its bottom counts as no lower than the lowest few.</summary>
    private static double LevelOf(SurfaceState state) => Math.Max(state.Optimum.Value, state.Responses[0].Warp.Anchor);

    /// <summary>It starts wide, so as to average over ripples. Meanwhile the best point so far is its rival.</summary>
    private bool TakeOver(Span<double> unit)
    {
        if (!handover.IsDue() || handover.PlaceWide(region.Frame, unit) is not { IsKnown: true } incumbent)
        {
            return false;
        }

        _rival.Name(unit, incumbent);
        region.Start();
        return true;
    }

    /// <summary>Drops a rival that has lost, and moves to one that has won. True if there is one that needs another value.</summary>
    private bool JudgeRival()
    {
        double level = LevelOf(region.State);

        // Within the region, only a well that the quadratic misses by more than the noise is worth a narrower one.
        double bar = level - (region.Covers(_rival.Point) ? NoiseSd ?? 0 : 0);
        bool hasWon = _rival.Exists && _rival.Beats(bar, NoiseTuning.WinningLead);
        if (hasWon && region.HasSettled)
        {
            handover.PlaceNarrow(region.Frame, _rival.Point);
            _rival.Name(_rival.Point, _rival.Optimum);
            region.Start();
        }
        else if (!_rival.Exists || _rival.Lead(level) < 0 || (_rival.HasAllValues && !hasWon))
        {
            NameNextRival(level);
        }

        return _rival.Exists && !hasWon;
    }

    /// <summary>The best site outside the region that is below its level, and has not been tested.</summary>
    private void NameNextRival(double level)
    {
        int? next = null;
        foreach (int site in history.Sites.Live)
        {
            Merit merit = standings[site];
            if (merit.IsFeasible && merit.Value < level && !_tested[site] && !region.Covers(history.Sites.Point(site)))
            {
                next = site;
                level = merit.Value;
            }
        }

        _rival.Dismiss();
        if (next is int chosen)
        {
            _tested[chosen] = true;
            _rival.Name(history.Sites.Point(chosen), Optimum.Unknown);
        }
    }
}
