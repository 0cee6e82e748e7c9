using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Observations;
using ReGP.Space;
using ReGP.Surrogates.Plant;

namespace ReGP.Search.Live;

/// <summary>The start of a live run: one small move of each variable from the user's point. Nothing is known of the limits yet, so the point must have that much room.</summary>
internal sealed class Prober(SearchSpace space, History history, PlantRows rows, Gate gate)
{
    /// <summary>A variable whose values lie further apart than this is not probed. The models' priors must do for it.</summary>
    private const double CoarsestProbed = 0.1;

    /// <summary>A variable counts as probed once it has moved by this share of what the window allows of a probe.</summary>
    private const double Enough = 0.4;

    /// <summary>Whether the rows have moved every variable that can be.</summary>
    public bool IsDone(Span<double> scratch) => !Next(scratch, countsPending: false);

    /// <summary>Whether they have moved every variable by most of a whole probe, whatever is held or ruled out now.</summary>
    public bool HasAllSlopes()
    {
        for (int axis = 0; axis < space.FreeDimension; axis++)
        {
            if (space.Spacing[axis] <= CoarsestProbed && !HasMoved(axis, Enough * LiveTuning.Probe, countsPending: false))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Writes the next probe. False if there is none, or all that are left are pending.</summary>
    public bool Next(Span<double> unit, bool countsPending = true)
    {
        for (int axis = 0; axis < unit.Length; axis++)
        {
            if (space.Spacing[axis] <= CoarsestProbed && TryProbe(axis, countsPending, unit))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Towards the middle of the box first, and the other way if that is ruled out or has failed.</summary>
    private bool TryProbe(int axis, bool countsPending, Span<double> unit)
    {
        double start = rows.Point(0)[axis];
        double inwards = Math.CopySign(Math.Max(LiveTuning.Probe, space.Spacing[axis]), 0.5 - start);
        foreach (double move in (ReadOnlySpan<double>)[inwards, -inwards])
        {
            rows.Point(0).CopyTo(unit);
            unit[axis] += move;
            gate.Snap(unit);
            double length = Math.Abs(unit[axis] - start);
            bool isHeld = space.Allowed(axis).Lower == space.Allowed(axis).Upper;
            if (isHeld || HasMoved(axis, Enough * length, countsPending))
            {
                return false;
            }

            if (length > 0 && gate.Passes(unit) && (history.IsNew(unit) || history.IsPending(unit)))
            {
                return true;
            }
        }

        return false;
    }

    private bool HasMoved(int axis, double length, bool countsPending)
    {
        bool hasMoved = false;
        for (int row = 1; row < rows.Count; row++)
        {
            hasMoved |= Math.Abs(rows.Point(row)[axis] - rows.Point(0)[axis]) > length;
        }

        for (int i = 0; i < history.Pending.Count && countsPending; i++)
        {
            hasMoved |= Math.Abs(history.Pending.Unit(i)[axis] - rows.Point(0)[axis]) > length;
        }

        return hasMoved;
    }
}
