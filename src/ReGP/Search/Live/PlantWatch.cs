using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Observations;
using ReGP.State;
using ReGP.Surrogates.Plant;

namespace ReGP.Search.Live;

/// <summary>
/// Holds each result of a live run against its prediction, and then hands it to the models. A surprise may be a cliff, a glitch or a sudden
/// change of the plant, so it is set aside while the run goes back to its last good point. If that surprises too, the plant has changed.
/// </summary>
internal sealed class PlantWatch(Problem problem, History history, PlantModels models, Hazards hazards, Prober prober, WorkBudget budget) : ICache
{
    /// <summary>The share of a time limit after which a further result waits for the next step.</summary>
    private const double LatestResult = 0.4;

    /// <summary>No told variance makes a value count as more than this many typical ones, or as less than one over that.</summary>
    private const double GreatestWeight = 1e6;

    private readonly double[] _lastGood = new double[problem.Dimension];
    private readonly Result _result = new(problem);
    private readonly Result _suspect = new(problem);
    private readonly double[] _referenceVariances = new double[problem.Outputs];
    private readonly double[] _gradient = new double[problem.Dimension];
    private readonly double[] _sdGradient = new double[problem.Dimension];

    // The results that it has seen.
    private long _seen;
    private bool _hasSuspect;

    /// <summary>What the last result calls for.</summary>
    public Alarm Alarm { get; private set; }

    /// <summary>The last point whose result was whole, and no surprise. There must be one.</summary>
    public ReadOnlySpan<double> LastGood => _lastGood;

    /// <summary>Takes in the results that have come, or as many as there is time for. When it does so changes nothing.</summary>
    public void CatchUp()
    {
        int first = history.FirstSince(_seen);
        for (int index = first; index < history.Told.Count && (index == first || !models.HasStarted || budget.Used < LatestResult); index++)
        {
            _seen = history.Forgotten + index + 1;
            hazards.Tick();
            Alarm = Take(index);
        }
    }

    public void Reset()
    {
        models.Reset();
        hazards.Clear();
        _seen = 0;
        _hasSuspect = false;
        Alarm = Alarm.None;
    }

    public void Save(StateWriter writer)
    {
        writer.Write(_seen);
        writer.Write(_hasSuspect);
        writer.Write((int)Alarm);
        writer.WriteDoubles(_lastGood);
        writer.WriteDoubles(_referenceVariances);
        writer.WriteDoubles(_suspect.Fields);
        models.Save(writer);
        hazards.Save(writer);
    }

    public void Restore(ref StateReader reader)
    {
        _seen = reader.Int64();
        _hasSuspect = reader.Flag();
        Alarm = (Alarm)reader.Count(0, (int)Alarm.GoBack, "alarm");
        reader.FillParameters(_lastGood, Limits.LargestValue);
        reader.FillParameters(_referenceVariances, Limits.LargestValue);
        reader.FillParameters(_suspect.Fields, Limits.LargestValue);
        models.Restore(ref reader);
        hazards.Restore(ref reader);
    }

    private Alarm Take(int index)
    {
        if (!Load(index))
        {
            hazards.Add(models.Rows.Count > 0 ? _lastGood : _result.Point, _result.Point);
            return Alarm.GoBack;
        }

        if (!models.HasStarted)
        {
            // Results that are told all at once, as from a log, must start the models about where the run did.
            Add(_result);
            if (prober.HasAllSlopes() || models.Rows.Count == models.Rows.Capacity)
            {
                models.Start();
            }

            return Alarm.None;
        }

        (double deviations, double change) = Compare(_result);
        if (deviations > LiveTuning.Surprise && !_hasSuspect)
        {
            _result.Fields.CopyTo(_suspect.Fields, 0);
            _hasSuspect = true;
            return Alarm.GoBack;
        }

        if (_hasSuspect)
        {
            Explain(hasChanged: deviations > LiveTuning.Surprise, change);
        }

        Add(_result);
        bool isEager = models.Rows.Count < LiveTuning.EagerLearning * (problem.Dimension + 1) && _seen <= models.Rows.Capacity;
        models.Refit(_seen, isEager ? problem.Outputs : 1);
        return IsBreach(_result) ? Alarm.Breach : Alarm.None;
    }

