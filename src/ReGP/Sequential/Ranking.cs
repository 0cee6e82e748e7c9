using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Sequential;

/// <summary>The sites of a run from the most promising to the least, with failures and penalties last.</summary>
internal sealed class Ranking(Setup setup, Sites sites, int capacity)
{
    /// <summary>Beyond such a gap, values are penalties: beside them, the differences between all the others round to nothing.</summary>
    private const double PenaltyGap = 1e15;

    private readonly double[] _keys = new double[capacity];
    private readonly int[] _order = new int[capacity], _chosen = new int[capacity];
    private int _usable;

    /// <summary>The <see cref="Setup.Key"/> of each value that is neither a failure nor a penalty, sorted.</summary>
    public ReadOnlySpan<double> Keys => _keys.AsSpan(0, _usable);

    public void Update()
    {
        int finite = 0;
        for (int site = 0; site < sites.Count; site++)
        {
            (_keys[site], _order[site]) = (setup.Key(sites.Values[site]), site);
            finite += double.IsFinite(_keys[site]) ? 1 : 0;
        }

        Sample.Sort(_keys.AsSpan(0, sites.Count), _order);
        _usable = Sample.CountBeforeGap(_keys.AsSpan(0, finite), _keys[0], PenaltyGap);
    }

    /// <summary>
    /// Loads some of the sites: half are the best, and the others are spread evenly over the remaining ranks. Penalties
    /// become infinite. Returns the number of finite values, which come first.
    /// </summary>
    public int Load(int count, TrainingSet data)
    {
        int top = count / 2, finite = 0;
        for (int row = 0; row < count; row++)
        {
            int rank = row < top ? row : top + ((row - top) * (sites.Count - top) / (count - top));
            _chosen[row] = _order[rank];
            finite += rank < _usable ? 1 : 0;
        }

        data.Load(sites, _chosen.AsSpan(0, count));
        foreach (ref double value in data.Values[finite..])
        {
            value = value < setup.Level ? double.NegativeInfinity : double.PositiveInfinity;
        }

        return finite;
    }
}
