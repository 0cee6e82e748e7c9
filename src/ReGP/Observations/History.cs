using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Space;

namespace ReGP.Observations;

/// <summary>
/// What a run was told, with all its outputs, and what is pending. The models see its <see cref="Sites"/>. An observation that is
/// <i>retired</i> has left those, so that a step's cost stays bounded, and one that is <i>forgotten</i> has left the run.
/// </summary>
internal sealed class History
{
    /// <summary>The <see cref="SiteOf"/> of an observation that is retired.</summary>
    public const int Retired = -1;

    private readonly Goal[] _goals;
    private readonly PointCounts _retiredPoints = new();
    private readonly int[] _firstTold;
    private readonly double[] _oriented;
    private readonly double[] _unit;

    // For each observation.
    private double[] _outputs = [];
    private double[] _breaches = [];
    private int[] _siteOf = [];

    /// <param name="space">The variables.</param>
    /// <param name="goals">One for each output of an evaluation, the objectives first.</param>
    /// <param name="isNoisy">Whether the user declared noise.</param>
    /// <param name="capacity">The most sites, and until it <see cref="Grow"/>s the most points, told and pending together.</param>
    /// <param name="region">The known constraints, if any.</param>
    public History(SearchSpace space, Goal[] goals, bool isNoisy, int capacity, Region? region = null)
    {
        _goals = goals;
        _firstTold = new int[capacity];
        _oriented = new double[goals.Length];
        _unit = new double[space.FreeDimension];
        Space = space;
        IsNoisy = isNoisy;
        Region = region ?? new Region(space, new Polytope(space, []), callback: null);
        Objectives = goals.Count(goal => goal.Range is null);
        Front = new Front(Objectives);
        Told = new PointList(space);
        Pending = new PointList(space);
        Sites = new Sites(capacity, space.FreeDimension, isNoisy, goals.Length);
        Grow(capacity);
    }

    public SearchSpace Space { get; }

    public Region Region { get; }

    public ReadOnlySpan<Goal> Goals => _goals;

    public int Objectives { get; }

    public bool IsNoisy { get; }

    /// <summary>The most points, told and pending together.</summary>
    public int Capacity { get; private set; }

    public PointList Told { get; }

    public PointList Pending { get; }

    public Front Front { get; }

    /// <summary>The observations as the models see them, in the order in which they came.</summary>
    public Sites Sites { get; }

    /// <summary>The points told and pending together.</summary>
    public int Size => Told.Count + Pending.Count;

    /// <summary>The observations that were forgotten.</summary>
    public long Forgotten { get; set; }

    /// <summary>How far the run has come: its size, had it forgotten nothing.</summary>
    public long Age => Size + Forgotten;

    /// <summary>It changes whenever the observations do.</summary>
    public long Version { get; private set; }

    /// <summary>As told: all those of the first observation, then those of the next.</summary>
    public ReadOnlySpan<double> Outputs => _outputs.AsSpan(0, Told.Count * _goals.Length);

    public ReadOnlySpan<double> OutputsOf(int observation) => _outputs.AsSpan(observation * _goals.Length, _goals.Length);

    /// <summary>The observation that first told of a site.</summary>
    public int FirstTold(int site) => _firstTold[site];

    public int SiteOf(int observation) => _siteOf[observation];

    /// <summary>Who chose a site, the first time that it was told.</summary>
    public Source SourceOf(int site) => Told.Sources[_firstTold[site]];

    /// <summary>How far a site lies outside the known constraints.</summary>
    public double BreachOf(int site) => _breaches[_firstTold[site]];

    /// <summary>Makes room for more points, but not for more sites.</summary>
    public void Grow(int capacity)
    {
        Array.Resize(ref _outputs, capacity * _goals.Length);
        Array.Resize(ref _breaches, capacity);
        Array.Resize(ref _siteOf, capacity);
        Told.Grow(capacity);
        Pending.Grow(capacity);
        Front.Grow(capacity);
        _retiredPoints.Grow(capacity);
        Capacity = capacity;
    }

    /// <summary>Adds an observation. The breach is the region's, which the caller finds first because a callback may throw.</summary>
    public void Add(ReadOnlySpan<double> point, ReadOnlySpan<double> outputs, Source source = Source.User, double breach = 0, bool isRetired = false)
    {
        int index = Told.Count;
        outputs.CopyTo(_outputs.AsSpan(index * _goals.Length));
        _breaches[index] = breach;
        Told.Add(point, source);
        if (isRetired)
        {
            MarkRetired(index);
        }
        else
        {
            AddToSites(index);
        }

        OfferToFront(index);
        Version++;
    }

