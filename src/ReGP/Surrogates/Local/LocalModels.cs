using ReGP.Defaults;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Surrogates.Local;

/// <summary>
/// A model of each output on the same few rows, and one of failure. Their cost does not grow with the run. The searches of a run share
/// them, and each brings its own <see cref="LocalMemories"/>. The models share the matrices of a fit, and each keeps only its factor.
/// </summary>
internal sealed class LocalModels
{
    /// <summary>The time that a model takes with no learning, and that a search of it then needs, in evaluations of the likelihood.</summary>
    private const double Conditioning = 0.6, Searching = 1;

    /// <summary>The constraints that are modelled however little time there is.</summary>
    private const int FewestConstraints = 4;

    /// <summary>The most sites on which failure is modelled, for each row that an output's model can have.</summary>
    private const int ExamplesPerRow = 4;

    /// <summary>A prime above any number of outputs, so that its multiples reach each of them.</summary>
    private const int Stride = 131;

    /// <summary>Its multiples, modulo one, are evenly spread, and out of step with those of the golden ratio, by which the searchers take turns.</summary>
    private const double PlasticRatio = 0.7548776662466927;

    private readonly Problem _problem;
    private readonly History _history;
    private readonly Standings _standings;
    private readonly WorkBudget _budget;
    private readonly OutputModel[] _models;
    private readonly int[] _modelled;
    private readonly double[] _rooms;
    private readonly bool[] _isFlag;
    private readonly FatalBounds _fatalBounds;
    private int _centre;

    // The outputs that needed a model in the last fit. It only sizes the next under a time limit.
    private int _lastCount;
    private bool _wasCut;

    public LocalModels(ModelSettings settings, Engine engine, Problem problem, History history, Standings standings, WorkBudget budget)
    {
        var scratch = new LocalScratch(engine, LocalRows.Capacity(history.Sites.Capacity), problem.Dimension, settings.QpSolver);
        _problem = problem;
        _history = history;
        _standings = standings;
        _budget = budget;
        _models = [.. Enumerable.Range(0, problem.Outputs).Select(output => new OutputModel(output, problem, history.Sites, standings, settings, scratch, budget))];
        _modelled = new int[problem.Outputs];
        _rooms = new double[problem.Outputs];
        _lastCount = problem.Outputs;
        _isFlag = new bool[problem.Outputs];
        Failure = new FailureModel(Math.Min(history.Sites.Capacity, ExamplesPerRow * Tuning.MostLocalRows), problem.Dimension);
        _fatalBounds = new FatalBounds(problem.Dimension);
    }

    public FailureModel Failure { get; }

    /// <summary>Whether the last fit took account of any pending point.</summary>
    public bool HasPending { get; private set; }

    /// <summary>The point around which the last fit was made.</summary>
    public ReadOnlySpan<double> Centre => _history.Sites.Point(_centre);

    /// <summary>That of the first objective.</summary>
    public FitReport Report => (_models[0].Exists ? _models[0].Report : new(Strategy.None, Interval.Everything, 0, 0, false)) with { CutObservations = _wasCut };

    public OutputModel this[int output] => _models[output];

    /// <summary>The most rows, up to a number, for which there is time. Rather than have too few for a slope, it leaves some constraints out.</summary>
    public int AffordableRows(int wanted)
    {
        int forAll = _budget.AffordableOrder(wanted, Conditioning * Math.Max(0, _lastCount - 1));
        int sound = Math.Min(wanted, LocalRows.Sound(_problem.Dimension));
        int fewest = Math.Min(_problem.Outputs, _problem.Objectives + FewestConstraints);
        int rows = forAll >= sound ? forAll : Math.Max(forAll, _budget.AffordableOrder(sound, Conditioning * (fewest - 1)));
        _wasCut = rows < wanted;
        return rows;
    }

    /// <summary>Once a run has found its scales, one more result changes little among many rows. So their models then learn in a share of the steps only.</summary>
    public bool IsTurnToLearn(int rows) =>
        _history.Age < Tuning.EagerLearning * _problem.Dimension || _history.Age * PlasticRatio % 1 < Math.Max(Tuning.LearningRows / rows, Tuning.LeastLearningShare);

    /// <summary>The values of a coordinate that a step may reach.</summary>
    public Interval Allowed(int coordinate) => _fatalBounds.Allowed(coordinate, Math.Clamp(Centre[coordinate], 0, 1));

    /// <summary>Whether a site has all its outputs, is on no cliff, and gets no flag's no.</summary>
    public bool Succeeded(int site) => _standings.HasAllOutputs(site) && !IsRefused(site);

    /// <summary>Drops the last fit.</summary>
    public void Clear()
    {
        _fatalBounds.Clear();
        Failure.Clear();
        HasPending = false;
        foreach (OutputModel model in _models)
        {
            model.Clear();
        }
    }

