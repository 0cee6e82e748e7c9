using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Observations;

/// <summary>
/// What a run was told, with all its outputs, and what is pending. The models see its <see cref="Sites"/>. An observation that is
/// <i>retired</i> has left those, so that a step's cost stays bounded, and one that is <i>forgotten</i> has left the run.
/// </summary>
internal sealed class History
{
    /// <summary>The <see cref="SiteOf"/> of an observation that is retired.</summary>
    public const int Retired = -1;

    private readonly Problem _problem;
    private readonly PointCounts _retiredPoints = new();
    private readonly int[] _firstTold;
    private readonly double[] _oriented;
    private readonly double[] _unit;

    // For each observation.
    private double[] _outputs = [];
    private double[] _variances = [];
    private double[] _breaches = [];
    private int[] _siteOf = [];

    /// <param name="problem">What the outputs are for.</param>
    /// <param name="capacity">The most sites, and until it <see cref="Grow"/>s the most points, told and pending together.</param>
    public History(Problem problem, int capacity)
    {
        _problem = problem;
        _firstTold = new int[capacity];
        _oriented = new double[problem.Outputs];
        _unit = new double[problem.Dimension];
        Front = new Front(problem.Objectives, capacity);
        Told = new PointList(problem.Space);
        Pending = new PointList(problem.Space);
        Sites = new Sites(capacity, problem.Dimension, problem.NoiseVariance, problem.Outputs);
        Grow(capacity);
    }

    /// <summary>Tells whoever keeps observations of its own that one was added. It is the last.</summary>
    public event Action? Added;

    /// <summary>The most points, told and pending together.</summary>
    public int Capacity { get; private set; }

    public PointList Told { get; }

    public PointList Pending { get; }

    public Front Front { get; }

    /// <summary>The observations as the models see them.</summary>
    public Sites Sites { get; }

    /// <summary>The points told and pending together.</summary>
    public int Size => Told.Count + Pending.Count;

    /// <summary>The observations that were forgotten.</summary>
    public long Forgotten { get; private set; }

    /// <summary>How far the run has come: its size, had it forgotten nothing.</summary>
    public long Age => Size + Forgotten;

    /// <summary>The observations that were told in all, had it forgotten nothing.</summary>
    public long Results => Told.Count + Forgotten;

    /// <summary>It changes whenever the observations do, or what they are judged by.</summary>
    public long Version { get; private set; }

    /// <summary>As told: all those of the first observation, then those of the next.</summary>
    public ReadOnlySpan<double> Outputs => _outputs.AsSpan(0, Told.Count * _problem.Outputs);

    public ReadOnlySpan<double> OutputsOf(int observation) => _outputs.AsSpan(observation * _problem.Outputs, _problem.Outputs);

    /// <summary>That of each of the <see cref="Outputs"/>; NaN where none was told.</summary>
    public ReadOnlySpan<double> Variances => _variances.AsSpan(0, Outputs.Length);

    public ReadOnlySpan<double> VariancesOf(int observation) => _variances.AsSpan(observation * _problem.Outputs, _problem.Outputs);

    /// <summary>The observation that first told of a site.</summary>
    public int FirstTold(int site) => _firstTold[site];

    public int SiteOf(int observation) => _siteOf[observation];

    /// <summary>Who chose a site, the first time that it was told.</summary>
    public Source SourceOf(int site) => Told.Sources[_firstTold[site]];

    /// <summary>How far a site lies outside the known constraints.</summary>
    public double BreachOf(int site) => _breaches[_firstTold[site]];

    /// <summary>The place of the first observation that came after there were so many <see cref="Results"/>.</summary>
    public int FirstSince(long results) => (int)Math.Clamp(results - Forgotten, 0, Told.Count);

    /// <summary>Holds a variable at a user's value, or releases it with NaN.</summary>
    public void Hold(int variable, double value)
    {
        _problem.Space.Window.Hold(variable, value);
        Version++;
    }

    public void RestoreForgotten(long count)
    {
        Check.That(count is >= 0 and < long.MaxValue / 2, null, $"It cannot have forgotten {count} observations.");
        Forgotten = count;
    }

    /// <summary>Makes room for more points, but not for more sites.</summary>
    public void Grow(int capacity)
    {
        Array.Resize(ref _outputs, capacity * _problem.Outputs);
        Array.Resize(ref _variances, capacity * _problem.Outputs);
        Array.Resize(ref _breaches, capacity);
        Array.Resize(ref _siteOf, capacity);
        Told.Grow(capacity);
        Pending.Grow(capacity);
        Front.Grow(capacity);
        _retiredPoints.Grow(capacity);
        Capacity = capacity;
    }

