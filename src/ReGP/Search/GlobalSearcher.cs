using ReGP.Acquisition;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates;

namespace ReGP.Search;

/// <summary>The paper's step: refit its model of the whole box, and maximize a criterion on it.</summary>
internal sealed class GlobalSearcher(GlobalStepper stepper, IWorkingSet rows, Treatment treatment, Aim aim) : ISearcher
{
    public Suggestion? Suggest(Rng rng, Span<double> unit) => stepper.Step(rows, treatment, aim, rng, unit);
}