    /// <summary>Fits the outputs, and advances the memories. False if there is no model that could lead anywhere.</summary>
    /// <param name="near">The sites, of which no more than <see cref="AffordableRows"/> have an output.</param>
    /// <param name="centre">The site that they lie around.</param>
    /// <param name="memories">What the last fit at this scale learnt.</param>
    /// <param name="learns">Whether to improve their parameters, which is most of the cost of a fit.</param>
    /// <param name="withObjectives">Whether to model those too, or only the constraints.</param>
    public bool Fit(ReadOnlySpan<int> near, int centre, LocalMemories memories, bool learns = true, bool withObjectives = true)
    {
        Clear();
        _centre = centre;
        Span<int> modelled = ChooseOutputs(near, withObjectives ? 0 : _problem.Objectives);
        int count = modelled.Length;

        // Only the limits can lead from a centre that breaks one, or that alone has the objective. From any other, only the objectives can.
        bool limitsLead = _standings.BreaksLimit(centre) || (withObjectives && _models[0].Rows == 1);
        bool canLead = false;
        for (int turn = 0; turn < count; turn++)
        {
            // Only the first few constraints learn, and under a tight limit only the first few outputs, so they take turns to be first.
            int output = modelled[(int)(((_history.Age * Stride) + turn) % count)];
            OutputModel model = _models[output];
            bool isObjective = output < _problem.Objectives;
            int wanted = !learns ? 0 : isObjective ? Tuning.ObjectiveEvaluations : turn < Tuning.MostLearners ? Tuning.ConstraintEvaluations : 0;
            int spare = wanted == 0 ? 0 : _budget.EvaluationsLeft(model.Rows, reserve: (Conditioning * (count - 1 - turn)) + (Searching * (count - 1)));
            _budget.CutFit |= spare < wanted;

            // A lone objective has a valley to learn, and a trend would hide what its metric learns that from. Along a limit, the slope matters more.
            long startedAt = spare == 0 ? _budget.Now : 0;
            model.Fit(memories[output], Math.Min(spare, wanted), _history.Pending, hasTrend: count > 1 || _problem.Objectives > 1 || !isObjective);
            if (spare == 0)
            {
                _budget.Time(startedAt, model.Rows, Conditioning);
            }

            _budget.ChargeFit();
            canLead |= model.Exists && isObjective != limitsLead;
            HasPending |= model.Exists && !model.Pending.IsEmpty;
        }

        return canLead;
    }

    /// <summary>After a fit: models failure on the same sites, under a map that takes them to about a unit ball.</summary>
    public void FitFailure(ReadOnlySpan<int> near, Triangle map)
    {
        Failure.Place(Centre, map);
        bool anyFailed = false;
        foreach (int site in near)
        {
            anyFailed |= !Succeeded(site);
        }

        if (!anyFailed)
        {
            return;
        }

        foreach (int site in near)
        {
            _fatalBounds.Add(_history.Sites.Point(site), _standings.HasAllOutputs(site));
        }

        // A failure that a bound explains says nothing of the points near it.
        foreach (int site in near)
        {
            if (!_fatalBounds.Explains(_history.Sites.Point(site)))
            {
                Failure.Add(_history.Sites.Point(site), succeeded: Succeeded(site));
            }
        }

        Failure.Fit();
    }

    /// <summary>Loads the outputs from a first one on, and returns those that need a model. Where time is short, those are the most urgent.</summary>
    private Span<int> ChooseOutputs(ReadOnlySpan<int> near, int first)
    {
        int count = 0;
        int rows = 0;
        for (int output = first; output < _models.Length; output++)
        {
            bool varies = _models[output].Load(near, _centre);
            _isFlag[output] = varies && IsFlag(output);
            if (varies && !_isFlag[output] && MayMatter(output))
            {
                _modelled[count++] = output;
                rows = Math.Max(rows, _models[output].Rows);
            }
        }

        _lastCount = count;
        int affordable = Math.Max(_problem.Objectives + FewestConstraints, _budget.AffordableTimes(rows, Conditioning + Searching));
        if (affordable >= count)
        {
            return _modelled.AsSpan(0, count);
        }

        for (int i = 0; i < count; i++)
        {
            _rooms[i] = Room(_modelled[i]);
        }

        Sample.Sort(_rooms.AsSpan(0, count), _modelled);
        _budget.CutFit = true;
        return _modelled.AsSpan(0, affordable);
    }

    /// <summary>How far inside its range a constraint is, over the spread of its rows: at the centre or, if that is less, at the latest site. Objectives come before all.</summary>
    private double Room(int output)
    {
        if (_problem.Goals[output].Range is not Interval range)
        {
            return double.NegativeInfinity;
        }

        double room = double.PositiveInfinity;
        foreach (int site in (ReadOnlySpan<int>)[_centre, _history.Sites.Live[^1]])
        {
            double value = _standings.Output(output, site);
            room = double.IsFinite(value) ? Math.Min(room, Math.Min(value - range.Lower, range.Upper - value)) : room;
        }

        return room / (_models[output].Span.Upper - _models[output].Span.Lower);
    }

    /// <summary>Whether a constraint only says yes or no. It then has no slope to follow, and a no counts as a failure.</summary>
    private bool IsFlag(int output) =>
        _models[output].IsTwoValued && _problem.Goals[output].Range is Interval range && range.Contains(_models[output].Span.Lower) != range.Contains(_models[output].Span.Upper);

    /// <summary>A constraint needs a model only if the rows come nearer to a limit than they lie apart.</summary>
    private bool MayMatter(int output)
    {
        (double least, double greatest) = _models[output].Span;
        double spread = greatest - least;
        return _problem.Goals[output].Range is not Interval range || !range.Contains(least - spread) || !range.Contains(greatest + spread);
    }

    private bool IsRefused(int site)
    {
        for (int output = 0; output < _models.Length; output++)
        {
            if (output < _problem.Objectives ? _standings.Output(output, site) > _models[output].Cliff : _isFlag[output] && _standings.Excess(output, _standings.Output(output, site)) > 0)
            {
                return true;
            }
        }

        return false;
    }
}
