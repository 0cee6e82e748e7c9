using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Local;

namespace ReGP.Surrogates.Joint;

/// <summary>
/// A model of each output, on the same few rows. One more is of failure, as a quantity that is 1 where an output is missing, -1
/// elsewhere, and must stay below 0. They share the matrices of a fit, and each keeps only its factor, whose size is bounded.
/// </summary>
internal sealed class JointSurrogate
{
    /// <summary>The likelihood evaluations of a fit. A constraint has fewer parameters than an objective.</summary>
    private const int ObjectiveEvaluations = 4, ConstraintEvaluations = 2;

    /// <summary>The time that a model takes with no learning, and that a search of it then needs, in evaluations.</summary>
    private const double Conditioning = 0.6, Searching = 1;

    private readonly History _history;
    private readonly WorkBudget _budget;
    private readonly OutputModel[] _models;
    private readonly double[] _failures;
    private readonly bool[] _needed;
    private readonly int[] _binding;
    private readonly Interval[] _ranges;
    private readonly double[] _distances;
    private int _bindingCount;
    private bool _wasCut;

    public JointSurrogate(ModelSettings settings, Engine engine, History history, WorkBudget budget)
    {
        var scratch = new LocalScratch(engine, LocalRows.Capacity(history.Sites.Capacity), settings.Dimension, settings.QpSolver);
        int count = history.Goals.Length + 1;
        _history = history;
        _budget = budget;

        // A valley of the one objective is worth learning. For anything else a turn costs much, and follows chance.
        Freedoms FreedomsOf(int k) => new(Turns: k == 0 && history.Objectives == 1, Warps: k < history.Objectives || settings.WarpsConstraints);

        _models = [.. Enumerable.Range(0, count).Select(k => new OutputModel(scratch, settings, history, budget, FreedomsOf(k)))];
        FatalBounds = new FatalBounds(history);
        _failures = new double[history.Sites.Capacity];
        _needed = new bool[count];
        _binding = new int[count];
        _ranges = new Interval[count];
        _distances = new double[scratch.Capacity];
    }

    /// <summary>The outputs, and one more.</summary>
    public int Count => _models.Length;

    public int Objectives => _history.Objectives;

    public OutputModel this[int index] => _models[index];

    public FatalBounds FatalBounds { get; }

    public int CentreSite { get; private set; }

    public ReadOnlySpan<double> Centre => _history.Sites.Point(CentreSite);

    /// <summary>The distance from the centre to the median row.</summary>
    public double Radius { get; private set; }

    /// <summary>The constraints that may be near a limit among the rows. The others have no model.</summary>
    public ReadOnlySpan<int> Binding => _binding.AsSpan(0, _bindingCount);

    public FitReport Report
    {
        get
        {
            OutputModel first = _models[0];
            double threshold = first.Exists ? first.Warp.Threshold : double.PositiveInfinity;
            Strategy strategy = double.IsFinite(threshold) ? Strategy.Concentration : Strategy.Power;
            return new FitReport(strategy, new Interval(double.NegativeInfinity, threshold), NoiseSd: 0, first.Exists ? first.Nugget : 0, _wasCut);
        }
    }

    /// <summary>A binding constraint's range, in its model's warped values.</summary>
    public Interval RangeOf(int index) => _ranges[index];

    public JointMemory NewMemory() => new(Count, _history.Space.FreeDimension);

    /// <summary>The most rows, up to a number, on which every output can be modelled in time.</summary>
    public int AffordableRows(int wanted)
    {
        int rows = _budget.AffordableOrder(wanted, Conditioning * (_history.Goals.Length - 1));
        _wasCut = rows < wanted;
        return rows;
    }