    /// <summary>Adds an observation.</summary>
    /// <param name="point">In the user's coordinates.</param>
    /// <param name="outputs">As told.</param>
    /// <param name="variances">One for each output, or none.</param>
    /// <param name="source">Who chose it.</param>
    /// <param name="breach">The region's, which the caller finds first because a callback may throw.</param>
    /// <param name="slot">The first that a new site may take, or <see cref="Retired"/>.</param>
    public void Add(ReadOnlySpan<double> point, ReadOnlySpan<double> outputs, ReadOnlySpan<double> variances = default, Source source = Source.User, double breach = 0, int slot = 0)
    {
        int index = Told.Count;
        outputs.CopyTo(_outputs.AsSpan(index * _problem.Outputs));
        _variances.AsSpan(index * _problem.Outputs, _problem.Outputs).Fill(double.NaN);
        variances.CopyTo(_variances.AsSpan(index * _problem.Outputs));
        _breaches[index] = breach;
        Told.Add(point, source);
        if (slot == Retired)
        {
            MarkRetired(index);
        }
        else
        {
            AddToSites(index, slot);
        }

        OfferToFront(index);
        Version++;
        Added?.Invoke();
    }

    /// <summary>Takes a site from the models, and keeps its observations.</summary>
    public void Retire(int site)
    {
        for (int index = _firstTold[site], left = Sites.Replicates(site); left > 0; index++)
        {
            if (_siteOf[index] == site)
            {
                MarkRetired(index);
                left--;
            }
        }

        Sites.Remove(site);
        Version++;
    }

    /// <summary>Removes an observation that is retired. The later ones move up.</summary>
    public void Forget(int index)
    {
        _retiredPoints.Remove(Told.Unit(index));
        RemoveRow(index);
        foreach (int site in Sites.Live)
        {
            _firstTold[site] -= _firstTold[site] > index ? 1 : 0;
        }

        if (!Front.Renumber(index))
        {
            RebuildFront();
        }

        Forgotten++;
    }

    /// <summary>Removes any observation, and makes all sites anew. The others become the user's, since what they earned was measured against it.</summary>
    public void Withdraw(int index)
    {
        if (_siteOf[index] == Retired)
        {
            _retiredPoints.Remove(Told.Unit(index));
        }

        RemoveRow(index);
        Told.Sources.Clear();
        while (Sites.Count > 0)
        {
            Sites.Remove(Sites.Live[0]);
        }

        for (int i = 0; i < Told.Count; i++)
        {
            if (_siteOf[i] != Retired)
            {
                AddToSites(i, firstSlot: 0);
            }
        }

        RebuildFront();
    }

    /// <summary>Removes the pending point that this one answers, and returns its source. Null if there is none.</summary>
    public Source? RemovePending(ReadOnlySpan<double> point)
    {
        _problem.Space.ToUnit(point, _unit);
        _ = Geometry.Nearest(Pending.Units, _unit, out int index);
        if (index < 0 || !_problem.Space.Admission.IsRounding(point, Pending.Point(index)))
        {
            return null;
        }

        Source source = Pending.Sources[index];
        Pending.RemoveAt(index);
        return source;
    }

    /// <summary>The squared distance to the nearest site or pending point.</summary>
    public double Clearance(ReadOnlySpan<double> unit) => Math.Min(Sites.Points.Clearance(unit), Geometry.Nearest(Pending.Units, unit, out _));

    /// <summary>Whether a point is neither told nor pending, once the user's coordinates have rounded it.</summary>
    public bool IsNew(ReadOnlySpan<double> unit)
    {
        _problem.Region.Round(unit, _unit);
        return !_retiredPoints.Holds(_unit) && Sites.Points.IndexOf(_unit) < 0 && !Pending.Holds(_unit);
    }

    public bool IsPending(ReadOnlySpan<double> unit)
    {
        _problem.Region.Round(unit, _unit);
        return Pending.Holds(_unit);
    }

    /// <summary>Whether a point is not pending and, unless it may be repeated, not told either.</summary>
    public bool IsFree(ReadOnlySpan<double> unit, bool mayRepeat) => mayRepeat ? !IsPending(unit) : IsNew(unit);

    public bool IsFeasible(int observation)
    {
        ReadOnlySpan<double> outputs = OutputsOf(observation);
        for (int k = 0; k < _problem.Outputs; k++)
        {
            if (!double.IsFinite(outputs[k]) || _problem.Goals[k].Range?.Contains(outputs[k]) == false)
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
        Lists.RemoveAt(_outputs.AsSpan(0, Outputs.Length), index, _problem.Outputs);
        Lists.RemoveAt(_variances.AsSpan(0, Outputs.Length), index, _problem.Outputs);
        Lists.RemoveAt(_breaches.AsSpan(0, Told.Count), index);
        Lists.RemoveAt(_siteOf.AsSpan(0, Told.Count), index);
        Told.RemoveAt(index);
        Version++;
    }

    private void AddToSites(int index, int firstSlot)
    {
        for (int k = 0; k < _problem.Outputs; k++)
        {
            _oriented[k] = _problem.Goals[k].Orient(OutputsOf(index)[k]);
        }

        int site = Sites.Add(Told.Unit(index), _oriented, VariancesOf(index), firstSlot);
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
            for (int k = 0; k < _problem.Objectives; k++)
            {
                _oriented[k] = _problem.Goals[k].Sign * OutputsOf(index)[k];
            }

            Front.Offer(index, _oriented.AsSpan(0, _problem.Objectives));
        }
    }
}
