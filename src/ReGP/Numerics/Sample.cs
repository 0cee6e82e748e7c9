namespace ReGP.Numerics;

/// <summary>Order statistics.</summary>
internal static class Sample
{
    private const double NormalQuartile = 0.6744897501960817;

    /// <summary>The quantile of sorted values, by linear interpolation between neighbours.</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double level)
    {
        double position = level * (sorted.Length - 1);
        int below = (int)position;
        return position == below || sorted[below] == sorted[below + 1]
            ? sorted[below]
            : sorted[below] + ((position - below) * (sorted[below + 1] - sorted[below]));
    }

    /// <summary>The value that has a share of the others below it. It reorders them. None may be NaN.</summary>
    public static double Select(Span<double> values, double share) => AtRank(values, Math.Min((int)(share * values.Length), values.Length - 1));

    /// <summary>The same for a number of the others, by Hoare's selection.</summary>
    public static double AtRank(Span<double> values, int rank)
    {
        for (int first = 0, last = values.Length - 1; first < last;)
        {
            (int below, int above) = Partition(values, first, last, pivot: values[rank]);
            first = below < rank ? above : first;
            last = above > rank ? below : last;
        }

        return values[rank];
    }

    /// <summary>The deviation of a normal variate that has the same median size. It reorders the sizes.</summary>
    public static double RobustSd(Span<double> sizes) => Select(sizes, 0.5) / NormalQuartile;

    /// <summary>The mean square about the mean.</summary>
    public static double Variance(ReadOnlySpan<double> values)
    {
        double mean = 0;
        foreach (double value in values)
        {
            mean += value / values.Length;
        }

        double squares = 0;
        foreach (double value in values)
        {
            squares += (value - mean) * (value - mean);
        }

        return squares / values.Length;
    }

    /// <summary>The first of the sorted values that exceeds the least, or the least if there is none.</summary>
    public static double SecondDistinct(ReadOnlySpan<double> sorted) => sorted[IndexOfOther(sorted)];

    /// <summary>The index of the first value that differs from the very first, or 0. The runtime's search allocates on first use.</summary>
    public static int IndexOfOther(ReadOnlySpan<double> values)
    {
        for (int i = 1; i < values.Length; i++)
        {
            if (values[i] != values[0])
            {
                return i;
            }
        }

        return 0;
    }

    /// <summary>
    /// How many of the sorted values are not outliers. Outliers lie beyond a gap across which the
    /// distance from the origin grows more than <paramref name="ratio"/> times, and take no more distinct
    /// values than the rest. That second condition tells a few penalties above the data from a few
    /// converged values below it.
    /// </summary>
    public static int CountBeforeGap(ReadOnlySpan<double> sorted, double origin, double ratio)
    {
        int distinct = 1;
        for (int i = 1; i < sorted.Length; i++)
        {
            distinct += sorted[i] > sorted[i - 1] ? 1 : 0;
        }

        for (int i = 1, seen = 1; i < sorted.Length; i++)
        {
            if (2 * seen >= distinct && sorted[i - 1] > origin && sorted[i] - origin > ratio * (sorted[i - 1] - origin))
            {
                return i;
            }

            seen += sorted[i] > sorted[i - 1] ? 1 : 0;
        }

        return sorted.Length;
    }

    /// <summary>
    /// Sorts keys that are not NaN, and their items with them. A Shell sort, because the runtime's sort
    /// allocates on first use and does not promise the same order of ties from one version to the next.
    /// </summary>
    public static void Sort(Span<double> keys, Span<int> items = default)
    {
        foreach (int gap in Gaps)
        {
            for (int i = gap; i < keys.Length; i++)
            {
                double key = keys[i];
                int at = i;
                for (; at >= gap && keys[at - gap] > key; at -= gap)
                {
                    keys[at] = keys[at - gap];
                }

                keys[at] = key;
                for (int place = i; place > at && !items.IsEmpty; place -= gap)
                {
                    (items[place], items[place - gap]) = (items[place - gap], items[place]);
                }
            }
        }
    }

    /// <summary>Afterwards no value up to the first place exceeds the pivot, and none from the second on is below it.</summary>
    private static (int Below, int Above) Partition(Span<double> values, int first, int last, double pivot)
    {
        while (first <= last)
        {
            while (values[first] < pivot)
            {
                first++;
            }

            while (values[last] > pivot)
            {
                last--;
            }

            if (first <= last)
            {
                (values[first], values[last]) = (values[last], values[first]);
                (first, last) = (first + 1, last - 1);
            }
        }

        return (last, first);
    }

    private static ReadOnlySpan<int> Gaps => [3937, 1750, 701, 301, 132, 57, 23, 10, 4, 1];
}
