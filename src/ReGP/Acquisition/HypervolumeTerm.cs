using System.Runtime.Intrinsics;
using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Local;

namespace ReGP.Acquisition;

/// <summary>
/// The logarithm of the expected gain in hypervolume: the sum over the <see cref="ImprovementBoxes"/> of the product over the objectives
/// of E (upper - max(lower, y))+. Each y is taken to be uniform about its median, so that only the few boxes within its reach count.
/// Objectives are measured from the front's best, in its extent, one to a lane.
/// </summary>
internal sealed class HypervolumeTerm(Problem problem, Sites sites, LocalModels models, WorkBudget budget) : IAcquisition
{
    /// <summary>Fronts of four objectives have about a third as many boxes as this for each point.</summary>
    private const int BoxesPerPoint = 24;

    /// <summary>A volume that is as good as none, and the least half-width of a y.</summary>
    private const double LeastVolume = 1e-12, LeastWidth = 1e-9;

    /// <summary>The share of a time limit after which the further points of the front are left out, and the points between readings of the clock.</summary>
    private const double LatestPoint = 0.6, PointsPerReading = 8;

    private readonly int _objectives = problem.Objectives;
    private readonly ImprovementBoxes _boxes = new(problem.Objectives, 1 + (problem.Objectives > 1 ? BoxesPerPoint * sites.Capacity : 0));
    private readonly double[] _origins = new double[problem.Objectives];
    private readonly double[] _extents = new double[problem.Objectives];
    private readonly double[] _means = new double[PredictionBatch.Size];
    private readonly double[] _sds = new double[PredictionBatch.Size];
    private readonly Vector256<double>[] _medians = new Vector256<double>[PredictionBatch.Size];
    private readonly Vector256<double>[] _widths = new Vector256<double>[PredictionBatch.Size];

    // For each objective, the gradients of its mean and of its deviation, and the slopes of its median and of that less a deviation.
    private readonly double[] _gradients = new double[2 * problem.Objectives * problem.Dimension];
    private readonly (double Median, double Low)[] _slopes = new (double, double)[problem.Objectives];

    // The places on the front, and their squared distances from the models' centre.
    private readonly int[] _places = new int[sites.Capacity];
    private readonly double[] _squares = new double[sites.Capacity];
    private double _optimism;
    private double _inflation;

    /// <summary>Starts from a front, which must not be empty.</summary>
    public void Pose(Standings standings, Aim aim)
    {
        Front front = standings.Front;
        Vector256<double> reference = Vector256<double>.One;
        _optimism = aim.Optimism ?? 0;
        _inflation = aim.Optimism is null ? Tuning.FrontInflation : 0;
        for (int k = 0; k < _objectives; k++)
        {
            // A front that has hardly begun says nothing of how far it will reach.
            double extent = front.Greatest(k) - front.Least(k);
            bool hasBegun = front.Count > _objectives && extent > 0;
            bool fills = hasBegun && !aim.Extends;
            _origins[k] = front.Least(k);
            _extents[k] = hasBegun ? extent : extent + standings.Scale(k);

            // To extend the front, values count up to one more extent beyond its worst, or as far as the model's own rows go.
            double modelled = models[k].Exists ? Math.Min(models[k].Span.Upper, models[k].Report.Unrelaxed.Upper) : front.Greatest(k);
            double overhang = fills ? Tuning.FillingOverhang : Math.Max(1, (modelled - front.Greatest(k)) / _extents[k]);
            reference = reference.WithElement(k, (extent / _extents[k]) + overhang);
        }

        _boxes.Reset(reference);
        ReadOnlySpan<int> places = NearestFirst(front);
        for (int i = 0; i < places.Length && ((i + 1) % PointsPerReading != 0 || budget.HasTime(LatestPoint)); i++)
        {
            Vector256<double> point = default;
            for (int k = 0; k < _objectives; k++)
            {
                point = point.WithElement(k, (front.ValuesOf(places[i])[k] - _origins[k]) / _extents[k]);
            }

            _boxes.Cover(point);
        }
    }

    /// <summary>Counts on a batch of points to come out as predicted.</summary>
    public void Expect(ReadOnlySpan<double> points)
    {
        int count = points.Length / problem.Dimension;
        Predict(points, count);
        foreach (Vector256<double> median in _medians.AsSpan(0, count))
        {
            _boxes.Cover(median);
        }
    }

