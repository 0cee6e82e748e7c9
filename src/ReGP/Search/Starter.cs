using ReGP.Acquisition;
using ReGP.Defaults;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Search;

/// <summary>
/// The small start of <see cref="Strategy.Auto"/>: the centre of the box, then one move of each variable from the best point
/// so far. That gives a local model its slope. A point that the user tells first takes the centre's place.
/// </summary>
internal sealed class Starter(Problem problem, History history, Standings standings, Gate gate, ulong seed) : ISearcher
{
    private readonly double[] _moves = DrawMoves(problem.Dimension, new Rng(seed, stream: 1));

    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        unit.Fill(0.5);
        if (standings.Best is int best)
        {
            history.Sites.Point(best).CopyTo(unit);
        }
        else if (history.Told.Count > 0)
        {
            // Nothing has succeeded, so there is no reason to stay near.
            return null;
        }

        if (history.Age > 0)
        {
            Move((int)((history.Age - 1) % unit.Length), unit);
        }

        gate.Snap(unit);
        return history.IsNew(unit) ? Suggestion.Unmodelled : null;
    }

    private static double[] DrawMoves(int dimension, Rng rng) =>
        [.. Enumerable.Range(0, dimension).Select(_ => Math.CopySign(rng.Uniform(Tuning.ShortestFirstMove, Tuning.LongestFirstMove), rng.Uniform(-1, 1)))];

    /// <summary>An integer moves by at least one, and a move that would leave the box goes the other way.</summary>
    private void Move(int axis, Span<double> unit)
    {
        double length = Math.Max(Math.Abs(_moves[axis]), problem.Space.Spacing[axis]);
        double move = Math.CopySign(length, _moves[axis]);
        unit[axis] += unit[axis] + move is >= 0 and <= 1 ? move : -move;
    }
}
