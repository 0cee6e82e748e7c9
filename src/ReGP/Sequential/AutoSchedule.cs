using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Sequential;

/// <summary>What one step does.</summary>
/// <param name="Strategy">Its model.</param>
/// <param name="Scouts">Whether it looks only for an improvement large enough to lie in another basin.</param>
/// <param name="Smooths">Whether it estimates a noise, so as to see the trend under ripples that it cannot resolve.</param>
internal readonly record struct Turn(Strategy Strategy, bool Scouts = false, bool Smooths = false);

/// <summary>
/// The turns of <see cref="Strategy.Auto"/>. Relaxation pays when the values have a long upper tail, and traps a run when
/// they have a long lower one, so the initial design's Box-Cox exponent sets the cycle. Once the best points have closed in
/// on one spot, more turns go to scouting. It keeps no state, so data told all at once get the same turn.
/// </summary>
internal sealed class AutoSchedule(Setup setup, Sites sites, int capacity)
{
    /// <summary>Exponents below the first mean a long upper tail, and above the second a long lower one. A normal sample has 1.</summary>
    private const double UpperTail = 0.4, LowerTail = 1.3;

    /// <summary>The best points have converged once they are this close, as a root mean square over the unit box's coordinates.</summary>
    private const double ConvergedRadius = 1e-3;

    private readonly double[] _initial = new double[capacity];

    private static Turn Relax => new(Strategy.Concentration);

    private static Turn Power => new(Strategy.Power);

    private static Turn PowerScout => new(Strategy.Power, Scouts: true);

    private static Turn PlainScout => new(Strategy.None, Scouts: true);

    private static Turn SmoothScout => new(Strategy.None, Scouts: true, Smooths: true);

    /// <summary>The turn after a number of suggestions and observations.</summary>
    public Turn Choose(TrainingSet data, double worstUsable, int count)
    {
        Span<double> initial = InterestHeuristics.InitialKeys(setup, sites, Math.Max(setup.InitialPoints, 10 * setup.Space.FreeDimension), worstUsable, _initial);
        double exponent = initial[^1] > initial[0] ? Transforms.BoxCox(initial) : 1;
        return (exponent, HasConverged(data)) switch
        {
            ( < UpperTail, false) => Cycle(count, Relax, Power),
            ( < UpperTail, true) => Cycle(count, Relax, Power, PowerScout),
            ( < LowerTail, false) => Cycle(count, Relax, Power, SmoothScout),
            (_, false) => Cycle(count, Power, Power, SmoothScout),
            (_, true) => Cycle(count, Relax, PowerScout, PlainScout, Power, SmoothScout, PowerScout),
        };
    }

    private static Turn Cycle(int count, params ReadOnlySpan<Turn> turns) => turns[count % turns.Length];

    private bool HasConverged(TrainingSet data)
    {
        int dimension = setup.Space.FreeDimension;
        foreach (int site in data.SiteOf[..Math.Min(data.Count, dimension + 3)])
        {
            if (Geometry.SquaredDistance(sites.Point(site), sites.Point(data.SiteOf[0])) >= dimension * ConvergedRadius * ConvergedRadius)
            {
                return false;
            }
        }

        return true;
    }
}
