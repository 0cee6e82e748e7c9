using ReGP.Observations;

namespace ReGP.Search;

/// <summary>
/// How well each searcher has done lately: a running mean of rewards from 0 to 1. A step's reward is the square root of its
/// share of all that the last few steps gained, so it means the same at any scale. It keeps no state but the history.
/// </summary>
internal sealed class Payoffs(History history, Ranking ranking, Merit? merit)
{
    /// <summary>The weight of a step in the mean. The refiner takes many steps, and needs several to turn a corner.</summary>
    private const double RefinerRate = 0.1, ExplorerRate = 0.3;

    /// <summary>What the refiner is expected to earn from a best point that it did not find itself.</summary>
    private const double FreshStart = 0.3;

    /// <summary>A wider front is worth more than a fuller one, since it opens values that no filling could reach.</summary>
    private const double ExtensionBonus = 2;

    /// <summary>The last few steps are this many times d + 1.</summary>
    private const int WindowSize = 4;

    private readonly int _window = WindowSize * (history.Space.FreeDimension + 1);
    private readonly double[] _payoffs = new double[Enum.GetValues<Source>().Length];

    // The best value after each site.
    private readonly double[] _records = new double[history.Sites.Capacity];

    public double this[Source source] => _payoffs[(int)source];

    public void Update()
    {
        Array.Clear(_payoffs);
        if (merit is not null && history.Objectives > 1 && history.Front.Count > 0)
        {
            RewardExtension(merit);
            return;
        }

        double record = double.PositiveInfinity;
        for (int site = 0; site < history.Sites.Count; site++)
        {
            double gain = ranking.IsUsable(site) ? record - ranking.Values[site] : 0;
            record = gain > 0 ? ranking.Values[site] : record;
            _records[site] = record;

            Source source = history.SourceOf(site);
            double rate = source == Source.Refiner ? RefinerRate : ExplorerRate;
            _payoffs[(int)source] += rate * (Reward(site, gain) - this[source]);
            if (gain > 0 && source != Source.Refiner)
            {
                _payoffs[(int)Source.Refiner] = Math.Max(this[Source.Refiner], FreshStart);
            }
        }
    }

    /// <summary>With several objectives, a step earns by how much it lowers the best of any, as a share of the front's extent.</summary>
    private void RewardExtension(Merit feasibility)
    {
        Span<double> records = stackalloc double[history.Objectives];
        Span<double> extents = stackalloc double[history.Objectives];
        for (int k = 0; k < records.Length; k++)
        {
            records[k] = double.PositiveInfinity;
            extents[k] = history.Front.Greatest(k) - history.Front.Least(k);
        }

        for (int site = 0; site < history.Sites.Count; site++)
        {
            double share = 0;
            for (int k = 0; k < records.Length && feasibility.IsFeasible(site); k++)
            {
                double gain = records[k] - history.Sites.Values(k)[site];
                share = gain > 0 ? Math.Max(share, Math.Min(1, gain / extents[k])) : share;
                records[k] = Math.Min(records[k], history.Sites.Values(k)[site]);
            }

            Source source = history.SourceOf(site);
            _payoffs[(int)source] += ExplorerRate * ((ExtensionBonus * Math.Sqrt(share)) - this[source]);
        }
    }

    /// <summary>The first value gains infinitely much, and earns nothing.</summary>
    private double Reward(int site, double gain)
    {
        double recentGain = _records[Math.Max(0, site - _window)] - _records[site];
        return gain > 0 && double.IsFinite(gain) ? Math.Sqrt(gain / recentGain) : 0;
    }
}