    /// <summary>Takes a site from the models, and keeps its observations. The later sites move up.</summary>
    public void Retire(int site)
    {
        int first = _firstTold[site];
        Span<int> siteOf = _siteOf.AsSpan(0, Told.Count);
        for (int index = first; index < siteOf.Length; index++)
        {
            if (siteOf[index] == site)
            {
                MarkRetired(index);
            }

            siteOf[index] -= siteOf[index] > site ? 1 : 0;
        }

        Lists.RemoveAt(_firstTold.AsSpan(0, Sites.Count), site);
        Sites.RemoveAt(site);
        Version++;
    }

    /// <summary>Removes an observation that is retired. The later ones move up.</summary>
    public void Forget(int index)
    {
        _retiredPoints.Remove(Told.Unit(index));
        RemoveRow(index);
        for (int site = 0; site < Sites.Count; site++)
        {
            _firstTold[site] -= _firstTold[site] > index ? 1 : 0;
        }

        if (!Front.Renumber(index))
        {
            RebuildFront();
        }

        Forgotten++;
    }

    /// <summary>Removes any observation, and renumbers the sites. The others become the user's, since what they earned was measured against it.</summary>
    public void Withdraw(int index)
    {
        if (_siteOf[index] == Retired)
        {
            _retiredPoints.Remove(Told.Unit(index));
        }

        RemoveRow(index);
        Told.Sources.Clear();
        Sites.Clear();
        for (int i = 0; i < Told.Count; i++)
        {
            if (_siteOf[i] != Retired)
            {
                AddToSites(i);
            }
        }

        RebuildFront();
    }

    /// <summary>Removes the pending point that this one answers, and returns its source. Null if there is none.</summary>
    public Source? RemovePending(ReadOnlySpan<double> point)
    {
        Space.ToUnit(point, _unit);
        _ = Geometry.Nearest(Pending.Units, _unit, out int index);
        if (index < 0 || !Space.IsRounding(point, Pending.Point(index)))
        {
            return null;
        }

        Source source = Pending.Sources[index];
        Pending.RemoveAt(index);
        return source;
    }

    /// <summary>The squared distance to the nearest site or pending point.</summary>
    public double Clearance(ReadOnlySpan<double> unit) => Math.Min(Geometry.Nearest(Sites.Points, unit, out _), Geometry.Nearest(Pending.Units, unit, out _));

    /// <summary>Whether a point is neither told nor pending, once the user's coordinates have rounded it.</summary>
    public bool IsNew(ReadOnlySpan<double> unit)
    {
        Space.Round(unit, _unit);
        return !_retiredPoints.Holds(_unit) && Geometry.IndexOf(Sites.Points, Sites.Count, _unit) < 0 && !Pending.Holds(_unit);
    }

    public bool IsPending(ReadOnlySpan<double> unit)
    {
        Space.Round(unit, _unit);
        return Pending.Holds(_unit);
    }

    public bool HasAllOutputs(int site)
    {
        for (int k = 0; k < _goals.Length; k++)
        {
            if (!double.IsFinite(Sites.Values(k)[site]))
            {
                return false;
            }
        }

        return true;
    }

    public bool IsFeasible(int observation)
    {
        ReadOnlySpan<double> outputs = OutputsOf(observation);
        for (int k = 0; k < _goals.Length; k++)
        {
            if (!double.IsFinite(outputs[k]) || _goals[k].Range?.Contains(outputs[k]) == false)
            {
                return false;
            }
        }

        return _breaches[observation] == 0;
    }

    private void MarkRetired(int index)
    {
        _siteOf[index] = Retired;
        _retiredPoints.Add(Told.Unit(index));
    }

    private void RemoveRow(int index)
    {
        Lists.RemoveAt(_outputs.AsSpan(0, Outputs.Length), index, _goals.Length);
        Lists.RemoveAt(_breaches.AsSpan(0, Told.Count), index);
        Lists.RemoveAt(_siteOf.AsSpan(0, Told.Count), index);
        Told.RemoveAt(index);
        Version++;
    }

    private void AddToSites(int index)
    {
        for (int k = 0; k < _goals.Length; k++)
        {
            _oriented[k] = _goals[k].Orient(OutputsOf(index)[k]);
        }

        int site = Sites.Add(Told.Unit(index), _oriented);
        _siteOf[index] = site;
        if (Sites.Replicates(site) == 1)
        {
            _firstTold[site] = index;
        }
    }

    private void RebuildFront()
    {
        Front.Clear();
        for (int index = 0; index < Told.Count; index++)
        {
            OfferToFront(index);
        }
    }

    private void OfferToFront(int index)
    {
        if (IsFeasible(index))
        {
            for (int k = 0; k < Objectives; k++)
            {
                _oriented[k] = _goals[k].Sign * OutputsOf(index)[k];
            }

            Front.Offer(index, _oriented.AsSpan(0, Objectives));
        }
    }
}