    /// <summary>False if it is a failure.</summary>
    private bool Load(int index)
    {
        history.Told.Unit(index).CopyTo(_result.Point);
        _result.Time = _seen;
        for (int output = 0; output < problem.Outputs; output++)
        {
            // Weights are relative to the first variance that was told.
            double variance = history.VariancesOf(index)[output];
            ref double reference = ref _referenceVariances[output];
            reference = reference == 0 && variance > 0 ? variance : reference;
            _result.Weights[output] = reference > 0 && variance >= 0 ? Math.Clamp(reference / variance, 1 / GreatestWeight, GreatestWeight) : 1;
            _result.Values[output] = problem.Goals[output].Orient(history.OutputsOf(index)[output]);
            if (!double.IsFinite(_result.Values[output]))
            {
                return false;
            }
        }

        return true;
    }

    private void Add(Result result)
    {
        models.Add(result.Point, result.Time, result.Values, result.Weights);
        result.Point.CopyTo(_lastGood);
    }

    /// <summary>A suspect that no change explains is a hazard if it broke a limit, and otherwise a glitch or a cliff of the objective, which is only avoided.</summary>
    private void Explain(bool hasChanged, double change)
    {
        _hasSuspect = false;
        if (hasChanged)
        {
            // Across a change of size c, a value differs by a variance of 2 (1 - exp(-c)), or about 2 c, of the process's.
            models.Rows.Epoch += Math.Min(Math.Pow(LiveTuning.ChangeDoubt * change, 2) / 2, 1);
            hazards.Clear();
        }
        else if (Compare(_suspect).Deviations > LiveTuning.CliffSurprise)
        {
            hazards.Add(_lastGood, _suspect.Point);
        }
        else
        {
            Add(_suspect);
        }
    }

    /// <summary>The greatest error of any prediction: in its own deviations, and in its process's.</summary>
    private (double Deviations, double Change) Compare(Result result)
    {
        (double deviations, double change) = (0, 0);
        models.Prepare(result.Time);
        for (int output = 0; output < problem.Outputs; output++)
        {
            PlantModel model = models[output];
            (double mean, double sd) = model.Differentiate(result.Point, _gradient, _sdGradient);
            double error = Math.Abs(model.Standardize(result.Values[output]) - mean);
            deviations = Math.Max(deviations, error / double.Hypot(sd, model.Parameters.NoiseSd / Math.Sqrt(result.Weights[output])));
            change = Math.Max(change, error / model.Parameters.Sd);
        }

        return (deviations, change);
    }

    private bool IsBreach(Result result)
    {
        for (int output = 1; output < problem.Outputs; output++)
        {
            double noiseSd = models[output].Unit * models[output].Parameters.NoiseSd / Math.Sqrt(result.Weights[output]);
            if (problem.Goals[output].Range?.Excess(result.Values[output]) > LiveTuning.BreachDeviations * noiseSd)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>One result, as the models take it.</summary>
    private sealed class Result(Problem problem)
    {
        public double[] Fields { get; } = new double[problem.Dimension + (2 * problem.Outputs) + 1];

        public Span<double> Point => Fields.AsSpan(0, problem.Dimension);

        public Span<double> Values => Fields.AsSpan(problem.Dimension, problem.Outputs);

        public Span<double> Weights => Fields.AsSpan(problem.Dimension + problem.Outputs, problem.Outputs);

        public ref double Time => ref Fields[^1];
    }
}

/// <summary>What a result of a live run calls for.</summary>
internal enum Alarm
{
    None,

    /// <summary>It broke a limit, and the models know of it.</summary>
    Breach,

    /// <summary>It failed or surprised, and the models cannot say why.</summary>
    GoBack,
}
