using ReGP.Acquisition;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Search;

/// <summary>Looks right beside a value that is too good to be true. The result shows it to be a narrow well, or an outlier.</summary>
internal sealed class OutlierCheck(Problem problem, History history, Outliers outliers, Gate gate) : ISearcher
{
    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        if (outliers.Suspect is not int suspect)
        {
            return null;
        }

        // The finest variable moves. The point is the same each time, so it is offered only once.
        ReadOnlySpan<double> spacing = problem.Space.Spacing;
        int axis = 0;
        for (int j = 1; j < spacing.Length; j++)
        {
            axis = spacing[j] < spacing[axis] ? j : axis;
        }

        history.Sites.Point(suspect).CopyTo(unit);
        unit[axis] += Math.CopySign(Math.Max(Outliers.Beside, spacing[axis]), 0.5 - unit[axis]);
        gate.Snap(unit);
        return history.IsNew(unit) && gate.Admits(unit, grain: 0) ? Suggestion.Unmodelled : null;
    }
}
