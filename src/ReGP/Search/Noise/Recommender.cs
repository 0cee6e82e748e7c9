using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Local;

namespace ReGP.Search.Noise;

/// <summary>
/// The best point by the local models of some noisy observations. The luckiest is as likely as not to be outside a limit, so this takes
/// the site near it that has the least mean of those that the models put inside every range. It then follows the mean while that stays inside.
/// It learns on a copy of what the refiner has learnt, so as to leave no trace on the run.
/// </summary>
internal sealed class Recommender(
    Problem problem, History history, Standings standings, LocalModels models, StepAcquisition acquisition, Polisher polisher, Gate gate, WorkBudget budget, LocalMemories learnt)
{
    /// <summary>Differences below this share of the values, or of their scale, are rounding and not noise.</summary>
    private const double Rounding = 1e-7;

    /// <summary>The share of a time limit after which the further sites are left out.</summary>
    private const double LatestSite = 0.75;

    private readonly Neighbourhood _neighbours = new(history.Sites, standings);
    private readonly LocalMemories _memories = new(problem);
    private readonly Ellipsoid _ellipsoid = new(problem.Space);
    private readonly double[] _gradient = new double[problem.Dimension];
    private readonly double[] _sdGradient = new double[problem.Dimension];

    /// <summary>The objective's, as the last fit left it.</summary>
    public Triangle Metric => _memories[0].Metric;

    /// <summary>Writes the point. Its estimate is unknown if there are too few values for a model.</summary>
    public Optimum Recommend(Span<double> unit)
    {
        if (history.Sites.Observations < problem.Dimension + Tuning.SpareRows || standings.Best is not int luckiest || !Fit(luckiest))
        {
            return Optimum.Unknown;
        }

        acquisition.PoseLocalLimits();
        if (BestSite(unit) is not int site)
        {
            return Optimum.Unknown;
        }

        double atSite = models[0].ValueAt(models[0].Differentiate(unit, _gradient, default).Mean, out _);
        FollowMean(unit);
        (double mean, double sd) = models[0].Differentiate(unit, _gradient, _sdGradient);
        double value = models[0].ValueAt(mean, out double slope);

        // A model of a few rows may take all their noise for detail, and follow it far.
        double luck = Math.Max(models[0].TypicalChange * models[0].Unit, Math.Sqrt(history.Sites.TypicalVariance())) / history.Sites.Weight(site);
        return new Optimum(value, Tuning.LocalInflation * slope * sd, luck + (atSite - value));
    }

    /// <summary>Whether much of what the values around the best site differ by is something that no smooth function explains.</summary>
    public bool SeesNoise()
    {
        if (!standings.HasSomethingToModel || standings.Best is not int best || !Fit(best))
        {
            return false;
        }

        double floor = Rounding * Math.Max(Math.Abs(standings.Output(0, best)), Rounding * standings.Scale(0));
        return _memories.NoiseShare() > NoiseTuning.EvidentNoise && models[0].NoiseSd > floor;
    }

    /// <summary>Fits the neighbours of a site that has an output. False if they give no model of the objective.</summary>
    public bool Fit(int centre)
    {
        _memories.CopyFrom(learnt);

        // The refiner knows how many rows the objective's noise takes, but not a limit's, nor what it takes to carry over to held values.
        bool isKnown = problem.Objectives == 1 && !AnyBreaksLimit() && !problem.Space.Window.HoldsAny && learnt.NoiseShare() > 0;
        int wanted = Math.Min(history.Sites.Count, isKnown ? LocalRows.Wanted(problem.Dimension, learnt.NoiseShare()) : Tuning.MostLocalRows);
        _neighbours.Gather(centre, Metric, models.AffordableRows(wanted), skipsBetter: false);
        for (int fit = 0; fit < NoiseTuning.QueryFits && (fit == 0 || budget.CanBeginFit); fit++)
        {
            _ = models.Fit(_neighbours.Sites, centre, _memories);
        }

        return models[0].Exists;
    }

    private bool AnyBreaksLimit()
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

    /// <summary>Writes it too, with any held values in place of its own.</summary>
    private int? BestSite(Span<double> unit)
    {
        int? chosen = null;
        Merit best = Merit.Worst;
        foreach (int site in _neighbours.Sites)
        {
            if (chosen is not null && !budget.HasTime(LatestSite))
            {
                break;
            }

            Span<double> point = _ellipsoid.Focus;
            history.Sites.Point(site).CopyTo(point);
            if (problem.Space.Window.HoldsAny)
            {
                gate.Snap(point);
            }

            // The limits cost far more than the mean, and cannot help a site that has lost by that.
            var merit = new Merit(0, models[0].Differentiate(point, _gradient, default).Mean);
            merit = merit.IsBetterThan(best) ? merit with { Violation = Shortfall(point) } : merit;
            if (merit.IsBetterThan(best) && history.BreachOf(site) == 0 && models.Succeeded(site) && problem.Region.Admits(point))
            {
                point.CopyTo(unit);
                best = merit;
                chosen = site;
            }
        }

        return chosen;
    }

    /// <summary>How far a point's log chance of meeting the limits is below what counts as feasible.</summary>
    private double Shortfall(ReadOnlySpan<double> point) => Math.Max(0, Math.Log(NoiseTuning.FeasibleChance) - acquisition.LogChance(point));

    /// <summary>Beside a failure, only a point that has been tried is safe.</summary>
    private void FollowMean(Span<double> unit)
    {
        _ellipsoid.Shape(unit, Metric, 1 / _neighbours.Radius, radius: 1);
        models.FitFailure(_neighbours.Sites, _ellipsoid.Map);
        if (models.Failure.AnyFailed || !(_neighbours.Radius > 0))
        {
            return;
        }

        Span<double> lowest = _ellipsoid.Focus;
        unit.CopyTo(lowest);
        polisher.Descend(acquisition.LocalMean, new Climb(_ellipsoid, _ellipsoid.Radius, Deadline.End, HoldsDiscrete: true), lowest);
        gate.Snap(lowest);
        if (double.IsFinite(Vectors.Length(lowest)) && Shortfall(lowest) == 0 && problem.Region.Admits(lowest))
        {
            lowest.CopyTo(unit);
        }
    }
}
