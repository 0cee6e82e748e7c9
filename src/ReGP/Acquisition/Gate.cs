using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Space;

namespace ReGP.Acquisition;

/// <summary>What every suggestion must pass, whoever chose it: the bounds and their window, the discrete values, the known constraints, and no repeat.</summary>
/// <param name="problem">Where a point may lie.</param>
/// <param name="history">What is taken.</param>
/// <param name="budget">The limits of a step.</param>
internal sealed class Gate(Problem problem, History history, WorkBudget budget)
{
    /// <summary>The halvings with which a candidate that the callback refuses is drawn back.</summary>
    private const int Halvings = 5;

    /// <summary>The anchor is the mean of this many times d + 1 points. The first of a run are the most spread.</summary>
    private const int AnchorSize = 4;

    /// <summary>The candidates between readings of the clock, where no known constraint makes each costly.</summary>
    private const int CheapDraws = 16;

    private readonly Region _region = problem.Region;
    private readonly Sites _sites = history.Sites;
    private readonly RoundingCells _cells = new(problem, history.Sites);

    // The squared radius that each pending point keeps clear. With more of them than there can be sites, the later ones have none.
    private readonly double[] _exclusions = new double[history.Sites.Capacity];
    private readonly double[] _anchor = new double[problem.Dimension];
    private int _excluding;
    private bool _hasAnchor;
    private Repeats _repeats;

    /// <summary>A point well inside the callback's region. Empty if there is no callback, or no point that it admits.</summary>
    public ReadOnlySpan<double> Anchor => _hasAnchor ? _anchor : [];

    /// <summary>Follows the history. Each pending point keeps others away, half as far as the nearest observation is.</summary>
    public void Update(Repeats repeats)
    {
        _repeats = repeats;
        _cells.Update();
        _excluding = repeats == Repeats.Any ? 0 : Math.Min(history.Pending.Count, _exclusions.Length);
        for (int i = 0; i < _excluding; i++)
        {
            _exclusions[i] = _sites.Count > 0 ? _sites.Points.Clearance(history.Pending.Unit(i)) / 4 : double.PositiveInfinity;
        }

        _hasAnchor = _region.HasCallback && !problem.IsListed && PlaceAnchor();
    }

    /// <summary>Gives a point valid coordinates, and moves it inside the known constraints if it can. In a list, that is to the nearest entry that passes.</summary>
    public void Snap(Span<double> point, int halvings = Halvings)
    {
        if (_region.Catalogue is Catalogue catalogue)
        {
            SnapToEntry(catalogue, point);
        }
        else if (_hasAnchor)
        {
            _region.Retreat(_anchor, halvings, budget, point);
        }
        else
        {
            _region.Snap(point);
        }
    }

    /// <summary>Whether there is time to snap one more candidate after some, if that must stop at a share of the time. There is for the first.</summary>
    public bool MayDrawMore(int drawn, double until) => drawn == 0 || (_region.IsWholeBox && drawn % CheapDraws != 0) || budget.HasTime(until);

    /// <summary>Whether a snapped point may be suggested.</summary>
    public bool Passes(ReadOnlySpan<double> point)
    {
        bool isInWindow = double.IsFinite(Vectors.Length(point)) && problem.Space.DistanceFromWindow(point) == 0;
        return isInWindow && IsFree(point) && _region.Admits(point);
    }

    /// <summary>Whether it is also worth a model's while: not near a pending point, in no site's rounding cell, and a grain from every site.</summary>
    public bool Admits(ReadOnlySpan<double> point, double grain)
    {
        for (int i = 0; i < _excluding; i++)
        {
            if (Geometry.SquaredDistance(point, history.Pending.Unit(i)) < _exclusions[i])
            {
                return false;
            }
        }

        return (grain == 0 || IsApart(point, grain)) && !_cells.WouldRepeat(point) && Passes(point);
    }

    private bool IsFree(ReadOnlySpan<double> point) => _repeats == Repeats.Any || history.IsFree(point, mayRepeat: _repeats == Repeats.Told);

    private void SnapToEntry(Catalogue catalogue, Span<double> point)
    {
        catalogue.Rank(point);
        for (int taken = 0; taken < catalogue.Count && (taken == 0 || !Passes(point)); taken++)
        {
            catalogue.TakeNearest(point);
        }
    }

    private bool IsApart(ReadOnlySpan<double> point, double grain)
    {
        ReadOnlySpan<double> squares = _sites.Points.Clearance(point) < grain * grain ? _sites.Points.SquaredDistances(point) : [];
        for (int site = 0; site < squares.Length; site++)
        {
            if (squares[site] < grain * grain && problem.Space.SquaredSeparation(point, _sites.Point(site), squares[site]) < grain * grain)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The mean of some admitted sites or, where the region is hollow there, the last of them.</summary>
    private bool PlaceAnchor()
    {
        int count = 0;
        int last = -1;
        Array.Clear(_anchor);
        foreach (int site in _sites.Live)
        {
            if (count < AnchorSize * (_anchor.Length + 1) && history.BreachOf(site) == 0)
            {
                Vectors.AddScaled(_sites.Point(site), 1, _anchor);
                count++;
                last = site;
            }
        }

        if (count == 0)
        {
            return false;
        }

        Vectors.Scale(_anchor, 1.0 / count);
        _region.Snap(_anchor);
        if (!_region.Admits(_anchor))
        {
            _sites.Point(last).CopyTo(_anchor);
        }

        return true;
    }
}

/// <summary>The points that may come again.</summary>
internal enum Repeats
{
    None,

    /// <summary>Those that are not pending, as with noise.</summary>
    Told,

    /// <summary>All, as for a recommendation.</summary>
    Any,
}
