using ReGP.Numerics;

namespace ReGP.Observations;

/// <summary>
/// The sites that tell most about the box: the most isolated, up to a bound. The cluster that a local search leaves would
/// cost time, and would shorten the lengths until the model saw nothing else. Failures that look like chance are left out too.
/// </summary>
internal sealed class SpreadSet(History history, Ranking ranking, Isolation isolation, Doubts doubts) : IWorkingSet
{
    /// <summary>More sites cost their cube, and gain little.</summary>
    public const int MostSites = 128;

    private readonly int[] _chosen = new int[history.Sites.Capacity];
    private readonly double[] _sorted = new double[history.Sites.Capacity];
    private readonly double[] _keys = new double[MostSites];
    private int _usable;

    public int Count => Math.Min(MostSites, GatherIsolated());

    public ReadOnlySpan<double> Keys => _keys.AsSpan(0, _usable);

    public ReadOnlySpan<int> Choose(int most)
    {
        int candidates = GatherIsolated();
        for (int i = 0; i < candidates; i++)
        {
            _sorted[i] = -isolation[_chosen[i]];
        }

        Sample.Sort(_sorted.AsSpan(0, candidates));
        double leastIsolation = -_sorted[most - 1];
        int count = 0;
        _usable = 0;
        for (int i = 0; i < candidates && count < most; i++)
        {
            int site = _chosen[i];
            if (isolation[site] < leastIsolation || IsChance(site))
            {
                continue;
            }

            _chosen[count++] = site;
            if (ranking.IsUsable(site))
            {
                _keys[_usable++] = ranking.Values[site];
            }
        }

        return _chosen.AsSpan(0, count);
    }

    /// <summary>A lone failure beside the better half of the values. Failures come last, so the keys of the chosen sites are known by then.</summary>
    private bool IsChance(int site) => ranking.HasFailed(site) && doubts.IsLoneFailure(site, ranking.Values, good: Sample.Quantile(Keys, 0.5));

    private int GatherIsolated()
    {
        int count = 0;
        foreach (int site in ranking.Order)
        {
            if (isolation[site] >= history.Space.Grain)
            {
                _chosen[count++] = site;
            }
        }

        return count;
    }
}
