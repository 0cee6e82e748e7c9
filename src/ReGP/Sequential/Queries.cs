using ReGP.Acquisition;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Search;
using ReGP.Surrogates;

namespace ReGP.Sequential;

/// <summary>The questions about a run that need a model. None of them changes a later suggestion.</summary>
internal sealed class Queries(
    Problem problem, History history, Standings standings, GlobalSurrogate model, WholeSet rows, GlobalStepper stepper, Recommender recommender, Gate gate, WorkBudget budget)
{
    private readonly Rng _rng = new(0);
    private Interval _unrelaxed = Interval.Everything;

    /// <summary>Must come before a prediction. False if the observations do not determine a model yet.</summary>
    public bool Fit(AskLimits limits)
    {
        budget.Start(limits.Time, limits.Evaluations);
        return model.FitForQueries(rows);
    }

    /// <summary>Predicts in the user's units.</summary>
    public void Predict(ReadOnlySpan<double> points, Span<double> mean, Span<double> sd)
    {
        Estimate estimate = model.Estimate;
        double sign = problem.Goal.Sign;
        var prediction = new UserPrediction(model.Posterior, problem.Space, sign * estimate.ToUser(0), sign * estimate.Sd * estimate.Scaling.Scale);
        double blur = UserPrediction.Rounding * Math.Abs(prediction.Scale);
        _unrelaxed = new Interval(model.Report.Unrelaxed.Lower + blur, model.Report.Unrelaxed.Upper - blur);
        prediction.Predict(points, model.Batch, mean, sd);
    }

    /// <summary>Whether a mean of the last prediction lies where the values were relaxed.</summary>
    public bool IsOnlyBound(double mean)
    {
        double oriented = problem.Goal.Sign * mean;
        return oriented <= _unrelaxed.Lower || oriented >= _unrelaxed.Upper;
    }

    /// <summary>Replaces the luckiest of some noisy observations by the point that the models favour, and its mean, if there are models.</summary>
    public void Smooth(AskLimits limits, Span<double> point, ref double value)
    {
        budget.Start(limits.Time, limits.Evaluations);
        standings.Update();
        if (recommender.IsNeeded())
        {
            if (recommender.Recommend() is (int site, double mean))
            {
                history.Told.Point(history.FirstTold(site)).CopyTo(point);
                value = problem.Goal.Sign * mean;
            }

            return;
        }

        Span<double> unit = stackalloc double[problem.Dimension];
        _rng.State = 0;
        gate.Update(Repeats.Any);
        if (model.FitForQueries(rows) && stepper.MinimizeMean(_rng, unit))
        {
            problem.Space.FromUnit(unit, point);
            Predict(point, new Span<double>(ref value), unit[..1]);
        }
    }

    /// <summary>The observation that breaks the constraints least, which is the best if any is feasible. -1 if none has an output.</summary>
    public int LeastViolating()
    {
        if (history.Front.Count > 0)
        {
            return history.Front.Members[0];
        }

        standings.Update();
        return standings.Best is int site ? history.FirstTold(site) : -1;
    }
}
