using ReGP.Numerics;

namespace ReGP.Sequential;

/// <summary>Suggestions that need no model: the initial design, then points far from all the others.</summary>
internal sealed class SpaceFiller(Setup setup)
{
    private const int Contenders = 16, Attempts = 1000;

    private readonly SearchSpace _space = setup.Space;
    private readonly double[] _design = LatinHypercube.Maximin(setup.InitialPoints, setup.Space.FreeDimension, new Rng((ulong)setup.Options.Seed, stream: 1));
    private readonly double[] _candidate = new double[setup.Space.FreeDimension];

    /// <summary>The points of the initial design that are used up.</summary>
    public int Cursor { get; set; }

    /// <summary>Writes a point that is neither told nor pending. False if there is none.</summary>
    public bool Next(History history, Rng rng, Span<double> unit)
    {
        // Data told first stand for the design's first points, which they are if an earlier run with this seed chose them.
        Cursor = Math.Clamp(history.Count + history.PendingCount, Cursor, setup.InitialPoints);
        while (Cursor < setup.InitialPoints)
        {
            _design.AsSpan(Cursor++ * unit.Length, unit.Length).CopyTo(unit);
            _space.Snap(unit);
            if (history.IsNew(unit))
            {
                return true;
            }
        }

        double furthest = -1;
        for (int attempt = 0; attempt < (furthest < 0 && double.IsInfinity(_space.Size) ? Attempts : Contenders); attempt++)
        {
            rng.Fill(_candidate);
            _space.Snap(_candidate);
            if (history.IsNew(_candidate) && history.Clearance(_candidate) is double clearance && clearance > furthest)
            {
                furthest = clearance;
                _candidate.CopyTo(unit);
            }
        }

        return furthest >= 0 || (double.IsFinite(_space.Size) && Enumerate(history, unit));
    }

    /// <summary>Walks a nearly full lattice. Among more consecutive points than are taken, one is free.</summary>
    private bool Enumerate(History history, Span<double> unit)
    {
        _candidate.CopyTo(unit);
        for (int visited = 0; visited < Math.Min(_space.Size, history.Count + history.PendingCount + 1); visited++)
        {
            _space.Advance(unit);
            if (history.IsNew(unit))
            {
                return true;
            }
        }

        return false;
    }
}
