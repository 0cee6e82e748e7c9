using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Space;
using ReGP.State;
using ReGP.Surrogates.Surface;

namespace ReGP.Search.Noise;

/// <summary>
/// The design of a response surface. Its points come in opposite pairs, most of them near the rim of the frame, where they say most
/// about the slope. The rest lie inside, and give the level. A row that is owed a replicate comes first.
/// </summary>
internal sealed class SurfaceSampler(Problem problem, Frame frame, Pool pool, Gate gate) : ICache
{
    /// <summary>The draws after which it gives up, and the sweeps over the walls for one.</summary>
    private const int Attempts = 8, Sweeps = 4;

    /// <summary>A point beyond a wall comes back by this share of its excess, so that the rows do not pile up on the wall.</summary>
    private const double Rebound = 0.5;

    private readonly Polytope _polytope = problem.Region.Polytope;
    private readonly double[] _z = new double[frame.Order];
    private readonly double[] _gradient = new double[problem.Dimension];
    private bool _owesOpposite;

    /// <summary>Writes a point that the gate passes. False if it found none.</summary>
    public bool Draw(Rng rng, Span<double> unit)
    {
        for (int row = pool.Count - 1; row >= 0; row--)
        {
            if (pool.Owed(row) > 0 && pool.Readings(row)[0].Count > 0 && pool.Radius(row) < NoiseTuning.NoRelevance && gate.Passes(pool.Point(row)))
            {
                pool.Point(row).CopyTo(unit);
                return true;
            }
        }

        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            NextOffset(rng);
            frame.Centre.CopyTo(unit);
            frame.Move(_z, 1, unit);
            KeepInside(unit);
            gate.Snap(unit);
            if (gate.Passes(unit))
            {
                return true;
            }
        }

        return false;
    }

    public void Save(StateWriter writer)
    {
        writer.Write(_owesOpposite);
        writer.WriteDoubles(_z);
    }

    public void Restore(ref StateReader reader)
    {
        _owesOpposite = reader.Flag();
        reader.FillParameters(_z, NoiseTuning.NoRelevance);
    }

    /// <summary>The change that brings a value back into a range, and no further than its middle.</summary>
    private static double Return(double value, Interval range)
    {
        double change = Math.Clamp(value, range.Lower, range.Upper) - value;
        return change + Math.CopySign(Math.Min(Rebound * Math.Abs(change), (range.Upper - range.Lower) / 2), change);
    }

    private void NextOffset(Rng rng)
    {
        _owesOpposite = !_owesOpposite;
        if (!_owesOpposite)
        {
            Vectors.Scale(_z, -1);
            return;
        }

        foreach (ref double coordinate in _z.AsSpan())
        {
            coordinate = rng.Gaussian();
        }

        double radius = rng.Uniform() < NoiseTuning.InnerShare ? rng.Uniform(0, NoiseTuning.InnerRadius) : rng.Uniform(NoiseTuning.RimFrom, NoiseTuning.RimTo);
        Vectors.Scale(_z, radius / Vectors.Length(_z));
    }

    /// <summary>Reflects a point at the bounds and the linear constraints, in the frame's metric. The nearest point inside could be far up the side of a valley.</summary>
    private void KeepInside(Span<double> unit)
    {
        bool hasMoved = true;
        for (int sweep = 0; sweep < Sweeps && hasMoved; sweep++)
        {
            hasMoved = false;
            for (int j = 0; j < unit.Length; j++)
            {
                if (unit[j] is < 0 or > 1)
                {
                    Array.Clear(_gradient);
                    _gradient[j] = 1;
                    frame.Shift(_gradient, Return(unit[j], new Interval(0, 1)), unit);
                    hasMoved = true;
                }
            }

            _polytope.Place(unit);
            for (int i = 0; i < _polytope.Count; i++)
            {
                double change = Return(_polytope.Sum(i, _gradient), _polytope.Range(i));
                if (change != 0)
                {
                    frame.Shift(_gradient, change, unit);
                    _polytope.Place(unit);
                    hasMoved = true;
                }
            }
        }
    }
}
