using ReGP.Numerics;

namespace ReGP.Observations;

/// <summary>The sites of a run by one number, from the most promising to the least, with failures and penalties last.</summary>
/// <param name="history">The observations.</param>
/// <param name="doubts">What tells glitches, which are then left out. Null to believe every value.</param>
/// <param name="merit">The number, in a run that has more to it than one output.</param>
internal sealed class Ranking(History history, Doubts? doubts, Merit? merit)
{
    /// <summary>Beyond such a gap, values are penalties: beside them, the differences between all the others round to nothing.</summary>
    private const double PenaltyGap = 1e15;

    private readonly double[] _keys = new double[history.Sites.Capacity];
    private readonly int[] _order = new int[history.Sites.Capacity];
    private int _count;
    private int _glitches;
    private int _usable;
    private Merit? _merit;

    public Goal Goal => history.Goals[0];

    /// <summary>The oriented value of each site.</summary>
    public ReadOnlySpan<double> Values => _merit is null ? history.Sites.Values() : _merit.Values;

    /// <summary>The sites, the best first.</summary>
    public ReadOnlySpan<int> Order => _order.AsSpan(_glitches..history.Sites.Count);

    /// <summary>The <see cref="Goal.Key"/> of each value that is neither a failure nor a penalty, sorted.</summary>
    public ReadOnlySpan<double> Keys => _keys.AsSpan(_glitches, _usable);

    /// <summary>Whether a site's value is a failure or a penalty. There must be one that is not, as for the next two.</summary>
    public bool HasFailed(int site) => Goal.Key(Values[site]) > Keys[^1];

    public bool IsGlitch(int site) => Goal.Key(Values[site]) < Keys[0];

    public bool IsUsable(int site) => !HasFailed(site) && !IsGlitch(site);

    public void Update()
    {
        _merit = merit;
        _merit?.Update();
        Sort();
    }

    public void Reset() => _count = 0;

    /// <summary>Follows the history, once a site has left it. An update must come before any other use.</summary>
    public void Forget(int site)
    {
        int kept = 0;
        foreach (int other in _order.AsSpan(0, _count))
        {
            _order[kept] = other - (other > site ? 1 : 0);
            kept += other == site ? 0 : 1;
        }

        _count = kept;
    }

    /// <summary>Ranks by the first output alone until the next update, as a prediction of it needs.</summary>
    public void UpdateByFirstOutput()
    {
        _merit = null;
        Sort();
    }

    /// <summary>The sorted keys of the first usable values that were told, as many as fit in the buffer.</summary>
    public Span<double> EarliestKeys(Span<double> buffer)
    {
        int count = 0;
        for (int site = 0; site < Values.Length && count < buffer.Length; site++)
        {
            if (IsUsable(site))
            {
                buffer[count++] = Goal.Key(Values[site]);
            }
        }

        Sample.Sort(buffer[..count]);
        return buffer[..count];
    }

    /// <summary>An insertion sort from the last order, which one new site disturbs little. Of equals the earlier comes first.</summary>
    private void Sort()
    {
        ReadOnlySpan<double> values = Values;
        Goal goal = Goal;
        for (; _count < values.Length; _count++)
        {
            _order[_count] = _count;
        }

        int finite = 0;
        for (int rank = 0; rank < _count; rank++)
        {
            int site = _order[rank];
            double key = goal.Key(values[site]);
            int at = rank;
            for (; at > 0 && (_keys[at - 1] > key || (_keys[at - 1] == key && _order[at - 1] > site)); at--)
            {
                _keys[at] = _keys[at - 1];
                _order[at] = _order[at - 1];
            }

            _keys[at] = key;
            _order[at] = site;
            finite += double.IsFinite(key) ? 1 : 0;
        }

        _glitches = CountGlitches(finite);
        _usable = Sample.CountBeforeGap(_keys.AsSpan(_glitches..finite), _keys[_glitches], PenaltyGap);
    }

    /// <summary>Only the best values can mislead a search, so only they are checked. Equal ones, such as an error code, go together.</summary>
    private int CountGlitches(int finite)
    {
        int glitches = 0;
        for (int rank = 0; rank < finite && doubts is not null; rank++)
        {
            if (!doubts.IsGlitch(_order[rank], _order.AsSpan((rank + 1)..finite), Values))
            {
                break;
            }

            glitches = _keys[rank + 1] > _keys[rank] ? rank + 1 : glitches;
        }

        return glitches;
    }
}
