using ReGP.Defaults;
using ReGP.LinearAlgebra;
using ReGP.Numerics;

namespace ReGP.Surrogates.Surface;

/// <summary>
/// Fits one output's quadratic and warp by iteratively reweighted least squares. Each pass gives a row the Cauchy weight
/// 1 / (1 + (r / c s)^2), for its residual r and a robust deviation s of all, so that an outlier on either side counts for next to nothing.
/// </summary>
internal sealed class RobustFit(Engine engine, SurfaceRows rows, int terms)
{
    /// <summary>No value counts as more than this many times as precise as the median one, or as vague.</summary>
    private const double GreatestPrecision = 1e6;

    /// <summary>Differences below this share of the height are rounding.</summary>
    private const double LeastScatter = 1e-9;

    private readonly LeastSquares _solver = new(engine, rows, terms);

    // For each row. Its precision is the number of typical values that it is worth, and zero if it takes no part.
    private readonly double[] _precisions = new double[rows.Capacity];
    private readonly double[] _credences = new double[rows.Capacity];
    private readonly double[] _warped = new double[rows.Capacity];
    private readonly double[] _residuals = new double[rows.Capacity];
    private readonly double[] _sample = new double[rows.Capacity];
    private AsinhWarp _warp;
    private int _output;
    private int _passes;
    private bool _isWeighed;
    private double _scatter;

    // The fitted y below which a row is near the bottom.
    private double _bottom;

    private enum Column
    {
        Value,
        Variance,
        Size,
        Fitted,
        PlainSize,
        BottomSize,
        Gap,
    }

    /// <summary>Whether any of its passes is left.</summary>
    public bool IsUnderWay => _passes < NoiseTuning.RobustPasses;

    /// <summary>Takes the rows that have an output, and have not failed. False if they are too few, or all alike.</summary>
    /// <param name="output">The output.</param>
    /// <param name="failed">For each row.</param>
    /// <param name="limit">The value that matters most. Null for the best.</param>
    /// <param name="bend">That of the last fit's warp.</param>
    public bool Begin(int output, ReadOnlySpan<bool> failed, double? limit, double bend)
    {
        _output = output;
        _passes = 0;
        _isWeighed = false;
        double relevance = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            _precisions[row] = failed[row] ? 0 : rows.Reading(row, output).Count;
            relevance += failed[row] ? 0 : rows.Relevance(row);
        }

        if (relevance < Tuning.RowsPerCoefficient * terms)
        {
            return false;
        }

        Span<double> values = Gather(Column.Value);
        double median = Sample.Select(values, 0.5);
        double anchor = limit is double near ? Math.Clamp(near, Sample.Select(values, 0), Sample.Select(values, 1)) : Sample.Select(values, NoiseTuning.AnchorQuantile);
        _warp = new AsinhWarp(anchor, TypicalDistance(values, anchor), bend);
        if (!double.IsNormal(_warp.Height))
        {
            return false;
        }

