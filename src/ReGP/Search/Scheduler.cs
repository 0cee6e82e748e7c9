using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Search;

/// <summary>A searcher in the <see cref="Scheduler"/>.</summary>
/// <param name="Source">Its name in the history.</param>
/// <param name="Floors">Its weight while it earns nothing.</param>
/// <param name="Searcher">The searcher.</param>
internal sealed record Arm(Source Source, Floors Floors, ISearcher Searcher);

/// <summary>
/// <see cref="Strategy.Auto"/>: shares the steps among the searchers, in proportion to a weight. That is what each has lately
/// earned in this run, plus a floor. One searcher refines the best point. The others explore, and their floors grow as the
/// run gets longer. A searcher that has nothing to offer passes its turn.
/// </summary>
/// <param name="arms">The searchers, the refiner first.</param>
/// <param name="problem">The outputs and the variables.</param>
/// <param name="history">The observations.</param>
/// <param name="standings">Their merits.</param>
/// <param name="isolation">It is brought up to date for the searchers.</param>
/// <param name="work">The limits of a step.</param>
/// <param name="budget">The evaluations that the user plans, if known.</param>
internal sealed class Scheduler(Arm[] arms, Problem problem, History history, Standings standings, Isolation isolation, WorkBudget work, int? budget) : ISearcher
{
    /// <summary>The multiples of this, modulo one, are as evenly spread as any sequence: each searcher gets its share with no counters.</summary>
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>The refiner's place among the arms.</summary>
    private const int Refining = 0;

    private readonly Payoffs _payoffs = new(problem, history, standings);
    private readonly double[] _weights = new double[arms.Length];

    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        if (!standings.HasSomethingToModel)
        {
            return null;
        }

        isolation.Update();
        Weigh();
        double mark = history.Age * GoldenRatio % 1;
        for (int? turn = IsEndgame() && _weights[Refining] > 0 ? Refining : Draw(ref mark); turn is int i; turn = Redraw(ref mark))
        {
            if (arms[i].Searcher.Suggest(rng, unit) is Suggestion suggestion)
            {
                return suggestion with { Source = arms[i].Source };
            }

            _weights[i] = 0;
        }

        return null;
    }

    /// <summary>With noise, the best value is mostly luck, and the last steps do more for the model that recommends a point.</summary>
    private bool IsEndgame() => !problem.IsNoisy && budget - history.Age is long left and > 0 && left <= Tuning.Endgame * problem.Space.FreeVariables;

    private void Weigh()
    {
        _payoffs.Update();
        bool hasFront = problem.Objectives > 1 && standings.Front.Count > 0;
        double limited = standings.AreAllFeasible ? 0 : Math.Min(1, InfeasibleShare() / Tuning.LimitedShare);

        // Without a budget, a run is as likely as not to be half way.
        double halfOfRun = Math.Max(history.Age, (budget ?? 0) / 2.0);
        double maturity = Math.Min(1, halfOfRun / (Tuning.LongRun * problem.Space.FreeVariables));

        // A score that is flat, or comes in steps, leaves little to refine and much to explore. In a list, a local step already reaches far.
        double flatness = problem.IsListed ? 0 : Math.Min(1, TiedShare() / Tuning.FlatShare);
        double exploring = Math.Pow(Math.Max(maturity, flatness), 2);
        double refining = double.Lerp(1, Tuning.FlatRefining, flatness);
        for (int i = 0; i < arms.Length; i++)
        {
            (Source source, Floors floors, _) = arms[i];
            double floor = hasFront ? floors.OnFront : double.Lerp(floors.Free, floors.Limited, limited);
            double ramp = hasFront ? 1 : i == Refining ? refining : exploring;
            _weights[i] = floor > 0 ? (ramp * floor) + _payoffs[source] : 0;
        }
    }

    /// <summary>Among the sites that are spread over the box, and have not failed.</summary>
    private double InfeasibleShare()
    {
        int spread = 0;
        int infeasible = 0;
        foreach (int site in history.Sites.Live)
        {
            if (isolation.IsSpread(site) && standings[site].IsUsable)
            {
                spread++;
                infeasible += standings[site].IsFeasible ? 0 : 1;
            }
        }

        return (double)infeasible / spread;
    }

    /// <summary>The share of the sites that are spread over the box whose merit is exactly that of another.</summary>
    private double TiedShare()
    {
        int spread = 0;
        int tied = 0;
        Merit last = Merit.Worst;
        foreach (int site in standings.Order)
        {
            if (isolation.IsSpread(site) && standings[site].IsUsable)
            {
                spread++;
                tied += standings[site] == last ? 1 : 0;
                last = standings[site];
            }
        }

        return (double)tied / spread;
    }

    /// <summary>The arm at a mark between 0 and 1, or null if none has weight. The mark becomes its place within that arm, for another draw.</summary>
    private int? Draw(ref double mark)
    {
        double total = 0;
        foreach (double weight in _weights)
        {
            total += weight;
        }

        double rest = mark * total;
        int? drawn = null;
        for (int i = 0; i < _weights.Length && rest >= 0; i++)
        {
            if (_weights[i] > 0)
            {
                drawn = i;
                mark = rest / _weights[i];
                rest -= _weights[i];
            }
        }

        return drawn;
    }

    /// <summary>After a pass. If that used up the step's limits, only the refiner is left, which can do without a fit.</summary>
    private int? Redraw(ref double mark)
    {
        if (work.CanBeginFit || work.Evaluations == 0)
        {
            return Draw(ref mark);
        }

        return _weights[Refining] > 0 ? Refining : null;
    }
}
