using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Space;
using ReGP.State;

namespace ReGP.Search;

/// <summary>Suggestions that need no model: the initial design, then points far from all the others.</summary>
/// <param name="problem">Where a point may lie.</param>
/// <param name="history">What is taken.</param>
/// <param name="budget">The limits of a step.</param>
/// <param name="design">The points of the initial design, one after another.</param>
/// <param name="allowsRepeats">Whether a lattice that is used up starts again, as it does with noise.</param>
internal sealed class SpaceFiller(Problem problem, History history, WorkBudget budget, double[] design, bool allowsRepeats = false) : ISearcher, ICache
{
    /// <summary>The random points among which the furthest from all others is taken.</summary>
    private const int Contenders = 16;

    /// <summary>The share of a time limit after which the furthest so far will do.</summary>
    private const double LatestContender = 0.5;

    /// <summary>The random points after which a continuum counts as used up, as one between nearly equal bounds can be.</summary>
    private const int Attempts = 1000;

    private readonly SearchSpace _space = problem.Space;
    private readonly Region _region = problem.Region;
    private readonly RegionSampler _sampler = new(problem.Region, budget);
    private readonly Leftovers _leftovers = new(problem.Region, history);
    private readonly double[] _known = new double[problem.Dimension];
    private readonly double[] _candidate = new double[problem.Dimension];

    // The points of the initial design that are used up.
    private int _cursor;
    private bool _hasKnown;

    public int DesignSize => design.Length / _candidate.Length;

    /// <summary>Null if it finds no point that is left.</summary>
    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        bool found = NextOfDesign(unit)
            || FurthestOfSample(rng, unit)
            || _leftovers.Walk(rng, _candidate, mayRepeat: false, unit)
            || (allowsRepeats && _leftovers.Walk(rng, _candidate, mayRepeat: true, unit));
        return found ? Suggestion.Unmodelled : null;
    }

    /// <inheritdoc cref="Leftovers.Insist"/>
    public Suggestion? LastResort(Rng rng, Span<double> unit) => _leftovers.Insist(rng, allowsRepeats, unit) ? Suggestion.Unmodelled : null;

    public void Save(StateWriter writer) => writer.Write(_cursor);

    public void Restore(ref StateReader reader) => _cursor = Math.Min(reader.Count(0, Limits.MaxObservations, "place in the initial design"), DesignSize);

    /// <summary>False when it is used up, or when the known constraints refuse its next point.</summary>
    private bool NextOfDesign(Span<double> unit)
    {
        // Data told first stand for the design's first points, which they are if an earlier run with this seed chose them.
        _cursor = (int)Math.Clamp(history.Age, _cursor, DesignSize);
        while (_cursor < DesignSize)
        {
            design.AsSpan(_cursor++ * unit.Length, unit.Length).CopyTo(unit);
            Snap(unit);
            if (history.IsNew(unit))
            {
                return _region.IsOpen(unit);
            }
        }

        return false;
    }

    private void Snap(Span<double> unit)
    {
        _space.Snap(unit);
        _region.Catalogue?.Rank(unit);
        _region.Catalogue?.TakeNearest(unit);
    }

    private bool FurthestOfSample(Rng rng, Span<double> unit)
    {
        int most = double.IsInfinity(_space.Size) ? Attempts : Contenders;
        double furthest = -1;
        _hasKnown = false;
        for (int attempt = 0; furthest < 0 ? attempt < most : attempt < Contenders && budget.Used < LatestContender; attempt++)
        {
            Draw(rng);
            double clearance = history.IsNew(_candidate) && _region.IsOpen(_candidate) ? history.Clearance(_candidate) : -1;
            if (clearance > furthest)
            {
                furthest = clearance;
                _candidate.CopyTo(unit);
            }
        }

        return furthest >= 0;
    }

    /// <summary>A uniform point or, if the known constraints refuse that, one from a walk within them.</summary>
    private void Draw(Rng rng)
    {
        if (_region.Catalogue is Catalogue catalogue)
        {
            catalogue.CopyUnit(rng.Below(catalogue.Count), _candidate);
            return;
        }

        rng.Fill(_candidate);
        _space.Snap(_candidate);
        if (_region.Admits(_candidate))
        {
            return;
        }

        if (!_hasKnown)
        {
            ChooseKnown(rng);
            _hasKnown = true;
        }

        _sampler.Draw(rng, _known, _candidate);
    }

    /// <summary>An admitted point from which to walk: one that is told or pending if there is any, taken at random.</summary>
    private void ChooseKnown(Rng rng)
    {
        int first = rng.Below(history.Size);
        for (int turn = 0; turn < history.Size; turn++)
        {
            int index = (first + turn) % history.Size;
            (index < history.Told.Count ? history.Told.Unit(index) : history.Pending.Unit(index - history.Told.Count)).CopyTo(_known);
            _region.Snap(_known);
            if (_region.Admits(_known))
            {
                return;
            }
        }

        if (!_sampler.Find(rng, _known))
        {
            throw new InvalidOperationException(
                "The known constraints admit none of the points that were tried, so their region is empty or too small to find. If you know a point in it, tell that first.");
        }
    }
}
