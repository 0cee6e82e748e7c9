using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.State;
using ReGP.Surrogates.Local;

namespace ReGP.Search;

/// <summary>
/// Where one local search stands: its centre, its metric and its radius, and every rule that changes them. The metric is what the fits
/// have learnt. The radius is not kept but read off the neighbours, so it is right whatever is told, and in whatever order.
/// </summary>
internal sealed class TrustRegion : ICache
{
    /// <summary>A step this short, in the unit box, is within a few times of being the same point.</summary>
    private const double ShortestStep = 10 * Geometry.SamePoint;

    /// <summary>A gain of this share of a value is a few units in its last place.</summary>
    private const double Rounding = 1e-15;

    private const int Nowhere = -1;

    private readonly Problem _problem;
    private readonly History _history;
    private readonly Standings _standings;
    private readonly Neighbourhood _neighbours;
    private readonly Triangle _identity;
    private int _centre = Nowhere;

    // The results that had been told when it last suggested a point.
    private long _seen;

    /// <param name="problem">The outputs.</param>
    /// <param name="history">The observations.</param>
    /// <param name="standings">Their merits.</param>
    /// <param name="isOnFront">See <see cref="IsOnFront"/>.</param>
    public TrustRegion(Problem problem, History history, Standings standings, bool isOnFront = false)
    {
        _problem = problem;
        _history = history;
        _standings = standings;
        IsOnFront = isOnFront;
        _neighbours = new Neighbourhood(history.Sites, standings);
        _identity = Triangle.Identity(problem.Dimension);
        Memories = new LocalMemories(problem);
        history.Sites.Vacated += site => _centre = _centre == site ? Nowhere : _centre;
    }

    /// <summary>The site that it is trying to improve on.</summary>
    public int? Centre => _centre == Nowhere ? null : _centre;

    public LocalMemories Memories { get; }

    /// <summary>The sites of the last <see cref="Gather"/>.</summary>
    public ReadOnlySpan<int> Sites => _neighbours.Sites;

    /// <summary>The place of the first observation that came after its last suggestion.</summary>
    public int FirstUnseen => _history.FirstSince(_seen);

    /// <summary>The rows that its models should have.</summary>
    public int RowsWanted => Math.Min(_history.Sites.Count, LocalRows.Wanted(_problem.Dimension, Memories.NoiseShare()));

    /// <summary>Whether its centre is any point of a front, and not the best of its search.</summary>
    public bool IsOnFront { get; }

    public bool IsFeasible => _standings[_centre].IsFeasible;

    /// <summary>A gain that is not worth an evaluation: one in the last digits, or a small share of what the centre lacks to be the best.</summary>
    public double NegligibleGain => IsFeasible ? Math.Max(Rounding * Math.Abs(Value), Tuning.LeastCatchUp * (Value - Best.Value)) : 0;

    /// <summary>The share of the radius that is left to a solver. It takes the models at their word, so that shrinks with each miss.</summary>
    public double SolverReach => _problem.IsNoisy ? 1 : Math.Pow(Tuning.Shrink, _neighbours.Misses);

    /// <summary>The distance to the nearest row, or the radius if that is less.</summary>
    public double Clearance => Math.Min(Radius, _neighbours.Clearance);

    private double Value => _standings[_centre].Value;

    private Merit Best => _standings[_standings.Best.GetValueOrDefault()];

    /// <summary>The objective's own. Several objectives have none in common.</summary>
    private Triangle Metric => _problem.Objectives == 1 ? Memories[0].Metric : _identity;

    /// <summary>In distances to the median row. A step that paid lets the next be longer, and each miss takes half of that back.</summary>
    private double Radius => IsOnFront ? Tuning.FrontRadius : Math.Max(1, Math.ScaleB(Tuning.Growth * _neighbours.LastStep, -_neighbours.Misses));

    /// <summary>Moves the centre, and keeps what was learnt.</summary>
    public void MoveTo(int site) => _centre = site;

    public void Reset()
    {
        _centre = Nowhere;
        _seen = 0;
        Memories.Reset();
    }

    /// <summary>One fit, and more for rows that the user told unasked, so that rows alone are enough to learn a metric.</summary>
    public int FitsOwed()
    {
        int unasked = 0;
        foreach (Source source in _history.Told.Sources[FirstUnseen..])
        {
            unasked += source == Source.User ? 1 : 0;
        }

        return 1 + Math.Min(unasked / Tuning.RowsPerCatchUp, Tuning.MostCatchUps);
    }

    /// <summary>
    /// Finds the <see cref="Sites"/> around the centre, with so many rows at most. False if the search is over: they are all one point, or
    /// a better point is within reach, so that going on would only find that one's basin again.
    /// </summary>
    public bool Gather(int rows)
    {
        _neighbours.Gather(_centre, Metric, rows, skipsBetter: !IsOnFront);
        return _neighbours.Radius > 0 && _neighbours.NearestBetter >= Radius;
    }

    /// <summary>Writes the region of the next step, after a fit.</summary>
    public void Shape(Ellipsoid region)
    {
        region.Shape(_history.Sites.Point(_centre), Metric, 1 / _neighbours.Radius, Radius);
        region.Grain = FurthestTie();
        region.Caution = Tuning.Caution + (IsOnFront ? 0 : Tuning.CautionPerMiss * _neighbours.Misses);
    }

    public bool IsAtCentre(ReadOnlySpan<double> point) => Geometry.SquaredDistance(point, _history.Sites.Point(_centre)) < ShortestStep * ShortestStep;

    /// <summary>Whether a step to a given value would change the centre's by little, beside what it would still lack to be the best.</summary>
    public bool IsHopeless(double expected) => Best.IsFeasible && Math.Abs(Value - expected) < Tuning.LeastCatchUp * (expected - Best.Value);

    /// <summary>Whether the search is over.</summary>
    /// <param name="gain">What the models expect of the next step.</param>
    /// <param name="next">That step's point.</param>
    public bool HasConverged(double gain, ReadOnlySpan<double> next)
    {
        bool mostFail = _neighbours.Misses >= Tuning.MissesPerRow * Math.Max(_neighbours.Rows, _problem.Dimension);
        return !IsOnFront && (mostFail || gain <= NegligibleGain || IsAtCentre(next));
    }

    public void NoteSuggestion() => _seen = _history.Results;

    public void Save(StateWriter writer)
    {
        writer.Write(_centre == Nowhere ? Nowhere : _history.FirstTold(_centre));
        writer.Write(_seen);
        Memories.Save(writer);
    }

    public void Restore(ref StateReader reader)
    {
        int observation = reader.Count(Nowhere, _history.Told.Count - 1, "centre of a local search");
        _centre = observation == Nowhere || _history.SiteOf(observation) == History.Retired ? Nowhere : _history.SiteOf(observation);
        _seen = reader.Int64();
        Memories.Restore(ref reader);
    }

    /// <summary>
    /// A step that gave exactly the centre's value shows a plateau, or a score in steps, on which no shorter step can learn anything.
    /// This is the length of the longest such step, or zero.
    /// </summary>
    private double FurthestTie()
    {
        Sites sites = _history.Sites;
        double furthest = 0;
        foreach (int site in Sites)
        {
            if (_standings[site] == _standings[_centre] && _history.SourceOf(site) is Source.Refiner or Source.Restarter)
            {
                furthest = Math.Max(furthest, Geometry.SquaredDistance(sites.Point(site), sites.Point(_centre)));
            }
        }

        return Math.Sqrt(furthest);
    }
}
