using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Observations;
using ReGP.Search.Live;
using ReGP.Search.Noise;

namespace ReGP.Sequential;

/// <summary>Where a noisy run's answers come from.</summary>
/// <param name="Paper">Gives the optimum of the paper's model, which is all that its strategies go by.</param>
/// <param name="Recommender">Gives that of the local models.</param>
/// <param name="Surface">Gives that of the response surface, if the run has one.</param>
/// <param name="Live">Gives that of a live run, in place of all the others.</param>
/// <param name="Front">Gives the front of several objectives.</param>
internal sealed record Estimators(Queries? Paper, Recommender Recommender, SurfaceSearcher? Surface, LiveSearcher? Live, EstimatedFront Front);

/// <summary>
/// What an optimizer has achieved. Without noise that is read off the observations. With noise it takes models, whose answers are kept
/// until the observations change. None of them changes a later suggestion.
/// </summary>
internal sealed class Answers(Problem problem, History history, Standings standings, Estimators estimators, Gate gate, WorkBudget budget)
{
    private readonly Stall _stall = new(problem, history);
    private readonly double[] _unit = new double[problem.Dimension];
    private (Optimum Value, long Version) _optimum = (Optimum.Unknown, -1);
    private (Front? Value, long Version) _front = (null, -1);

    /// <summary>With several objectives and noise it goes by the estimates, and otherwise by the values as they were told.</summary>
    public Front Front(AskLimits limits)
    {
        if (problem.IsNoisy && problem.Objectives > 1 && _front.Version != history.Version)
        {
            Begin(limits);
            _front = (estimators.Front.Find(), history.Version);
            budget.Deadline.Finish();
        }

        return _front.Value ?? history.Front;
    }

    /// <summary>Writes the best point of a single objective, and returns what is believed of it. Null if none is known to be feasible.</summary>
    public Optimum? Best(AskLimits limits, Span<double> point)
    {
        if (history.Front.Count == 0)
        {
            return null;
        }

        int? observation = BestAtHeldValues();
        if ((problem.IsNoisy || observation is null) && Estimate(limits) is { IsKnown: true } optimum)
        {
            problem.Region.FromUnit(_unit, point);
            return optimum;
        }

        if (observation is not int best)
        {
            return null;
        }

        history.Told.Point(best).CopyTo(point);
        return new Optimum(problem.Goal.Sign * history.OutputsOf(best)[0], problem.IsNoisy ? double.PositiveInfinity : 0);
    }

    /// <summary>See <see cref="Optimizer.HasReached"/>. An estimate takes a fit, so the luckiest value is tried first.</summary>
    public bool HasReached(AskLimits limits, double target)
    {
        double oriented = problem.Goal.Sign * target;
        if (history.Front.Count == 0 || history.Front.Least(0) > oriented)
        {
            return false;
        }

        Span<double> point = stackalloc double[problem.Space.Dimension];
        return Best(limits, point)?.Ceiling <= oriented;
    }

    /// <summary>See <see cref="Optimizer.HasConverged"/>.</summary>
    public bool HasConverged(AskLimits limits, double tolerance)
    {
        if (!problem.IsNoisy || problem.Objectives > 1)
        {
            return _stall.Holds(tolerance);
        }

        return estimators.Surface?.IsActive == true
            ? Estimate(limits).Regret <= tolerance
            : _stall.Holds(tolerance) && NoiseTuning.SureDeviations * Estimate(limits).StandardError <= tolerance;
    }

    /// <summary>See <see cref="Optimizer.LooksNoisy"/>.</summary>
    public bool LooksNoisy(AskLimits limits)
    {
        Begin(limits);
        return !problem.IsNoisy && (history.Sites.Conflicts > 0 || estimators.Recommender.SeesNoise());
    }

    /// <summary>The observation that breaks the constraints least, which is on the front if any is feasible. -1 if none has an output.</summary>
    public int LeastViolating(AskLimits limits)
    {
        if (history.Front.Count > 0)
        {
            return Front(limits).Members[0];
        }

        standings.Update();
        return standings.Best is int site ? history.FirstTold(site) : -1;
    }

    /// <summary>An ask may change the answers, although it adds no observation.</summary>
    public void Forget() => _optimum.Version = -1;

    /// <summary>The best feasible observation, of those that have any held values.</summary>
    private int? BestAtHeldValues()
    {
        if (!problem.Space.Window.HoldsAny)
        {
            return history.Front.Members[0];
        }

        int? best = null;
        double least = double.PositiveInfinity;
        for (int index = 0; index < history.Told.Count; index++)
        {
            double value = problem.Goal.Sign * history.OutputsOf(index)[0];
            if (value < least && history.IsFeasible(index) && problem.Space.Window.IsHeldIn(history.Told.Point(index)))
            {
                (best, least) = (index, value);
            }
        }

        return best;
    }

    private void Begin(AskLimits limits)
    {
        budget.Start(limits.Time, limits.Evaluations);
        standings.Update();
        gate.Update(Repeats.Any);
    }

    private Optimum Estimate(AskLimits limits)
    {
        if (_optimum.Version != history.Version)
        {
            Begin(limits);
            Optimum pooled = estimators.Surface?.Recommend(_unit) ?? Optimum.Unknown;
            Optimum found = pooled.IsKnown ? pooled : estimators.Live?.Recommend(_unit) ?? estimators.Paper?.MinimizeMean(_unit) ?? estimators.Recommender.Recommend(_unit);
            _optimum = (found, history.Version);
            budget.Deadline.Finish();
        }

        return _optimum.Value;
    }
}
