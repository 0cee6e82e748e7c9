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

    private readonly double[] _keys = new double[history.Capacity];
    private readonly int[] _order = new int[history.Capacity];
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

    private void Sort()
    {
        ReadOnlySpan<double> values = Values;
        int finite = 0;
        for (int site = 0; site < values.Length; site++)
        {
            _order[site] = site;
            _keys[site] = Goal.Key(values[site]);
            finite += double.IsFinite(_keys[site]) ? 1 : 0;
        }

        Sample.Sort(_keys.AsSpan(0, values.Length), _order);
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
