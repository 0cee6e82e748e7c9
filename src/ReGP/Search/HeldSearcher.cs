using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Search;

/// <summary>
/// The first point at some held values. No site has those yet, so no local search has a centre, and a model of the whole box must carry
/// over what the other values taught. Where they change at every step, it chooses every point.
/// </summary>
internal sealed class HeldSearcher(Problem problem, History history, Standings standings, Isolation isolation, GlobalStepper stepper) : ISearcher
{
    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        if (!standings.HasSomethingToModel || standings.Best is not int best || problem.Space.DistanceFromWindow(history.Sites.Point(best)) == 0)
        {
            return null;
        }

        isolation.Update();
        return stepper.StepOnAllOutputs(new Aim(Optimism: Tuning.HeldOptimism), rng, unit);
    }
}
