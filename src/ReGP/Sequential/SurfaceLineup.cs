using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Observations;
using ReGP.Search.Noise;
using ReGP.Surrogates.Surface;

namespace ReGP.Sequential;

/// <summary>The part of a <see cref="Lineup"/> that builds the search on a response surface.</summary>
internal static class SurfaceLineup
{
    /// <summary>It needs one noisy objective, a variable with many values, and a memory long enough for a quadratic.</summary>
    public static bool Suits(Setup setup)
    {
        Problem problem = setup.Problem;
        bool hasRoom = setup.Options.Forgetting != Forgetting.Oldest
            || setup.Options.Capacity >= 2 * Tuning.RowsPerCoefficient * Quadratic.TermsOf(new Frame(problem.Space).Order);
        bool isFine = !problem.IsListed && problem.Space.Spacing.ToArray().Min() <= NoiseTuning.CoarsestSpacing;
        return setup.Models.IsAuto && !setup.IsLive && problem.IsNoisy && problem.Objectives == 1 && hasRoom && isFine;
    }

    public static SurfaceSearcher Build(
        Setup setup, Engine engine, History history, Standings standings, StepAcquisition acquisition, Polisher polisher, Gate gate, Handover handover, WorkBudget budget)
    {
        Problem problem = setup.Problem;
        var state = new SurfaceState(problem);
        Frame frame = state.Frame;
        int rows = Math.Clamp(NoiseTuning.RowsPerTerm * Quadratic.TermsOf(frame.Order), NoiseTuning.FewestRows, NoiseTuning.MostRows);
        var pool = new Pool(rows, problem.Outputs, frame);
        var surface = new ResponseSurface(engine, problem, frame, rows);
        var step = new NewtonStep(problem, frame, surface, acquisition, polisher, gate);
        var round = new SurfaceRound(state, new SurfaceState(problem), pool, surface, step, budget);
        var region = new SurfaceRegion(problem, history, standings, state, pool, round, expires: setup.Options.Forgetting == Forgetting.Oldest);
        return new SurfaceSearcher(problem, history, standings, region, new SurfaceSampler(problem, frame, pool, gate), handover, gate);
    }
}