    /// <summary>Takes the rows and the site that they lie around, and finds the <see cref="Binding"/> constraints.</summary>
    public void Load(ReadOnlySpan<int> rows, int centre)
    {
        CentreSite = centre;
        FatalBounds.Update(rows);
        for (int i = 0; i < rows.Length; i++)
        {
            _failures[rows[i]] = FailureAt(rows[i]);
            _distances[i] = Math.Sqrt(Geometry.SquaredDistance(_history.Sites.Point(rows[i]), Centre));
        }

        _failures[centre] = FailureAt(centre);
        Sample.Sort(_distances.AsSpan(0, rows.Length));
        Radius = _distances[rows.Length / 2];
        _bindingCount = 0;
        for (int k = 0; k < Count; k++)
        {
            _needed[k] = _models[k].Load(rows, ValuesOf(k)) && (k < Objectives || MayBind(k));
            if (_needed[k] && k >= Objectives)
            {
                _binding[_bindingCount++] = k;
            }
        }
    }

    /// <summary>Fits what was loaded, and advances the memory. False if nothing could be modelled.</summary>
    /// <param name="memory">What the last fit at this scale learnt.</param>
    /// <param name="rows">The number of rows.</param>
    public bool Fit(JointMemory memory, int rows)
    {
        int waiting = Objectives + _bindingCount;
        for (int turn = 0; turn < Count; turn++)
        {
            // Under a tight limit only the first few learn, so they take turns to be first.
            int k = (int)((turn + _history.Age) % Count);
            if (_needed[k])
            {
                int spare = _budget.EvaluationsLeft(rows, reserve: (Conditioning * --waiting) + (Searching * _bindingCount));
                int evaluations = Math.Min(spare, k < Objectives ? ObjectiveEvaluations : ConstraintEvaluations);
                _budget.CutFit |= spare < ConstraintEvaluations;
                _models[k].Fit(ValuesOf(k), CentreSite, FocusOf(k), memory[k], evaluations > 1 ? evaluations : 0);
            }
        }

        WarpRanges();
        bool hasModel = _bindingCount > 0;
        for (int k = 0; k < Objectives; k++)
        {
            hasModel |= _models[k].Exists;
        }

        return hasModel;
    }

    private ReadOnlySpan<double> ValuesOf(int index) => index < Count - 1 ? _history.Sites.Values(index) : _failures;

    /// <summary>A failure that a bound explains says nothing of the points near it.</summary>
    private double FailureAt(int site)
    {
        if (_history.HasAllOutputs(site))
        {
            return -1;
        }

        return FatalBounds.Explains(_history.Sites.Point(site)) ? double.NaN : 1;
    }

    private Interval LimitsOf(int index) => index < Count - 1 ? _history.Goals[index].Range.GetValueOrDefault() : new Interval(double.NegativeInfinity, 0);

    /// <summary>Whether the rows come nearer to a limit than they lie apart.</summary>
    private bool MayBind(int index)
    {
        (double least, double greatest) = _models[index].Span;
        double spread = greatest - least;
        return !LimitsOf(index).Contains(least - spread) || !LimitsOf(index).Contains(greatest + spread);
    }

    private Focus FocusOf(int index)
    {
        Interval span = _models[index].Span;
        double atCentre = ValuesOf(index)[CentreSite];
        if (index < Objectives)
        {
            return Objectives == 1 ? new Focus(atCentre) : new Focus(span.Lower, 2 * (_history.Front.Greatest(index) - span.Lower));
        }

        (double lower, double upper) = LimitsOf(index);
        bool upperIsNearer = double.IsInfinity(lower) || Math.Abs(upper - atCentre) < Math.Abs(lower - atCentre);
        bool bothAreNear = span.Contains(upperIsNearer ? lower : upper);
        return new Focus(upperIsNearer ? upper : lower, bothAreNear ? 2 * (upper - lower) : 0);
    }

    /// <summary>It also drops the constraints whose fit failed.</summary>
    private void WarpRanges()
    {
        int kept = 0;
        foreach (int k in Binding)
        {
            if (_models[k].Exists)
            {
                _ranges[k] = _models[k].Warp.Of(LimitsOf(k));
                _binding[kept++] = k;
            }
        }

        _bindingCount = kept;
    }
}
