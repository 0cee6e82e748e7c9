using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Local;

namespace ReGP.Search;

/// <summary>How a local step came out.</summary>
/// <param name="Suggestion">Null if there is no point.</param>
/// <param name="HasEnded">Whether there is no use in another step from this centre.</param>
internal readonly record struct LocalStep(Suggestion? Suggestion, bool HasEnded);

/// <summary>
/// One step of any local search. It fits the models to a trust region's neighbours, follows the objective's mean downhill to the
/// <see cref="Ellipsoid.Focus"/>, and maximizes the acquisition around that. Where a limit stands in the way, the focus is the solution of
/// the problem as the models see it, and candidates could seldom do better. A list of candidates has no path to follow, and is only searched.
/// </summary>
internal sealed class LocalStepper(Problem problem, LocalModels models, StepAcquisition acquisition, Maximizer maximizer, Polisher polisher, Gate gate, WorkBudget budget)
{
    /// <summary>The share of a time limit at which the descent of the mean stops, and after which no step explores.</summary>
    private const double MeanDeadline = 0.75;

    private readonly Ellipsoid _ellipsoid = new(problem.Space);
    private readonly double[] _gradient = new double[problem.Dimension];

    /// <summary>Whether there is one objective, and it has a model.</summary>
    private bool HasMean => problem.Objectives == 1 && models[0].Exists;

    /// <summary>Writes the next point of a search, which must have a centre.</summary>
    public LocalStep Step(TrustRegion region, Rng rng, Span<double> unit)
    {
        if (!Fit(region))
        {
            return new LocalStep(null, HasEnded: true);
        }

        region.Shape(_ellipsoid);
        if (!problem.IsListed)
        {
            gate.Snap(_ellipsoid.Centre);
        }

        _ellipsoid.Centre.CopyTo(_ellipsoid.Focus, 0);
        models.FitFailure(region.Sites, _ellipsoid.Map);
        acquisition.PoseLocal(default);
        double? gain = Choose(region, rng, unit);
        bool hasConverged = gain is null || region.HasConverged(gain.Value, unit);

        // Pending points take up the gain and the room for now, and their results may reopen both.
        bool hasEnded = hasConverged && !models.HasPending;
        if (gain is null || (hasConverged && budget.CanBeginFit))
        {
            return new LocalStep(null, hasEnded);
        }

        region.NoteSuggestion();
        return new LocalStep(new Suggestion(models.Report, IsLocal: true), hasEnded);
    }

    private bool Fit(TrustRegion region)
    {
        int fits = region.FitsOwed();
        for (int fit = 0; fit < fits && (fit == 0 || budget.CanBeginFit); fit++)
        {
            int rows = models.AffordableRows(region.RowsWanted);
            if (!region.Gather(rows) || !models.Fit(region.Sites, region.Centre.GetValueOrDefault(), region.Memories, learns: fits > 1 || models.IsTurnToLearn(rows)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Writes the point, and returns the gain that is expected of it, in the unit of the objective. Null if there is no point.</summary>
    private double? Choose(TrustRegion region, Rng rng, Span<double> unit)
    {
        if (!region.IsOnFront && !problem.IsListed && !FollowMean(region))
        {
            SolveWithinLimits(region);
            if (HasMean && region.IsHopeless(models[0].ValueAt(MeanAtFocus(), out _)))
            {
                return null;
            }

            // The solver knows nothing of failures.
            if (!models.Failure.AnyFailed && StepAlongLimits(region, rng, unit) is double gain)
            {
                return gain;
            }
        }

        return maximizer.Maximize(rng, unit, _ellipsoid) ? Math.Exp(maximizer.Value) * (HasMean ? models[0].Unit : 1) : null;
    }

    /// <summary>Moves the focus to the least mean. False if it ends near a limit, or beyond one.</summary>
    private bool FollowMean(TrustRegion region)
    {
        if (HasMean)
        {
            polisher.Descend(acquisition.LocalMean, new Climb(_ellipsoid, 2 * region.Clearance, MeanDeadline, HoldsDiscrete: false), _ellipsoid.Focus);
        }

        return !polisher.IsNearLimits(_ellipsoid.Focus, _ellipsoid.Caution);
    }

    /// <summary>Moves the focus to the least mean that the limits allow or, where they allow none, as near to them as it can.</summary>
    private void SolveWithinLimits(TrustRegion region)
    {
        _ellipsoid.Radius *= region.SolverReach;
        _ellipsoid.Centre.CopyTo(_ellipsoid.Focus, 0);
        var climb = new Climb(_ellipsoid, _ellipsoid.Radius, Deadline.End, HoldsDiscrete: false);
        polisher.Solve(HasMean ? acquisition.LocalMean : acquisition.Unlimited, climb, _ellipsoid.Focus);
    }

    /// <summary>Takes the focus, unless it is no step or promises far less than a point that explores. Returns the gain, or null for neither.</summary>
    private double? StepAlongLimits(TrustRegion region, Rng rng, Span<double> unit)
    {
        // Any step towards the limits is a gain, and so is any under noise, where the centre's own value is in doubt.
        bool seeksValue = HasMean && region.IsFeasible && !problem.IsNoisy;
        double gain = seeksValue ? (models[0].MeanAtCentre - MeanAtFocus()) * models[0].Unit : double.PositiveInfinity;
        bool isStep = gain > region.NegligibleGain && !region.IsAtCentre(_ellipsoid.Focus) && gate.Admits(_ellipsoid.Focus, grain: 0);
        if (seeksValue && Explore(rng, unit) is double expected && (!isStep || Tuning.ExplorationShare * expected > gain))
        {
            return expected;
        }

        _ellipsoid.Focus.CopyTo(unit);
        return isStep ? gain : null;
    }

    /// <summary>
    /// Points that only follow the mean crowd together, and the models then miss a slope along the limits. So where the focus is near, and
    /// the limits leave a direction free, this climbs the expected improvement along them. Returns that, or null if there is no such point.
    /// </summary>
    private double? Explore(Rng rng, Span<double> unit)
    {
        if (_ellipsoid.DistanceOf(_ellipsoid.Focus) > Tuning.ShortStep * _ellipsoid.Radius || !budget.HasTime(MeanDeadline) || polisher.Price(acquisition.Objective) == 0)
        {
            return null;
        }

        double length = Tuning.ExploringStart * _ellipsoid.Radius;
        _ellipsoid.DrawAroundFocus(length, rng, unit);
        polisher.Solve(acquisition.Unlimited, new Climb(_ellipsoid, length, Deadline.End, HoldsDiscrete: true), unit);
        return gate.Admits(unit, grain: 0) ? Math.Exp(acquisition.Unlimited.Evaluate(unit, _gradient)) * models[0].Unit : null;
    }

    private double MeanAtFocus() => models[0].Differentiate(_ellipsoid.Focus, _gradient, default).Mean;
}
