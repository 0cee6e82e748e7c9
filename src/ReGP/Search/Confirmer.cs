using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Search;

/// <summary>Looks right beside a best value that is too good to be true. The result shows it to be a narrow well, or a glitch.</summary>
internal sealed class Confirmer(SearchTools tools) : ISearcher
{
    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        Ranking ranking = tools.Ranking;
        int best = ranking.Order[0];
        if (!tools.Doubts.StandsOut(best, ranking.Order[1..ranking.Keys.Length], ranking.Values))
        {
            return null;
        }

        // The finest variable moves. The point is the same each time, so it is offered only once.
        ReadOnlySpan<double> spacing = tools.Open.Spacing;
        int axis = 0;
        for (int j = 1; j < spacing.Length; j++)
        {
            axis = spacing[j] < spacing[axis] ? j : axis;
        }

        tools.History.Sites.Point(best).CopyTo(unit);
        unit[axis] += Math.CopySign(Math.Max(Doubts.Beside, spacing[axis]), 0.5 - unit[axis]);
        tools.Open.Snap(unit);
        return tools.History.IsNew(unit) && tools.Open.Admits(unit) ? Suggestion.Unmodelled : null;
    }
}
