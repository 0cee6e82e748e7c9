using ReGP.Acquisition;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates;

namespace ReGP.Search;

/// <summary>The paper's step: refit a model of the whole box, and maximize a criterion on it.</summary>
internal sealed class GlobalSearcher(SearchTools tools, IWorkingSet workingSet, IDomain domain, Treatment treatment, IAim aim) : ISearcher
{
    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        GlobalSurrogate model = tools.Model;
        if (!model.FitForStep(workingSet, treatment))
        {
            return null;
        }

        Maximizer maximizer = tools.Maximizer;
        bool favourBest = tools.Ranking.Goal.Level is null && !tools.History.IsNoisy;
        bool found = maximizer.Maximize(aim.For(model), model.Data.Points, favourBest, domain, rng, unit);
        return found ? new Suggestion(model.Report, maximizer.WasCut) : null;
    }
}
