using ReGP.Defaults;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.State;
using ReGP.Surrogates.Local;

namespace ReGP.Surrogates.Plant;

/// <summary>A <see cref="PlantModel"/> of each output, on the same <see cref="PlantRows"/>.</summary>
internal sealed class PlantModels : ICache
{
    /// <summary>The fits of the first rows. No step may trust the priors alone.</summary>
    private const int FirstFits = 6;

    /// <summary>The share of a time limit after which a model learns only if it must.</summary>
    private const double LatestLearning = 0.5;

    private readonly Problem _problem;
    private readonly WorkBudget _budget;
    private readonly PlantModel[] _models;
    private readonly double[] _scales;
    private bool _isConditioned;

    public PlantModels(Engine engine, Problem problem, WorkBudget budget)
    {
        int capacity = Math.Min(LiveTuning.BaseRows + (LiveTuning.RowsPerCoordinate * problem.Dimension), LiveTuning.MostRows);
        var scratch = new LocalScratch(engine, capacity, problem.Dimension + 1, QpSolver.Builtin);
        _problem = problem;
        _budget = budget;
        Rows = new PlantRows(capacity, problem.Dimension, problem.Outputs);
        _models = [.. Enumerable.Range(0, problem.Outputs).Select(output => new PlantModel(output, Rows, scratch))];
        _scales = new double[problem.Dimension + 1];
    }

    public PlantRows Rows { get; }

    /// <summary>Whether the first slopes have set the models' units. Until then they predict nothing.</summary>
    public bool HasStarted { get; private set; }

    public PlantModel this[int output] => _models[output];

    /// <summary>Gets every model ready to predict for a time.</summary>
    public void Prepare(double time)
    {
        foreach (PlantModel model in _models)
        {
            model.Time = time;
            if (!_isConditioned)
            {
                model.Condition(learns: false);
            }
        }

        _isConditioned = true;
    }

    public void Add(ReadOnlySpan<double> point, double time, ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        // A time limit never takes rows away. With fewer, a model forgets what it has explored, and the plant wanders.
        if (Rows.Count == Rows.Capacity)
        {
            MakeRoom(time);
        }

        Rows.Add(point, time, values, weights);
        _isConditioned = false;
    }

    /// <summary>After new rows: steps the parameters, and conditions on them. Some outputs, from a first one on, also find their next step.</summary>
    public void Refit(long first, int learners)
    {
        bool mustLearn = first / _models.Length % LiveTuning.LearnsOneIn == 0;
        for (int output = 0; output < _models.Length && HasStarted; output++)
        {
            bool learns = (output + first) % _models.Length < learners && (mustLearn || _budget.Used < LatestLearning);
            _models[output].Parameters.Advance();
            _models[output].Condition(learns);
        }

        _isConditioned = HasStarted;
    }

    /// <summary>Sets each unit to the root mean square of the slopes from the first row, and fits.</summary>
    public void Start()
    {
        for (int output = 0; output < _models.Length; output++)
        {
            (double rise, double run) = (0, 0);
            for (int row = 1; row < Rows.Count; row++)
            {
                rise = double.Hypot(rise, Rows.Mean(row, output) - Rows.Mean(0, output));
                run += Geometry.SquaredDistance(Rows.Point(row), Rows.Point(0));
            }

            double slope = rise / Math.Max(Math.Sqrt(run), LiveTuning.Probe);
            _models[output].Unit = double.IsNormal(slope) ? slope : FallbackUnit(output);
        }

        HasStarted = true;
        for (int fit = 0; fit < FirstFits; fit++)
        {
            Refit(first: 0, _models.Length);
        }
    }

    public void Reset()
    {
        Rows.Clear();
        HasStarted = false;
        foreach (PlantModel model in _models)
        {
            model.Parameters.Reset();
        }
    }

    public void Save(StateWriter writer)
    {
        writer.Write(HasStarted);
        Rows.Save(writer);
        Array.ForEach(_models, model => model.Save(writer));
    }

    public void Restore(ref StateReader reader)
    {
        HasStarted = reader.Flag();
        Rows.Restore(ref reader);
        Check.That(!HasStarted || Rows.Count > 0, null, $"It holds a model that no fit could give.");
        foreach (PlantModel model in _models)
        {
            model.Restore(ref reader);
        }

        _isConditioned = false;
    }

    /// <summary>A constraint that has not changed at all may still reach its limit within the box.</summary>
    private double FallbackUnit(int output)
    {
        double value = Rows.Mean(0, output);
        double room = _problem.Goals[output].Range is Interval range ? Math.Min(Math.Abs(range.Upper - value), Math.Abs(value - range.Lower)) : value;
        return double.IsNormal(room) ? Math.Abs(room) : 1;
    }

    /// <summary>Distances go by whichever model varies fastest in each input.</summary>
    private void MakeRoom(double time)
    {
        for (int j = 0; j < _scales.Length; j++)
        {
            _scales[j] = 0;
            foreach (PlantModel model in _models)
            {
                _scales[j] = Math.Max(_scales[j], model.Parameters.InverseLength(j));
            }
        }

        double age = (time - Rows.Inputs(0)[^1]) * _scales[^1];
        if (Math.Exp(Rows.EpochOf(0) - Rows.Epoch - (age * age)) < LiveTuning.StaleCorrelation)
        {
            Rows.RemoveAt(0);
        }
        else
        {
            Rows.MergeNearest(_scales);
        }
    }
}
