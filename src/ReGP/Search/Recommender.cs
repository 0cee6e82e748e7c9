using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Local;

namespace ReGP.Search;

/// <summary>
/// The best of some noisy observations under measured limits. The luckiest is as likely as not to be outside one, so this takes the
/// one with the least mean among those near it that the models put inside every range.
/// </summary>
internal sealed class Recommender(Problem problem, History history, Standings standings, LocalModels models, StepAcquisition acquisition, WorkBudget budget)
{
    /// <summary>It learns from nothing, so as to leave no trace on the run, and this many fits find the noise.</summary>
    private const int Fits = 6;

    /// <summary>A point counts as feasible if the models give it at least this chance: about one and a half deviations.</summary>
    private const double LeastChance = 0.93;

    private readonly Neighbourhood _neighbours = new(history.Sites, standings);
    private readonly LocalMemories _memories = new(problem);
    private readonly Triangle _identity = Triangle.Identity(problem.Dimension);
    private readonly double[] _gradient = new double[problem.Dimension];

    /// <summary>Whether any observation was measured outside a limit. If none was, the limits tell nothing about the best.</summary>
    public bool IsNeeded()
    {
        foreach (int site in history.Sites.Live)
        {
            if (standings.BreaksLimit(site))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The site, and its objective's mean. Null if nothing can be modelled.</summary>
    public (int Site, double Mean)? Recommend()
    {
        if (standings.Best is not int luckiest || !Fit(luckiest))
        {
            return null;
        }

        acquisition.PoseLocal(default);
        (int Site, double Mean)? chosen = null;
        Merit best = Merit.Worst;
        foreach (int site in _neighbours.Sites)
        {
            ReadOnlySpan<double> point = history.Sites.Point(site);
            double mean = models[0].ValueAt(models[0].Differentiate(point, _gradient, default).Mean, out _);
            var merit = new Merit(Math.Max(0, Math.Log(LeastChance) - acquisition.LogChance(point)), mean);
            if (merit.IsBetterThan(best) && history.BreachOf(site) == 0 && models.Succeeded(site))
            {
                best = merit;
                chosen = (site, mean);
            }
        }

        return chosen;
    }

    private bool Fit(int centre)
    {
        _memories.Reset();
        _neighbours.Gather(centre, _identity, models.AffordableRows(Math.Min(history.Sites.Count, Tuning.MostLocalRows)), skipsBetter: false);
        for (int fit = 0; fit < Fits && (fit == 0 || budget.CanBeginFit); fit++)
        {
            _ = models.Fit(_neighbours.Sites, centre, _memories);
        }

        return models[0].Exists;
    }
}
