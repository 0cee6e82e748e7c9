using ReGP.Acquisition;
using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Sequential;

/// <summary>The observations and pending points of a run, and so the points that it may still suggest.</summary>
internal sealed class History(Setup setup, int capacity) : IDomain
{
    /// <summary>A result this near a pending point, in the unit box, answers it: printing or single precision may have rounded it.</summary>
    private const double PendingTolerance = 1e-5;

    private readonly SearchSpace _space = setup.Space;
    private readonly double[] _points = new double[capacity * setup.Space.Dimension], _values = new double[capacity];
    private readonly double[] _pending = new double[capacity * setup.Space.Dimension];
    private readonly double[] _units = new double[capacity * setup.Space.FreeDimension], _pendingUnits = new double[capacity * setup.Space.FreeDimension];
    private readonly double[] _exclusions = new double[capacity], _unit = new double[setup.Space.FreeDimension];

    public int Capacity => _values.Length;

    public int Count { get; private set; }

    public int PendingCount { get; private set; }

    public ReadOnlySpan<double> Points => _points.AsSpan(0, Count * _space.Dimension);

    /// <summary>As told.</summary>
    public ReadOnlySpan<double> Values => _values.AsSpan(0, Count);

    public ReadOnlySpan<double> Pending => _pending.AsSpan(0, PendingCount * _space.Dimension);

    /// <summary>The observations as the model sees them.</summary>
    public Sites Sites { get; } = new(capacity, setup.Space.FreeDimension, mergeReplicates: !setup.IsNoisy);

    public ReadOnlySpan<double> Spacing => _space.Spacing;

    private ReadOnlySpan<double> Units => _units.AsSpan(0, Count * _unit.Length);

    private ReadOnlySpan<double> PendingUnits => _pendingUnits.AsSpan(0, PendingCount * _unit.Length);

    public ReadOnlySpan<double> PendingUnit(int index) => PendingUnits.Slice(index * _unit.Length, _unit.Length);

    public void Add(ReadOnlySpan<double> point, double value)
    {
        Span<double> unit = _units.AsSpan(Count * _unit.Length, _unit.Length);
        _space.ToUnit(point, unit);
        point.CopyTo(_points.AsSpan(Count * _space.Dimension));
        _values[Count++] = value;
        _ = Sites.Add(unit, setup.Orient(value));
    }

    public void AddPending(ReadOnlySpan<double> point)
    {
        _space.ToUnit(point, _pendingUnits.AsSpan(PendingCount * _unit.Length));
        point.CopyTo(_pending.AsSpan(PendingCount++ * _space.Dimension));
    }

    /// <summary>Adds observations and pending points, each one after another.</summary>
    public void AddAll(ReadOnlySpan<double> points, ReadOnlySpan<double> values, ReadOnlySpan<double> pending)
    {
        int d = _space.Dimension;
        for (int i = 0; i < values.Length; i++)
        {
            Add(points.Slice(i * d, d), values[i]);
        }

        for (int start = 0; start < pending.Length; start += d)
        {
            AddPending(pending.Slice(start, d));
        }
    }

    /// <summary>Removes the pending point that this one answers, if there is one.</summary>
    public bool RemovePending(ReadOnlySpan<double> point)
    {
        _space.ToUnit(point, _unit);
        if (Geometry.Nearest(PendingUnits, _unit, out int index) > PendingTolerance * PendingTolerance)
        {
            return false;
        }

        Pending[((index + 1) * _space.Dimension)..].CopyTo(_pending.AsSpan(index * _space.Dimension));
        PendingUnits[((index + 1) * _unit.Length)..].CopyTo(_pendingUnits.AsSpan(index * _unit.Length));
        PendingCount--;
        return true;
    }

    /// <summary>The squared distance to the nearest point that is told or pending.</summary>
    public double Clearance(ReadOnlySpan<double> unit) => Math.Min(Geometry.Nearest(Units, unit, out _), Geometry.Nearest(PendingUnits, unit, out _));

    public bool IsNew(ReadOnlySpan<double> unit)
    {
        _space.Round(unit, _unit);
        return Geometry.IndexOf(_units, Count, _unit) < 0 && Geometry.IndexOf(_pendingUnits, PendingCount, _unit) < 0;
    }

    /// <summary>Each pending point keeps others out of a ball that reaches half way to the nearest observation.</summary>
    public void UpdateExclusions()
    {
        for (int i = 0; i < PendingCount; i++)
        {
            _exclusions[i] = Geometry.Nearest(Units, PendingUnit(i), out _) / 4;
        }
    }

    public void Snap(Span<double> point) => _space.Snap(point);

    public bool Admits(ReadOnlySpan<double> point)
    {
        for (int i = 0; i < PendingCount; i++)
        {
            if (Geometry.SquaredDistance(point, PendingUnit(i)) < _exclusions[i])
            {
                return false;
            }
        }

        return IsNew(point);
    }
}
