using ReGP.Numerics;
using ReGP.Observations;
using ReGP.State;

namespace ReGP.Search;

/// <summary>
/// <see cref="Strategy.Auto"/>: shares the steps among the searchers, in proportion to a weight. That is what each has lately
/// earned in this run, plus a floor. One searcher refines the best point. The others explore, and their floors grow as the
/// run gets longer. A searcher that has nothing to offer passes its turn.
/// </summary>
internal sealed class Scheduler : ISearcher, IStateful
{
    /// <summary>An explorer's gain counts for more than the refiner's: it is rarer, and opens the way to others.</summary>
    private const double ExplorerBonus = 2;

    /// <summary>The evaluations for each variable from which the explorers have their whole floor.</summary>
    private const double LongRun = 30;

    /// <summary>The last steps of a budget, for each variable, which go to the best point.</summary>
    private const int Endgame = 5;

    /// <summary>The multiples of this, modulo one, are as evenly spread as any sequence: each searcher gets its share with no counters.</summary>
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>The refiner's place among the arms.</summary>
    private const int Refining = 0;

    private readonly SearchTools _tools;
    private readonly int? _budget;
    private readonly Payoffs _payoffs;
    private readonly Confirmer _confirmer;
    private readonly Arm[] _arms;
    private readonly IStateful[] _parts;
    private readonly double[] _weights;

    /// <param name="tools">What the searchers share.</param>
    /// <param name="lineup">The searchers.</param>
    /// <param name="budget">The evaluations that the user plans, if known.</param>
    public Scheduler(SearchTools tools, Lineup lineup, int? budget)
    {
        _tools = tools;
        _budget = budget;
        _payoffs = new Payoffs(tools.History, tools.Ranking, tools.Merit);
        _confirmer = new Confirmer(tools);
        _arms = [.. lineup.Arms];
        _parts = [.. lineup.Parts];
        _weights = new double[_arms.Length];
    }

    /// <summary>Once several objectives have a front there is no best point to refine, so the others need not wait their turn.</summary>
    private bool HasFront => _tools.History.Objectives > 1 && _tools.History.Front.Count > 0;

    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        if (!_tools.HasSomethingToModel)
        {
            return null;
        }

        if (_tools.Merit is null && _confirmer.Suggest(rng, unit) is Suggestion check)
        {
            return check;
        }

        _tools.Isolation.Update();
        Weigh();
        double mark = _tools.History.Age * GoldenRatio % 1;
        for (int? turn = IsEndgame() && _weights[Refining] > 0 ? Refining : Draw(ref mark); turn is int i; turn = Redraw(ref mark))
        {
            if (_arms[i].Searcher.Suggest(rng, unit) is Suggestion suggestion)
            {
                return suggestion with { Source = _arms[i].Source };
            }

            _weights[i] = 0;
        }

        return null;
    }

    public void Reset()
    {
        foreach (IStateful part in _parts)
        {
            part.Reset();
        }
    }

    public void Forget(int site)
    {
        foreach (IStateful part in _parts)
        {
            part.Forget(site);
        }
    }

    public void Save(StateWriter writer)
    {
        foreach (IStateful part in _parts)
        {
            part.Save(writer);
        }
    }

    public void Restore(ref StateReader reader)
    {
        foreach (IStateful part in _parts)
        {
            part.Restore(ref reader);
        }
    }

    /// <summary>With noise, the best value is mostly luck, and the last steps do more for the model that recommends a point.</summary>
    private bool IsEndgame() =>
        !_tools.History.IsNoisy && _budget - _tools.History.Age is long left and > 0 && left <= Endgame * _tools.History.Space.FreeVariables;

    private void Weigh()
    {
        _payoffs.Update();

        // Without a budget, a run is as likely as not to be half way.
        double halfOfRun = Math.Max(_tools.History.Age, (_budget ?? 0) / 2.0);
        double maturity = HasFront ? 1 : Math.Min(1, halfOfRun / (LongRun * _tools.History.Space.FreeVariables));
        for (int i = 0; i < _arms.Length; i++)
        {
            (Source source, double floor, _, Func<bool>? isOpen) = _arms[i];
            double weight = i == Refining ? floor + _payoffs[source] : (floor * maturity * maturity) + (ExplorerBonus * _payoffs[source]);
            _weights[i] = isOpen?.Invoke() == false ? 0 : weight;
        }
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
        if (_tools.CanFitAgain || _tools.Budget.Evaluations == 0)
        {
            return Draw(ref mark);
        }

        return _weights[Refining] > 0 ? Refining : null;
    }
}