        WeighByVariances();
        DoubtExtremes(median);
        return true;
    }

    /// <summary>Does a piece of a pass, which fits once with the weights as they are, and weighs anew. False if the rows determine nothing.</summary>
    public bool Advance(Quadratic quadratic)
    {
        if (!_isWeighed)
        {
            Weigh();
        }

        if (!_solver.IsSummed)
        {
            _solver.Sum();
            return true;
        }

        _isWeighed = false;
        if (!_solver.Factor())
        {
            return false;
        }

        if (++_passes == 2)
        {
            ChooseBend(quadratic);
        }

        _solver.Solve(_warped, quadratic.Coefficients, _residuals);
        Reweigh();
        return double.IsFinite(_scatter);
    }

    /// <summary>
    /// After the last pass. Few bottoms are parabolas, and most rows lie near the rim. So the quadratic is moved to the level of the inner
    /// rows, and that move counts as an error too.
    /// </summary>
    public Response Finish(Quadratic quadratic)
    {
        double total = 0;
        double inner = 1;
        double bias = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            double weight = _solver.Weights[row];
            total += weight;
            if (Vectors.Length(rows.Z(row)) < NoiseTuning.InnerRadius)
            {
                inner += weight;
                bias += weight * _residuals[row];
            }
        }

        quadratic.Coefficients[0] += bias / inner;

        // A scatter far above the noise is a lack of fit, which no number of rows averages out.
        double noise = PureError();
        double misfit = _scatter > NoiseTuning.ClearMisfit * noise ? (_scatter - (NoiseTuning.ClearMisfit * noise)) * Math.Sqrt(rows.Count / total) : 0;
        double error = double.Hypot(_scatter * Math.Sqrt(_solver.VarianceOfConstant()), double.Hypot(bias / inner, misfit));
        return new Response(_warp, _scatter, noise, error, total) { BottomShare = BottomShare() };
    }

    /// <summary>Whether a row lies far above the quadratic.</summary>
    public bool IsHighOutlier(int row) => Deviation(row) > NoiseTuning.OutlierDeviations * _scatter;

    /// <summary>The median distance of some values from another or, if most are the same, the greatest. It overwrites them.</summary>
    private static double TypicalDistance(Span<double> values, double from)
    {
        foreach (ref double value in values)
        {
            value = Math.Abs(value - from);
        }

        return Sample.Select(values, 0.5) is double median and > 0 ? median : Sample.Select(values, 1);
    }

    private static double CauchyWeight(double ratio) => 1 / (1 + (ratio * ratio));

    private double Value(int row) => rows.Reading(row, _output).Mean;

    /// <summary>A row's residual, as that of one typical value.</summary>
    private double Deviation(int row) => _residuals[row] * Math.Sqrt(_precisions[row]);

    private double Fitted(int row) => _warped[row] - _residuals[row];

    /// <summary>The size of that, without the warp.</summary>
    private double PlainSize(int row) => Math.Abs(Deviation(row)) * _warp.StretchAt(_warp.ValueAt(Fitted(row)));

    /// <summary>A number for each row that takes part, unless it is NaN.</summary>
    private Span<double> Gather(Column column)
    {
        int count = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            _sample[count] = _precisions[row] == 0 ? double.NaN : column switch
            {
                Column.Value => Value(row),
                Column.Variance => WarpedVariance(row) * _precisions[row],
                Column.Size => Math.Abs(Deviation(row)),
                Column.Fitted => Fitted(row),
                Column.PlainSize => PlainSize(row),
                Column.BottomSize => Fitted(row) <= _bottom ? PlainSize(row) : double.NaN,
                _ => WarpedGap(row),
            };
            count += double.IsNaN(_sample[count]) ? 0 : 1;
        }

        return _sample.AsSpan(0, count);
    }

    /// <summary>A variance that was told replaces the count. The warp shrinks it as it does the value.</summary>
    private void WeighByVariances()
    {
        Span<double> variances = Gather(Column.Variance);
        double typical = variances.IsEmpty ? 0 : TypicalDistance(variances, from: 0);
        for (int row = 0; row < rows.Count && typical > 0; row++)
        {
            if (_precisions[row] > 0 && WarpedVariance(row) >= 0)
            {
                _precisions[row] = Math.Clamp(typical / WarpedVariance(row), 1 / GreatestPrecision, GreatestPrecision);
            }
        }
    }

    private double WarpedVariance(int row) => rows.Reading(row, _output).Variance / Math.Pow(_warp.StretchAt(Value(row)), 2);

    /// <summary>The first pass has no residuals to go by, only the distance from the median value.</summary>
    private void DoubtExtremes(double median)
    {
        double reach = NoiseTuning.OutlierDeviations * TypicalDistance(Gather(Column.Value), median);
        for (int row = 0; row < rows.Count; row++)
        {
            _credences[row] = _precisions[row] > 0 ? CauchyWeight((Value(row) - median) / reach) : 0;
        }

        ApplyWarp();
    }

    private void ApplyWarp()
    {
        for (int row = 0; row < rows.Count; row++)
        {
            _warped[row] = _precisions[row] > 0 ? _warp.Of(Value(row)) : 0;
        }
    }

    /// <summary>Takes the likeliest of the last warp and its two neighbours.</summary>
    private void ChooseBend(Quadratic quadratic)
    {
        AsinhWarp last = _warp;
        AsinhWarp best = last;
        double least = Nll(quadratic);
        foreach (double factor in (ReadOnlySpan<double>)[NoiseTuning.BendStep, 1 / NoiseTuning.BendStep])
        {
            _warp = last with { Bend = Math.Clamp(factor * last.Bend, NoiseTuning.LeastBend, NoiseTuning.GreatestBend) };
            ApplyWarp();
            double nll = Nll(quadratic);
            (least, best) = nll < least ? (nll, _warp) : (least, best);
        }

        _warp = best;
        ApplyWarp();
    }

    /// <summary>That of the values under normal errors in y, with the Jacobian of the warp, as in Box and Cox (1964).</summary>
    private double Nll(Quadratic quadratic)
    {
        _solver.Solve(_warped, quadratic.Coefficients, _residuals);
        double count = 0;
        double squares = 0;
        double logStretch = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            double share = rows.Relevance(row) * _credences[row];
            count += share;
            squares += _solver.Weights[row] * _residuals[row] * _residuals[row];
            logStretch += share > 0 ? share * Math.Log(_warp.StretchAt(Value(row))) : 0;
        }

        return (count / 2 * Math.Log(squares)) + logStretch;
    }

    private void Weigh()
    {
        for (int row = 0; row < rows.Count; row++)
        {
            _solver.Weights[row] = rows.Relevance(row) * _credences[row] * _precisions[row];
        }

        _solver.Weigh();
        _isWeighed = true;
    }

    private void Reweigh()
    {
        Span<double> sizes = Gather(Column.Size);
        double freeShare = 1 - ((double)terms / sizes.Length);
        _scatter = sizes.Length > terms ? Math.Max(Sample.RobustSd(sizes) / Math.Sqrt(freeShare), LeastScatter) : double.NaN;
        for (int row = 0; row < rows.Count; row++)
        {
            _credences[row] = _precisions[row] > 0 ? CauchyWeight(Deviation(row) / (NoiseTuning.CauchyWidth * _scatter)) : 0;
        }
    }

    /// <summary>See <see cref="Response.BottomShare"/>.</summary>
    private double BottomShare()
    {
        _bottom = Sample.Select(Gather(Column.Fitted), NoiseTuning.BottomQuantile);
        double share = Sample.RobustSd(Gather(Column.BottomSize)) / Sample.RobustSd(Gather(Column.PlainSize));
        return share < 1 ? share : 1;
    }

    /// <summary>The deviation of one typical value, from the gaps between replicates.</summary>
    private double PureError()
    {
        Span<double> gaps = Gather(Column.Gap);
        return gaps.Length >= NoiseTuning.FewestReplicated ? Sample.RobustSd(gaps) / Math.Sqrt(2) : double.NaN;
    }

    private double WarpedGap(int row)
    {
        Reading reading = rows.Reading(row, _output);
        return reading.Count < 2 ? double.NaN : Math.Abs(_warp.Of(reading.First) - _warp.Of(reading.Second)) * Math.Sqrt(_precisions[row] / reading.Count);
    }
}