    public void AddTo(ReadOnlySpan<double> points, double bar, Span<double> scores)
    {
        Predict(points, scores.Length);
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] += LogGain(_medians[i], _widths[i], out _, out _);
        }
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Array.Clear(_gradients);
        ClearLanes(count: 1);
        for (int k = 0; k < _objectives; k++)
        {
            (double mean, double sd) = models[k].Exists ? models[k].Differentiate(point, MeanGradient(k), SdGradient(k)) : default;
            SetLane(0, k, mean, sd);
        }

        double value = LogGain(_medians[0], _widths[0], out Vector256<double> byMedian, out Vector256<double> byWidth);
        gradient.Clear();
        for (int k = 0; k < _objectives; k++)
        {
            double throughMedian = (byMedian[k] + (_inflation * byWidth[k])) * _slopes[k].Median;
            double throughLow = -_inflation * byWidth[k] * _slopes[k].Low;
            Vectors.AddScaled(MeanGradient(k), throughMedian + throughLow, gradient);
            Vectors.AddScaled(SdGradient(k), -(_optimism * throughMedian) - ((_optimism + 1) * throughLow), gradient);
        }

        return value;
    }

    /// <summary>E (end - y)+ for y uniform within a half-width of its median, and the chance that y is below the end.</summary>
    private static Vector256<double> Shortfall(Vector256<double> end, Vector256<double> median, Vector256<double> width, out Vector256<double> chance)
    {
        Vector256<double> ahead = end - median;
        chance = Vector256.ClampNative((ahead + width) / (2 * width), default, Vector256<double>.One);
        return (width * chance * chance) + Vector256.MaxNative(ahead - width, default);
    }

    /// <summary>The places on a front. A step gains or loses most against the points near it.</summary>
    private ReadOnlySpan<int> NearestFirst(Front front)
    {
        ReadOnlySpan<double> squares = sites.Points.SquaredDistances(models.Centre);
        for (int place = 0; place < front.Count; place++)
        {
            _places[place] = place;
            _squares[place] = squares[front.Members[place]];
        }

        Sample.Sort(_squares.AsSpan(0, front.Count), _places);
        return _places.AsSpan(0, front.Count);
    }

    private Span<double> MeanGradient(int k) => _gradients.AsSpan(2 * k * problem.Dimension, problem.Dimension);

    private Span<double> SdGradient(int k) => _gradients.AsSpan(((2 * k) + 1) * problem.Dimension, problem.Dimension);

    private void ClearLanes(int count)
    {
        Array.Clear(_medians, 0, count);
        _widths.AsSpan(0, count).Fill(Vector256.Create(LeastWidth));
    }

    private void Predict(ReadOnlySpan<double> points, int count)
    {
        ClearLanes(count);
        for (int k = 0; k < _objectives && count > 0; k++)
        {
            if (models[k].Exists)
            {
                models[k].Predict(points, _means.AsSpan(0, count), _sds);
            }

            for (int i = 0; i < count; i++)
            {
                SetLane(i, k, _means[i], _sds[i]);
            }
        }
    }

    /// <summary>Undoes a model's warp, which would distort a volume. An objective that has no model has the same value in every row, if any.</summary>
    private void SetLane(int index, int k, double mean, double sd)
    {
        OutputModel model = models[k];
        (double medianSlope, double lowSlope) = (0, 0);
        double median = model.Exists ? model.ValueAt(mean - (_optimism * sd), out medianSlope) : model.Span.Lower;
        double low = model.Exists ? model.ValueAt(mean - ((_optimism + 1) * sd), out lowSlope) : median;
        _medians[index] = _medians[index].WithElement(k, (median - _origins[k]) / _extents[k]);
        _widths[index] = _widths[index].WithElement(k, LeastWidth + (_inflation * (median - low) / _extents[k]));
        _slopes[k] = (medianSlope / _extents[k], lowSlope / _extents[k]);
    }

    private double LogGain(Vector256<double> median, Vector256<double> width, out Vector256<double> byMedian, out Vector256<double> byWidth)
    {
        Vector256<double> lowest = median - width;
        ReadOnlySpan<Vector256<double>> uppers = _boxes.Uppers;
        double volume = LeastVolume;
        bool reachesAny = false;
        byMedian = default;
        byWidth = default;
        for (int box = 0; box < uppers.Length; box++)
        {
            if (!Vector256.LessThanAll(lowest, uppers[box]))
            {
                continue;
            }

            Vector256<double> lower = _boxes.Lower(box);
            Vector256<double> sides = Shortfall(uppers[box], median, width, out Vector256<double> belowUpper) - Shortfall(lower, median, width, out Vector256<double> belowLower);
            (double front, double back) = (sides[0] * sides[1], sides[2] * sides[3]);
            var others = Vector256.Create(sides[1] * back, sides[0] * back, front * sides[3], front * sides[2]);
            volume += front * back;
            byMedian += others * (belowLower - belowUpper);
            byWidth += others * (belowUpper - belowLower) * (Vector256<double>.One - belowUpper - belowLower);
            reachesAny = true;
        }

        byMedian /= volume;
        byWidth /= volume;
        return Math.Log(volume) - (reachesAny ? 0 : DistanceToBoxes(lowest, out byMedian, out byWidth));
    }

    /// <summary>Where no box is within reach there is no gain to climb, so a point is marked down by its distance from the nearest.</summary>
    private double DistanceToBoxes(Vector256<double> lowest, out Vector256<double> byMedian, out Vector256<double> byWidth)
    {
        double least = double.PositiveInfinity;
        byWidth = default;
        foreach (Vector256<double> upper in _boxes.Uppers)
        {
            Vector256<double> excess = Vector256.MaxNative(lowest - upper, default);
            double squares = Vector256.Dot(excess, excess);
            if (squares < least)
            {
                least = squares;
                byWidth = excess;
            }
        }

        double distance = Math.Sqrt(least);
        byWidth /= distance;
        byMedian = -byWidth;
        return distance;
    }
}
