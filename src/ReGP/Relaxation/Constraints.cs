namespace ReGP.Relaxation;

/// <summary>The map from the user's values to working ones. The scale is a power of two, so it adds no rounding.</summary>
internal readonly record struct ValueScaling(double Offset, double Scale)
{
    public double ToWorking(double value) => (value - Offset) / Scale;

    public double ToUser(double value) => Offset + (value * Scale);
}

/// <summary>The interval in which each observation may move: a single value if it is not relaxed.</summary>
internal sealed class Constraints(int capacity)
{
    private readonly Interval[] _intervals = new Interval[capacity];

    public int Count { get; private set; }

    /// <summary>The number of leading observations that are not relaxed. Any later one is an interval of one value to the QP.</summary>
    public int Exact { get; private set; }

    public ValueScaling Scaling { get; private set; }

    /// <summary>The furthest that a value must lie from the offset, in the user's units. Zero if a constant fits.</summary>
    public double Spread { get; private set; }

    /// <summary>In the user's units.</summary>
    public Interval this[int index] => _intervals[index];

    public static bool IsRelaxed(double value, ReadOnlySpan<Interval> range) => double.IsInfinity(value) || IndexOf(value, range) >= 0;

    /// <summary>
    /// Takes values with the unrelaxed ones first. An infinite value is always relaxed: if the range does not
    /// hold it, it is known only to lie beyond every finite one.
    /// </summary>
    public void Set(ReadOnlySpan<double> values, ReadOnlySpan<Interval> range, double? fixedMean)
    {
        double least = double.PositiveInfinity, greatest = double.NegativeInfinity;
        foreach (double value in values)
        {
            if (double.IsFinite(value))
            {
                (least, greatest) = (double.MinNative(least, value), double.MaxNative(greatest, value));
            }
        }

        (Count, Exact) = (values.Length, 0);
        double highestLower = double.NegativeInfinity, lowestUpper = double.PositiveInfinity;
        for (int i = 0; i < Count; i++)
        {
            double value = values[i];
            int index = IndexOf(value, range);
            _intervals[i] = index >= 0 ? range[index] : new Interval(double.MinNative(value, greatest), double.MaxNative(value, least));
            Exact += Exact == i && index < 0 && double.IsFinite(value) ? 1 : 0;
            (highestLower, lowestUpper) = (double.MaxNative(highestLower, _intervals[i].Lower), double.MinNative(lowestUpper, _intervals[i].Upper));
        }

        double offset = fixedMean ?? (Exact > 0 ? values[0] : double.IsFinite(highestLower) ? highestLower : Math.Min(lowestUpper, 0));
        Spread = Math.Max(0, Math.Max(highestLower - offset, offset - lowestUpper));
        Scaling = new ValueScaling(offset, Spread > 0 ? Math.ScaleB(1, Math.ILogB(Spread)) : 1);
    }

    private static int IndexOf(double value, ReadOnlySpan<Interval> range)
    {
        for (int i = 0; i < range.Length; i++)
        {
            if (range[i].Contains(value))
            {
                return i;
            }
        }

        return -1;
    }
}
