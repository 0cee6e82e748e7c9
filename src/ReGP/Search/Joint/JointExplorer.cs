using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Surrogates.Joint;

namespace ReGP.Search.Joint;

/// <summary>The best point anywhere, by models of every output on the sites that tell most about the box.</summary>
internal sealed class JointExplorer(SearchTools tools, JointTools joint, JointMemory memory, bool extends) : ISearcher
{
    /// <summary>The deviations taken off an objective's mean. More leave the known basins sooner. Filling a front takes none.</summary>
    private const double Optimism = 0.7;

    /// <summary>The searches of the models, each from another start. More find the models' faults as well as their optima.</summary>
    private const int Starts = 3, FillingStarts = 2;

    /// <summary>With several objectives, the share of steps whose candidates are near the front, and not all over the box.</summary>
    private const double NearShare = 0.7;

    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        JointSurrogate models = joint.Models;
        ReadOnlySpan<int> rows = tools.Spread.Choose(models.AffordableRows(tools.Spread.Count));
        models.Load(rows, tools.Ranking.Order[0]);
        if (!models.Fit(memory, rows.Length))
        {
            return null;
        }

        History history = tools.History;
        var stance = new Stance(Radius: Math.Sqrt(unit.Length), extends ? Optimism : 0, Caution: 0, Stance.Rough, extends);
        ReadOnlySpan<int> parents = history.Objectives > 1 && rng.Uniform() < NearShare ? history.Front.Members : [];
        bool found = joint.Maximizer.Maximize(stance, parents, extends ? Starts : FillingStarts, tools.Coarse, rng, unit);
        return found ? new Suggestion(models.Report, joint.Maximizer.WasCut) : null;
    }
}
