using ReGP.Acquisition;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Joint;
using ReGP.Surrogates.Local;

namespace ReGP.Search.Joint;

/// <summary>
/// Scores points under the models of several outputs: the log of the expected volume of their <see cref="EmptyBoxes"/>, which for
/// one objective is log EI, plus the log chance that each limit is met. Until a point is feasible it is that chance alone.
/// </summary>
internal sealed class Appraiser(History history, Merit merit, JointSurrogate models)
{
    private const int Size = PredictionBatch.Size;

    /// <summary>The share of each deviation that counts in a volume. Doubts multiply, and in full they would always beat a gap in the front.</summary>
    private const double Boldness = 0.6;

    /// <summary>A pending point is counted on if each limit gives it at least this chance, as the middle of a narrow range does.</summary>
    private const double FairChance = 0.25;

    /// <summary>A warped value is known no better than this.</summary>
    private const double LeastSd = 1e-9;

    private readonly EmptyBoxes _boxes = new(history, merit);
    private readonly int _dimension = history.Space.FreeDimension;
    private readonly int _objectives = history.Objectives;
    private readonly double[] _offsets = new double[Size * history.Space.FreeDimension];
    private readonly double[] _means = new double[Size];
    private readonly double[] _sds = new double[Size];
    private readonly double[] _scores = new double[Size];

    // For each point, one for each objective: its median, that less one deviation, and a side of its box.
    private readonly double[] _medians = new double[Size * history.Objectives];
    private readonly double[] _hopes = new double[Size * history.Objectives];
    private readonly Interval[] _sides = new Interval[Size * history.Objectives];

    public ReadOnlySpan<double> Scores => _scores;

    /// <summary>The objectives that are expected of a point of the last batch.</summary>
    public ReadOnlySpan<double> MediansOf(int index) => _medians.AsSpan(index * _objectives, _objectives);

    public ReadOnlySpan<Interval> BoxOf(int index) => _sides.AsSpan(index * _objectives, _objectives);

    /// <summary>Comes after a fit, and before any score. The latest pending points that look feasible count as having come out as predicted.</summary>
    public void Update(bool extends = false)
    {
        if (history.Front.Count == 0)
        {
            return;
        }

        _boxes.Update(extends);
        int count = Math.Min(history.Pending.Count, LocalProcess.MostPending);
        Predict(history.Pending.Units[^(count * _dimension)..]);
        for (int i = 0; i < count; i++)
        {
            if (_scores[i] >= models.Binding.Length * Math.Log(FairChance))
            {
                _boxes.Expect(MediansOf(i));
            }
        }
    }

    /// <summary>Scores no more than a batch of points, one after another.</summary>
    public void Score(ReadOnlySpan<double> points)
    {
        Predict(points);
        for (int at = 0; at < points.Length / _dimension * _objectives; at += _objectives)
        {
            Span<Interval> box = _sides.AsSpan(at, _objectives);
            for (int k = 0; k < _objectives; k++)
            {
                box[k] = new Interval(double.NegativeInfinity, _medians[at + k]);
            }

            if (history.Front.Count > 0)
            {
                _boxes.FindBox(_hopes.AsSpan(at, _objectives), box);
                _scores[at / _objectives] += LogVolume(at);
            }
        }
    }

    /// <summary>Writes the objectives, and leaves the log chances in the scores.</summary>
    public void Predict(ReadOnlySpan<double> points)
    {
        int count = points.Length / _dimension;
        for (int start = 0; start < points.Length; start += _dimension)
        {
            Vectors.Subtract(points.Slice(start, _dimension), models.Centre, _offsets.AsSpan(start));
        }

        ReadOnlySpan<double> offsets = _offsets.AsSpan(0, points.Length);
        for (int k = 0; k < _objectives && count > 0; k++)
        {
            PredictObjective(k, offsets);
        }

        Array.Clear(_scores);
        foreach (int k in count > 0 ? models.Binding : [])
        {
            (double lower, double upper) = models.RangeOf(k);
            models[k].Predict(offsets, _means, _sds);
            for (int i = 0; i < count; i++)
            {
                double sd = Math.Max(_sds[i], LeastSd);
                _scores[i] += Normal.LogCdf((upper - _means[i]) / sd) + Normal.LogCdf((_means[i] - lower) / sd);
            }
        }
    }

    private double LogVolume(int at)
    {
        double sum = 0;
        for (int k = 0; k < _objectives; k++)
        {
            double mean = Measure(k, _medians[at + k]);
            double sd = (_objectives > 1 ? Boldness : 1) * (mean - Measure(k, _hopes[at + k]));
            var side = new Interval(Measure(k, _sides[at + k].Lower), Measure(k, _sides[at + k].Upper));
            sum += Utility.LogCappedImprovement(side, mean, sd, out _);
        }

        return sum;
    }

    /// <summary>One objective is measured as it is modelled. A volume would be distorted by that.</summary>
    private double Measure(int objective, double value) => _objectives == 1 && models[0].Exists ? models[0].Warp.Of(value) : value / merit.Scale(objective);

    /// <summary>An objective that has no model has the same value in every row, if it has any.</summary>
    private void PredictObjective(int objective, ReadOnlySpan<double> offsets)
    {
        OutputModel model = models[objective];
        double constant = double.IsFinite(model.Span.Lower) ? model.Span.Lower : 0;
        if (model.Exists)
        {
            model.Predict(offsets, _means, _sds);
        }

        for (int i = 0; i < offsets.Length / _dimension; i++)
        {
            _medians[(i * _objectives) + objective] = model.Exists ? model.Warp.ValueAt(_means[i]) : constant;
            _hopes[(i * _objectives) + objective] = model.Exists ? model.Warp.ValueAt(_means[i] - _sds[i]) : constant;
        }
    }
}
