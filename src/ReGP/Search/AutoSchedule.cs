using ReGP.Numerics;
using ReGP.Surrogates;

namespace ReGP.Search;

/// <summary>
/// The turns of <see cref="Strategy.Auto"/>. Relaxation pays when the values have a long upper tail, and traps a run when
/// they have a long lower one, so the initial design's Box-Cox exponent sets the cycle. Once the best points have closed in
/// on one spot, more turns go to scouting. It keeps no state, so data told all at once get the same turn.
/// </summary>
internal sealed class AutoSchedule(SearchTools tools, IAim aim, IAim scout, int initialPoints) : ISearcher
{
    /// <summary>Exponents below the first mean a long upper tail, and above the second a long lower one. A normal sample has 1.</summary>
    private const double UpperTail = 0.4, LowerTail = 1.3;

    /// <summary>The best points have converged once they are this close, as a root mean square over the unit box's coordinates.</summary>
    private const double ConvergedRadius = 1e-3;

    private readonly double[] _initial = new double[Math.Max(initialPoints, 10 * tools.History.Space.FreeDimension)];
    private readonly GlobalSearcher _relax = new(tools, new(Strategy.Concentration), aim);
    private readonly GlobalSearcher _power = new(tools, new(Strategy.Power), aim);
    private readonly GlobalSearcher _powerScout = new(tools, new(Strategy.Power), scout);
    private readonly GlobalSearcher _plainScout = new(tools, new(Strategy.None), scout);
    private readonly GlobalSearcher _smoothScout = new(tools, new(Strategy.None, Smooths: true), scout);

    public Suggestion? Suggest(Rng rng, Span<double> unit) => tools.Ranking.Keys.IsEmpty ? null : Choose().Suggest(rng, unit);

    private GlobalSearcher Choose()
    {
        Span<double> initial = tools.Ranking.EarliestKeys(_initial);
        double exponent = initial[^1] > initial[0] ? Transforms.BoxCox(initial) : 1;
        return (exponent, HasConverged()) switch
        {
            ( < UpperTail, false) => Cycle(_relax, _power),
            ( < UpperTail, true) => Cycle(_relax, _power, _powerScout),
            ( < LowerTail, false) => Cycle(_relax, _power, _smoothScout),
            (_, false) => Cycle(_power, _power, _smoothScout),
            (_, true) => Cycle(_relax, _powerScout, _plainScout, _power, _smoothScout, _powerScout),
        };
    }

    private GlobalSearcher Cycle(params ReadOnlySpan<GlobalSearcher> turns) => turns[tools.History.Size % turns.Length];

    private bool HasConverged()
    {
        int dimension = tools.History.Space.FreeDimension;
        ReadOnlySpan<int> order = tools.Ranking.Order;
        foreach (int site in order[..Math.Min(order.Length, dimension + 3)])
        {
            if (Geometry.SquaredDistance(tools.History.Sites.Point(site), tools.History.Sites.Point(order[0])) >= dimension * ConvergedRadius * ConvergedRadius)
            {
                return false;
            }
        }

        return true;
    }
}
