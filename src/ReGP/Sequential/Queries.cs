using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Search;
using ReGP.Search.Noise;
using ReGP.Surrogates;

namespace ReGP.Sequential;

/// <summary>The questions about a run that the paper's model answers. None of them changes a later suggestion.</summary>
internal sealed class Queries(Problem problem, GlobalSurrogate model, WholeSet rows, GlobalStepper stepper, WorkBudget budget)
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

    /// <summary>Writes the point at which the mean is least. Its estimate is unknown if there is no model.</summary>
    public Optimum MinimizeMean(Span<double> unit)
    {
        _rng.State = 0;
        if (!model.FitForQueries(rows) || !stepper.MinimizeMean(_rng, unit))
        {
            return Optimum.Unknown;
        }

        (double mean, double sd) = (0, 0);
        model.Predict(unit, new Span<double>(ref mean), new Span<double>(ref sd));
        return new Optimum(model.Estimate.ToUser(mean), model.Estimate.Sd * model.Estimate.Scaling.Scale * sd);
    }
}
