using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Space;

namespace ReGP.Search;

/// <summary>Finds the last free points of a space that is nearly used up, which a few random ones would miss.</summary>
internal sealed class Leftovers(Region region, History history)
{
    /// <summary>The most points of a lattice that are visited to find one that the known constraints admit.</summary>
    private const int LongestWalk = 1 << 22;

    private readonly SearchSpace _space = region.Space;

    /// <summary>Visits the points of a list in turn, or those of a lattice from a snapped start. False if none is free.</summary>
    public bool Walk(Rng rng, ReadOnlySpan<double> start, bool mayRepeat, Span<double> unit) =>
        region.Catalogue is Catalogue catalogue ? WalkList(catalogue, rng, mayRepeat, unit) : WalkLattice(start, mayRepeat, unit);

    /// <summary>After a walk has failed. Of a callback's points beyond its reach it cannot know that none is left, so it searches on, and throws if it finds none.</summary>
    public bool Insist(Rng rng, bool mayRepeat, Span<double> unit)
    {
        if (!region.HasCallback || region.Catalogue is not null || _space.Size <= LongestWalk)
        {
            return false;
        }

        for (int attempt = 0; attempt < RegionSampler.MostTries; attempt++)
        {
            rng.Fill(unit);
            _space.Snap(unit);
            if (IsFree(unit, mayRepeat))
            {
                return true;
            }
        }

        throw new InvalidOperationException("No new point was found among those that the callback admits, though some may be left. If they are scattered, give them as a list of candidates.");
    }

    private bool WalkList(Catalogue catalogue, Rng rng, bool mayRepeat, Span<double> unit)
    {
        int first = rng.Below(catalogue.Count);
        for (int visited = 0; visited < catalogue.Count; visited++)
        {
            catalogue.CopyUnit((first + visited) % catalogue.Count, unit);
            if (IsFree(unit, mayRepeat))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Among more consecutive points than are taken, one is free.</summary>
    private bool WalkLattice(ReadOnlySpan<double> start, bool mayRepeat, Span<double> unit)
    {
        if (double.IsInfinity(_space.Size))
        {
            return false;
        }

        start.CopyTo(unit);
        double longest = Math.Min(_space.Size, region.IsWholeBox ? history.Size + 1 : LongestWalk);
        for (int visited = 0; visited < longest; visited++)
        {
            _space.Advance(unit);
            if (IsFree(unit, mayRepeat))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsFree(ReadOnlySpan<double> unit, bool mayRepeat) => region.IsOpen(unit) && history.IsFree(unit, mayRepeat);
}
