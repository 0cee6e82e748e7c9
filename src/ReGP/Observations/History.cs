using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Space;

namespace ReGP.Observations;

/// <summary>What a run was told, with all its outputs, and what is pending.</summary>
/// <param name="space">The variables.</param>
/// <param name="goals">One for each output of an evaluation, the objectives first.</param>
/// <param name="isNoisy">Whether the user declared noise. Without it, replicates merge into one site.</param>
/// <param name="capacity">The most points, told and pending together.</param>
/// <param name="region">The known constraints, if any.</param>
internal sealed class History(SearchSpace space, Goal[] goals, bool isNoisy, int capacity, Region? region = null)
{
    private readonly double[] _breaches = new double[capacity];
    private readonly double[] _outputs = new double[capacity * goals.Length];
    private readonly int[] _firstTold = new int[capacity];
    private readonly int[] _siteOf = new int[capacity];
    private readonly double[] _oriented = new double[goals.Length];
    private readonly double[] _unit = new double[space.FreeDimension];

    public SearchSpace Space => space;

    public ReadOnlySpan<Goal> Goals => goals;

    public Region Region { get; } = region ?? new Region(space, new Polytope(space, []), callback: null);

    public int Objectives { get; } = goals.Count(goal => goal.Range is null);

    public Front Front { get; } = new(goals.Count(goal => goal.Range is null), capacity);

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

    /// <summary>Who chose a site, the first time that it was told.</summary>
    public Source SourceOf(int site) => Told.Sources[_firstTold[site]];

    /// <summary>The observation that first told of a site.</summary>
    public int FirstTold(int site) => _firstTold[site];

    public int SiteOf(int observation) => _siteOf[observation];

    public bool HasAllOutputs(int site)
    {
        for (int k = 0; k < goals.Length; k++)
        {
            if (!double.IsFinite(Sites.Values(k)[site]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>How far a site lies outside the known constraints.</summary>
    public double BreachOf(int site) => _breaches[_firstTold[site]];

    public ReadOnlySpan<double> OutputsOf(int observation) => _outputs.AsSpan(observation * goals.Length, goals.Length);

    /// <summary>Adds an observation. The breach is the region's, which the caller finds first because a callback may throw.</summary>
    public void Add(ReadOnlySpan<double> point, ReadOnlySpan<double> outputs, Source source = Source.User, double breach = 0)
    {
        _breaches[Told.Count] = breach;
        outputs.CopyTo(_outputs.AsSpan(Told.Count * goals.Length));
        Told.Add(point, source);
        AddToSites(Told.Count - 1);
    }

    /// <summary>Removes an observation. The others become the user's, since what they earned was measured against it.</summary>
    public void Withdraw(int index)
    {
        Outputs[((index + 1) * goals.Length)..].CopyTo(_outputs.AsSpan(index * goals.Length));
        _breaches.AsSpan((index + 1)..Told.Count).CopyTo(_breaches.AsSpan(index));
        Told.RemoveAt(index);
        Told.Sources.Clear();
        Sites.Clear();
        Front.Clear();
        for (int i = 0; i < Told.Count; i++)
        {
            AddToSites(i);
        }
    }

    /// <summary>Adds observations and pending points, each one after another.</summary>
    public void AddAll(ReadOnlySpan<double> points, ReadOnlySpan<double> outputs, ReadOnlySpan<double> pending)
    {
        int d = space.Dimension;
        for (int i = 0; i < points.Length / d; i++)
        {
            ReadOnlySpan<double> point = points.Slice(i * d, d);
            Add(point, outputs.Slice(i * goals.Length, goals.Length), Source.User, Region.Breach(point));
        }

        for (int start = 0; start < pending.Length; start += d)
        {
            Pending.Add(pending.Slice(start, d));
        }
    }

    /// <summary>Removes the pending point that this one answers, and returns its source. Null if there is none.</summary>
    public Source? RemovePending(ReadOnlySpan<double> point)
    {
        space.ToUnit(point, _unit);
        _ = Geometry.Nearest(Pending.Units, _unit, out int index);
        if (index < 0 || !space.IsRounding(point, Pending.Point(index)))
        {
            return null;
        }

        Source source = Pending.Sources[index];
        Pending.RemoveAt(index);
        return source;
    }

    /// <summary>The squared distance to the nearest point that is told or pending.</summary>
    public double Clearance(ReadOnlySpan<double> unit) => Math.Min(Geometry.Nearest(Told.Units, unit, out _), Geometry.Nearest(Pending.Units, unit, out _));

    /// <summary>Whether a point is neither told nor pending, once the user's coordinates have rounded it.</summary>
    public bool IsNew(ReadOnlySpan<double> unit)
    {
        space.Round(unit, _unit);
        return !Told.Holds(_unit) && !Pending.Holds(_unit);
    }

    public bool IsPending(ReadOnlySpan<double> unit)
    {
        space.Round(unit, _unit);
        return Pending.Holds(_unit);
    }

    private void AddToSites(int index)
    {
        for (int k = 0; k < goals.Length; k++)
        {
            _oriented[k] = goals[k].Orient(_outputs[(index * goals.Length) + k]);
        }

        int site = Sites.Add(Told.Unit(index), _oriented);
        _siteOf[index] = site;
        if (Sites.Replicates(site) == 1)
        {
            _firstTold[site] = index;
        }

        if (IsFeasible(index))
        {
            for (int k = 0; k < Objectives; k++)
            {
                _oriented[k] = goals[k].Sign * OutputsOf(index)[k];
            }

            Front.Offer(index, _oriented.AsSpan(0, Objectives));
        }
    }

    public bool IsFeasible(int index)
    {
        ReadOnlySpan<double> outputs = OutputsOf(index);
        for (int k = 0; k < goals.Length; k++)
        {
            if (!double.IsFinite(outputs[k]) || goals[k].Range?.Contains(outputs[k]) == false)
            {
                return false;
            }
        }

        return _breaches[index] == 0;
    }
}
