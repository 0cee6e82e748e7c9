using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Surrogates.Local;

/// <summary>
/// One output's model around one observation: a <see cref="LocalProcess"/> on its nearest neighbours. Its cost does not grow with
/// the run. The searches of a run share it, and each brings its own <see cref="LocalMemory"/>.
/// </summary>
internal sealed class LocalSurrogate
{
    /// <summary>The most sites, failures included, on which the odds are fitted.</summary>
    private const int MostExamples = 4 * LocalRows.Most;

    /// <summary>A fit is short on purpose: the next resumes it on more data, and a converged metric would follow chance.</summary>
    private const int Evaluations = 4;

    private readonly History _history;
    private readonly Ranking _ranking;
    private readonly WorkBudget _budget;
    private readonly LocalProcess _process;
    private readonly double _keptUpTo;
    private readonly double[] _offset;
    private bool _wasCut;

    public LocalSurrogate(ModelSettings settings, Engine engine, History history, Ranking ranking, WorkBudget budget)
    {
        int d = settings.Dimension;
        _history = history;
        _ranking = ranking;
        _budget = budget;
        _keptUpTo = KeptUpTo(settings, ranking.Goal);
        _offset = new double[d];
        var scratch = new LocalScratch(engine, LocalRows.Capacity(history.Sites.Capacity), d, settings.QpSolver);
        _process = new LocalProcess(scratch, settings.Parameters.Nu, budget, new Freedoms(Turns: true));
        Neighbourhood = new Neighbourhood(history, ranking);
        Odds = new SuccessOdds(Math.Min(history.Sites.Capacity, MostExamples), d);
        InverseMap = new Triangle(d);
    }

    public Neighbourhood Neighbourhood { get; }

    public LocalPosterior Posterior => _process.Posterior;

    public SuccessOdds Odds { get; }

    /// <summary>The fitted metric, in radii of the neighbourhood.</summary>
    public Triangle Map => _process.Map;

    public Triangle InverseMap { get; }

    /// <summary>The value to improve on, standardized: the lowest posterior mean at a row or a pending point.</summary>
    public double Incumbent { get; private set; }

    /// <summary>One standardized unit near the centre, in the unit of the values.</summary>
    public double Unit => _process.Sd * Warp.Unit;

    /// <summary>The pending points that the last fit took account of.</summary>
    public int PendingCount => _process.PendingCount;

    public FitReport Report => new(
        double.IsFinite(Warp.Threshold) ? Strategy.Concentration : Strategy.Power,
        new Interval(double.NegativeInfinity, Warp.Threshold),
        NoiseSd: 0,
        _process.Nugget,
        _wasCut,
        IsLocal: true);

    private ValueWarp Warp => _process.Warp;

    /// <summary>Chooses the <see cref="Neighbourhood"/>.</summary>
    public void Gather(int centre, LocalMemory memory)
    {
        int wanted = Math.Min(_history.Sites.Count, LocalRows.Wanted(_offset.Length, memory.NoiseShare));
        int rows = _budget.AffordableOrder(wanted);
        _wasCut = rows < wanted;
        Neighbourhood.Gather(centre, memory.Metric, rows);
    }

    /// <summary>Fits the neighbourhood, and advances the memory. False if its values are all equal, or its points.</summary>
    public bool Fit(LocalMemory memory)
    {
        if (!(Neighbourhood.Radius > 0) || !Warp.Load(Neighbourhood.Values, _keptUpTo))
        {
            return false;
        }

        _process.Offsets.Count = 0;
        foreach (int site in Neighbourhood.Rows)
        {
            _process.Offsets.Add(OffsetOf(site));
        }

        return _process.Fit(memory, Neighbourhood.Radius, LocalRows.Evidence(_offset.Length, Neighbourhood.Rows.Length), Evaluations);
    }

    /// <summary>After a fit: makes the posterior, with the pending points, and the odds. False if that is singular.</summary>
    public bool Condition()
    {
        if (!_process.Condition(_history.Pending, Neighbourhood.Centre))
        {
            return false;
        }

        Incumbent = double.PositiveInfinity;
        for (int i = 0; i < _process.Offsets.Count; i++)
        {
            Incumbent = Math.Min(Incumbent, _process.MeanAt(i));
        }

        InverseMap.SetInverse(Map);
        FitOdds();
        return true;
    }

    /// <summary>The value up to which nothing may be relaxed.</summary>
    private static double KeptUpTo(ModelSettings settings, Goal goal)
    {
        if (!settings.Relaxes)
        {
            return double.PositiveInfinity;
        }

        return goal.RangeOfInterest is Interval interest ? goal.Orient(interest).Upper : double.NegativeInfinity;
    }

    private void FitOdds()
    {
        Odds.Clear();
        foreach (int site in Neighbourhood.Sites)
        {
            bool isOnCliff = _ranking.Values[site] > Warp.Threshold;
            Odds.Add(Map, OffsetOf(site), succeeded: !_ranking.HasFailed(site) && !isOnCliff);
        }

        Odds.Fit();
    }

    private double[] OffsetOf(int site)
    {
        Vectors.Subtract(_history.Sites.Point(site), Neighbourhood.Centre, _offset);
        return _offset;
    }
}
