using ReGP.Acquisition;
using ReGP.Numerics;

namespace ReGP.Search;

/// <summary>The best point anywhere, by a model of every output. It finds other feasible basins, and pushes the ends of a front out.</summary>
internal sealed class AllOutputsSearcher(GlobalStepper stepper, Aim aim) : ISearcher
{
    public Suggestion? Suggest(Rng rng, Span<double> unit) => stepper.StepOnAllOutputs(aim with { Extends = true }, rng, unit);
}
