using System.Runtime.CompilerServices;
using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Observations;

/// <summary>The sites by their first output, from the most promising to the least, with failures and penalties last.</summary>
/// <param name="goal">What is wanted of that output.</param>
/// <param name="sites">The observations.</param>
/// <param name="outliers">The sites to leave out. Null to believe every value.</param>
internal sealed class Ranking(Goal goal, Sites sites, Outliers? outliers)
{
    /// <summary>Beyond such a gap, values are penalties: beside them, the differences between all the others round to nothing.</summary>
    private const double PenaltyGap = 1e15;

    // Every slot, vacant or not, in the order of the last update.
    private readonly int[] _slots = [.. Enumerable.Range(0, sites.Capacity)];
    private readonly double[] _keys = new double[sites.Capacity];
    private readonly int[] _order = new int[sites.Capacity];
    private int _count;
    private int _usable;

    public Goal Goal => goal;

    /// <summary>The sites, the best first. Of equals the earlier comes first.</summary>
    public ReadOnlySpan<int> Order => _order.AsSpan(0, _count);

    /// <summary>The <see cref="Goal.Key"/> of each value that is neither a failure nor a penalty, sorted.</summary>
    public ReadOnlySpan<double> Keys => _keys.AsSpan(0, _usable);

    /// <summary>Whether a site's value is a failure or a penalty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasFailed(int site) => _usable == 0 || goal.Key(sites.Values()[site]) > _keys[_usable - 1];

    public bool IsOutlier(int site) => outliers?.Holds(site) == true;

    public void Update()
    {
        outliers?.Update();
        SortSlots();
        int finite = 0;
        _count = 0;
        for (int rank = 0; rank < sites.Slots; rank++)
        {
            if (!sites.IsVacant(_slots[rank]) && !IsOutlier(_slots[rank]))
            {
                finite += double.IsFinite(_keys[rank]) ? 1 : 0;
                _keys[_count] = _keys[rank];
                _order[_count++] = _slots[rank];
            }
        }

        _usable = Sample.CountBeforeGap(_keys.AsSpan(0, finite), _keys[0], PenaltyGap);
    }

    /// <summary>The sorted keys of the first usable values that were told, as many as fit in the buffer.</summary>
    public Span<double> EarliestKeys(Span<double> buffer)
    {
        int count = 0;
        foreach (int site in sites.Live)
        {
            if (count < buffer.Length && !HasFailed(site))
            {
                buffer[count++] = goal.Key(sites.Values()[site]);
            }
        }

        Sample.Sort(buffer[..count]);
        return buffer[..count];
    }

    /// <summary>An insertion sort from the last order, which one new site disturbs little.</summary>
    private void SortSlots()
    {
        ReadOnlySpan<double> values = sites.Values();
        for (int rank = 0; rank < values.Length; rank++)
        {
            int slot = _slots[rank];
            double key = goal.Key(values[slot]);
            int at = rank;
            for (; at > 0 && (_keys[at - 1] > key || (_keys[at - 1] == key && sites.CameBefore(slot, _slots[at - 1]))); at--)
            {
                _keys[at] = _keys[at - 1];
                _slots[at] = _slots[at - 1];
            }

            _keys[at] = key;
            _slots[at] = slot;
        }
    }
}
