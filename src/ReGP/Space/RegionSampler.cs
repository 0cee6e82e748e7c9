using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Space;

/// <summary>Random points of a region: uniform ones where it is large, and a walk from one that is known where it is not.</summary>
internal sealed class RegionSampler(Region region, WorkBudget budget)
{
    /// <summary>A region that holds a millionth of the box escapes this many uniform points once in twenty million runs.</summary>
    public const int MostTries = 1 << 24;

    /// <summary>A lattice needs no more than this many tries for each of its points.</summary>
    private const int TriesPerPoint = 32;

    /// <summary>One try in this many is moved into the polytope, which costs as much as the others together.</summary>
    private const int ProjectedOneIn = 64;

    /// <summary>The uniform points that are tried before a walk.</summary>
    private const int Guesses = 8;

    /// <summary>The chords of a walk. More forget its start better, but draw it towards the middle.</summary>
    private const int Chords = 4;

    /// <summary>The share of a time limit after which a walk takes no further chord, each of which costs a projection.</summary>
    private const double LatestChord = 0.3;

    /// <summary>The times that a step along a chord may be halved, which finds room in a region that is 1e-9 wide.</summary>
    private const int MostHalvings = 30;

    private readonly double[] _end = new double[region.Space.FreeDimension];
    private readonly double[] _trial = new double[region.Space.FreeDimension];

    /// <summary>Looks for a first point. False if it gives up.</summary>
    public bool Find(Rng rng, Span<double> unit)
    {
        double tries = Math.Min(MostTries, TriesPerPoint * ProjectedOneIn * region.Space.Size);
        for (int attempt = 0; attempt < tries; attempt++)
        {
            rng.Fill(unit);
            if (region.Polytope.Count > 0 && attempt % ProjectedOneIn == 0)
            {
                EnterPolytope(rng, unit);
            }

            if (region.Admits(unit))
            {
                region.Snap(unit);
                return true;
            }
        }

        return false;
    }

    /// <summary>Writes a snapped point. It is admitted if the given one is.</summary>
    public void Draw(Rng rng, ReadOnlySpan<double> known, Span<double> unit)
    {
        for (int guess = 0; guess < Guesses; guess++)
        {
            rng.Fill(unit);
            region.Space.Snap(unit);
            if (region.Admits(unit))
            {
                return;
            }
        }

        known.CopyTo(unit);
        for (int chord = 0; chord < Chords && (chord == 0 || budget.Used < LatestChord); chord++)
        {
            ChooseEnd(rng, unit);
            for (int halving = 0; halving < MostHalvings && !TryStep(Math.ScaleB(rng.Uniform(), -halving), unit); halving++)
            {
            }
        }
    }

    /// <summary>A projection ends on the boundary, so a step along a chord follows.</summary>
    private void EnterPolytope(Rng rng, Span<double> unit)
    {
        region.Snap(unit);
        ChooseEnd(rng, unit);
        Interpolate(rng.Uniform(), unit);
        _trial.CopyTo(unit);
    }

    /// <summary>A point of the polytope in a random direction. The chord to it stays inside, equalities included.</summary>
    private void ChooseEnd(Rng rng, ReadOnlySpan<double> unit)
    {
        for (int j = 0; j < unit.Length; j++)
        {
            _end[j] = unit[j] + rng.Uniform(-1, 1);
        }

        region.Snap(_end);
    }

    private bool TryStep(double share, Span<double> unit)
    {
        Interpolate(share, unit);
        bool isAdmitted = region.Admits(_trial);
        if (isAdmitted)
        {
            _trial.CopyTo(unit);
        }

        return isAdmitted;
    }

    private void Interpolate(double share, ReadOnlySpan<double> unit)
    {
        for (int j = 0; j < unit.Length; j++)
        {
            _trial[j] = double.Lerp(unit[j], _end[j], share);
        }

        region.Snap(_trial);
    }
}
