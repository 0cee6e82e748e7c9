using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Space;

namespace ReGP.Observations;

/// <summary>What a run was told, with all its outputs, and what is pending.</summary>
/// <param name="space">The variables.</param>
/// <param name="goals">One for each output of an evaluation.</param>
/// <param name="isNoisy">Whether the user declared noise. Without it, replicates merge into one site.</param>
/// <param name="capacity">The most points, told and pending together.</param>
internal sealed class History(SearchSpace space, Goal[] goals, bool isNoisy, int capacity)
{
    /// <summary>A result this near a pending point, in the unit box, answers it: printing or single precision may have rounded it.</summary>
    private const double PendingTolerance = 1e-5;

    private readonly double[] _outputs = new double[capacity * goals.Length];
    private readonly double[] _oriented = new double[goals.Length];
    private readonly double[] _unit = new double[space.FreeDimension];

    public SearchSpace Space => space;

    public ReadOnlySpan<Goal> Goals => goals;

    public bool IsNoisy => isNoisy;

    public int Capacity => capacity;

    public PointList Told { get; } = new(space, capacity);

    public PointList Pending { get; } = new(space, capacity);

    /// <summary>The points told and pending together.</summary>
    public int Size => Told.Count + Pending.Count;

    /// <summary>As told: all those of the first observation, then those of the next.</summary>
    public ReadOnlySpan<double> Outputs => _outputs.AsSpan(0, Told.Count * goals.Length);

    /// <summary>The observations as the models see them.</summary>
    public Sites Sites { get; } = new(capacity, space.FreeDimension, mergeReplicates: !isNoisy, goals.Length);

    public void Add(ReadOnlySpan<double> point, params ReadOnlySpan<double> outputs)
    {
        outputs.CopyTo(_outputs.AsSpan(Told.Count * goals.Length));
        Told.Add(point);
        for (int k = 0; k < goals.Length; k++)
        {
            _oriented[k] = goals[k].Orient(outputs[k]);
        }

        _ = Sites.Add(Told.Unit(Told.Count - 1), _oriented);
    }

    /// <summary>Adds observations and pending points, each one after another.</summary>
    public void AddAll(ReadOnlySpan<double> points, ReadOnlySpan<double> outputs, ReadOnlySpan<double> pending)
    {
        int d = space.Dimension;
        for (int i = 0; i < points.Length / d; i++)
        {
            Add(points.Slice(i * d, d), outputs.Slice(i * goals.Length, goals.Length));
        }

        for (int start = 0; start < pending.Length; start += d)
        {
            Pending.Add(pending.Slice(start, d));
        }
    }

    /// <summary>Removes the pending point that this one answers, if there is one.</summary>
    public bool RemovePending(ReadOnlySpan<double> point)
    {
        space.ToUnit(point, _unit);
        if (Geometry.Nearest(Pending.Units, _unit, out int index) > PendingTolerance * PendingTolerance)
        {
            return false;
        }

        Pending.RemoveAt(index);
        return true;
    }

    /// <summary>The squared distance to the nearest point that is told or pending.</summary>
    public double Clearance(ReadOnlySpan<double> unit) => Math.Min(Geometry.Nearest(Told.Units, unit, out _), Geometry.Nearest(Pending.Units, unit, out _));

    /// <summary>Whether a point is neither told nor pending, once the user's coordinates have rounded it.</summary>
    public bool IsNew(ReadOnlySpan<double> unit)
    {
        space.Round(unit, _unit);
        return !Told.Holds(_unit) && !Pending.Holds(_unit);
    }
}
