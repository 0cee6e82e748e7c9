using ReGP.Acquisition;
using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Search;
using ReGP.Search.Joint;
using ReGP.Space;

namespace ReGP.Sequential;

/// <summary>The questions about a run that need a model. None of them changes a later suggestion.</summary>
internal sealed class Queries(SearchTools tools, JointTools? joint, WorkBudget budget)
{
    private readonly Anywhere _anywhere = new(tools.History.Region);
    private readonly Recommender? _recommender = joint is null ? null : new(tools, joint);
    private readonly Rng _rng = new(0);
    private Interval _unrelaxed = Interval.Everything;

    /// <summary>Must come before a prediction. False if the observations do not determine a model yet.</summary>
    public bool Fit(AskLimits limits)
    {
        budget.Start(limits.Time, limits.Evaluations);
        return tools.Model.FitForQueries(tools.Whole);
    }

    /// <summary>Predicts in the user's units.</summary>
    public void Predict(ReadOnlySpan<double> points, Span<double> mean, Span<double> sd)
    {
        Estimate estimate = tools.Model.Estimate;
        double sign = tools.Ranking.Goal.Sign;
        var prediction = new UserPrediction(tools.Model.Posterior, tools.History.Space, sign * estimate.ToUser(0), sign * estimate.Sd * estimate.Scaling.Scale);
        double blur = UserPrediction.Rounding * Math.Abs(prediction.Scale);
        _unrelaxed = new Interval(tools.Model.Report.Unrelaxed.Lower + blur, tools.Model.Report.Unrelaxed.Upper - blur);
        prediction.Predict(points, tools.Model.Batch, mean, sd);
    }

    /// <summary>Whether a mean of the last prediction lies where the values were relaxed.</summary>
    public bool IsOnlyBound(double mean)
    {
        double oriented = tools.Ranking.Goal.Sign * mean;
        return oriented <= _unrelaxed.Lower || oriented >= _unrelaxed.Upper;
    }

    /// <summary>Replaces the luckiest of some noisy observations by the point that the models favour, and its mean, if there are models.</summary>
    public void Smooth(AskLimits limits, Span<double> point, ref double value)
    {
        if (_recommender is not null)
        {
            budget.Start(limits.Time, limits.Evaluations);
            _recommender.Recommend(point, ref value);
            return;
        }

        Span<double> unit = stackalloc double[tools.Settings.Dimension];
        _rng.State = 0;
        if (Fit(limits) && tools.Maximizer.Maximize(Utility.LowerBound(0), tools.Model.Data.Points, favourBest: false, _anywhere, _rng, unit))
        {
            tools.History.Space.FromUnit(unit, point);
            Predict(point, new Span<double>(ref value), unit[..1]);
        }
    }

    /// <summary>The observation that breaks the constraints least, which is the best if any is feasible. -1 if none has an output.</summary>
    public int LeastViolating()
    {
        if (tools.History.Front.Count > 0 || tools.Merit is null)
        {
            return tools.History.Front.Count > 0 ? tools.History.Front.Members[0] : -1;
        }

        tools.Ranking.Update();
        return tools.Ranking.Keys.IsEmpty ? -1 : tools.History.FirstTold(tools.Ranking.Order[0]);
    }

    /// <summary>The whole region: a recommendation may be a point that was already evaluated.</summary>
    private sealed class Anywhere(Region region) : IDomain
    {
        public ReadOnlySpan<double> Spacing => region.Space.Spacing;

        public void Snap(Span<double> point) => region.Snap(point);

        public bool Admits(ReadOnlySpan<double> point) => region.Admits(point);
    }
}
