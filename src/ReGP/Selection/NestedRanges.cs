using ReGP.Numerics;

namespace ReGP.Selection;

/// <summary>
/// Candidate relaxation ranges, from all that lies outside a range of interest down to nothing. Their thresholds move
/// away geometrically from an anchor: the best value, or the middle of a bounded range of interest.
/// </summary>
internal readonly struct NestedRanges
{
    /// <summary>Values beyond a gap of this ratio do not stretch the grid.</summary>
    private const double OutlierGap = 1e6;

    private readonly Interval _kept;
    private readonly double _anchor, _first, _growth;

    /// <param name="interest">An interval with at least one finite end.</param>
    /// <param name="sortedKeys">The <see cref="Key"/> of each finite value, sorted.</param>
    /// <param name="count">The number of candidates.</param>
    public NestedRanges(Interval interest, ReadOnlySpan<double> sortedKeys, int count)
    {
        (Interest, _kept, Count) = (interest, interest, count);
        double origin = 0;
        if (double.IsFinite(interest.Lower) && double.IsFinite(interest.Upper))
        {
            (_anchor, _first) = (Middle(interest), (interest.Upper / 2) - (interest.Lower / 2));
        }
        else
        {
            // A threshold at or below the best value would relax everything.
            bool low = double.IsFinite(interest.Upper);
            double threshold = low ? interest.Upper : -interest.Lower;
            origin = sortedKeys[0];
            threshold = threshold > origin ? threshold : Sample.SecondDistinct(sortedKeys);
            _kept = low ? interest with { Upper = threshold } : interest with { Lower = -threshold };
            (_anchor, _first) = (low ? origin : -origin, threshold - origin);
        }

        double last = sortedKeys[Sample.CountBeforeGap(sortedKeys, origin, OutlierGap) - 1] - origin;
        _growth = last > _first ? Math.Min(last / _first, Limits.LargestValue) : 1;
    }

    /// <summary>Where candidates are scored.</summary>
    public Interval Interest { get; }

    public int Count { get; }

    /// <summary>A number that grows with a value's distance from the range of interest. Sorting by it makes every candidate relax a tail.</summary>
    public static double Key(Interval interest, double value) =>
        double.IsInfinity(interest.Lower) ? value : double.IsInfinity(interest.Upper) ? -value : Math.Abs(value - Middle(interest));

    /// <summary>The values between a candidate's thresholds, which it does not relax.</summary>
    public Interval Kept(int candidate)
    {
        if (candidate == 0)
        {
            return _kept;
        }

        double distance = candidate == Count - 1 ? double.PositiveInfinity : _first * Math.Pow(_growth, candidate / (Count - 1.0));
        return new Interval(Math.Min(_anchor - distance, _kept.Lower), Math.Max(_anchor + distance, _kept.Upper));
    }

    /// <summary>A candidate's rays, in a buffer of two.</summary>
    public ReadOnlySpan<Interval> Range(int candidate, Span<Interval> buffer)
    {
        Interval kept = Kept(candidate);
        (buffer[0], buffer[1]) = (new Interval(double.NegativeInfinity, kept.Lower), new Interval(kept.Upper, double.PositiveInfinity));
        return buffer[(double.IsFinite(kept.Lower) ? 0 : 1)..(double.IsFinite(kept.Upper) ? 2 : 1)];
    }

    /// <summary>The quantile of sorted keys; where ties put it at the least, the next distinct key.</summary>
    public static double Threshold(ReadOnlySpan<double> sortedKeys, double level)
    {
        double quantile = Sample.Quantile(sortedKeys, level);
        return quantile > sortedKeys[0] ? quantile : Sample.SecondDistinct(sortedKeys);
    }

    private static double Middle(Interval interval) => (interval.Lower / 2) + (interval.Upper / 2);
}
