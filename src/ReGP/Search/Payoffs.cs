using ReGP.Defaults;
using ReGP.Observations;

namespace ReGP.Search;

/// <summary>
/// How well each searcher has done lately: a running mean of rewards from 0 to 1. A step's reward is the square root of its
/// share of all that the last few steps gained, so it means the same at any scale. Until a point is feasible, the gain is in
/// violation. It keeps no state but the history.
/// </summary>
internal sealed class Payoffs(Problem problem, History history, Standings standings)
{
    private readonly int _window = Tuning.PayoffWindow * (problem.Dimension + 1);
    private readonly double[] _payoffs = new double[Enum.GetValues<Source>().Length];

    // The best merit after each site.
    private readonly Merit[] _records = new Merit[history.Sites.Capacity];

    public double this[Source source] => _payoffs[(int)source];

    public void Update()
    {
        Array.Clear(_payoffs);
        ReadOnlySpan<int> sites = history.Sites.Live;
        ReadOnlySpan<Source> sources = history.Told.Sources;
        Merit record = Merit.Worst;

        // The place of the first record whose level is of the present kind.
        int first = 0;
        for (int i = 0; i < sites.Length; i++)
        {
            Merit merit = standings[sites[i]];
            double reward = 0;
            bool improves = merit.IsBetterThan(record);
            if (improves && (!record.IsUsable || merit.IsFeasible != record.IsFeasible))
            {
                reward = record.IsUsable ? 1 : 0;
                first = i;
            }
            else if (improves && Level(merit) < Level(record))
            {
                reward = Math.Sqrt((Level(record) - Level(merit)) / (Level(_records[Math.Max(first, i - _window)]) - Level(merit)));
            }

            record = improves ? merit : record;
            _records[i] = record;
            ref double payoff = ref _payoffs[(int)sources[history.FirstTold(sites[i])]];
            payoff += Tuning.PayoffRate * (reward - payoff);
        }
    }

    private static double Level(Merit merit) => merit.IsFeasible ? merit.Value : merit.Violation;
}
