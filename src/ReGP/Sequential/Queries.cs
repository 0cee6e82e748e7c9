using ReGP.Acquisition;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Search;
using ReGP.Space;

namespace ReGP.Sequential;

/// <summary>The questions about a run that need a model. None of them changes a later suggestion.</summary>
internal sealed class Queries(SearchTools tools, WorkBudget budget)
{
    private readonly Anywhere _anywhere = new(tools.History.Space);
    private readonly Rng _rng = new(0);

    /// <summary>Must come before the others. False if the observations do not determine a model yet.</summary>
    public bool Fit()
    {
        budget.Start(null, null);
        return tools.Model.FitForQueries(tools.Whole);
    }

    /// <summary>Predicts in the user's units.</summary>
    public void Predict(ReadOnlySpan<double> points, Span<double> mean, Span<double> sd)
    {
        Estimate estimate = tools.Model.Estimate;
        double sign = tools.Ranking.Goal.Sign;
        var prediction = new UserPrediction(tools.Model.Posterior, tools.History.Space, sign * estimate.ToUser(0), sign * estimate.Sd * estimate.Scaling.Scale);
        prediction.Predict(points, tools.Model.Batch, mean, sd);
    }

    /// <summary>Writes the minimizer of the posterior mean.</summary>
    public bool MinimizeMean(Span<double> unit)
    {
        _rng.State = 0;
        return tools.Maximizer.Maximize(Utility.LowerBound(0), tools.Model.Data.Points, favourBest: false, _anywhere, _rng, unit);
    }

    /// <summary>The whole space: a recommendation may be a point that was already evaluated.</summary>
    private sealed class Anywhere(SearchSpace space) : IDomain
    {
        public ReadOnlySpan<double> Spacing => space.Spacing;

        public void Snap(Span<double> point) => space.Snap(point);

        public bool Admits(ReadOnlySpan<double> point) => true;
    }
}
