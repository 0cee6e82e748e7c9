using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Search;

/// <summary>
/// The small start of <see cref="Strategy.Auto"/>: the centre of the box, then one move of each variable from the best point
/// so far. That gives a local model its slope. A point that the user tells first takes the centre's place.
/// </summary>
internal sealed class Starter : ISearcher
{
    /// <summary>The bounds of a move, in box widths. Shorter ones see ripples, and longer ones the walls.</summary>
    private const double ShortestMove = 0.18, LongestMove = 0.28;

    private readonly SearchTools _tools;
    private readonly double[] _moves;

    public Starter(SearchTools tools)
    {
        var rng = new Rng(tools.Settings.Seed, stream: 1);
        _tools = tools;
        _moves = new double[tools.Settings.Dimension];
        foreach (ref double move in _moves.AsSpan())
        {
            move = Math.CopySign(rng.Uniform(ShortestMove, LongestMove), rng.Uniform(-1, 1));
        }
    }

    public Suggestion? Suggest(Rng rng, Span<double> unit)
    {
        History history = _tools.History;
        unit.Fill(0.5);
        if (!_tools.Ranking.Keys.IsEmpty)
        {
            history.Sites.Point(_tools.Ranking.Order[0]).CopyTo(unit);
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

        _tools.Open.Snap(unit);
        return history.IsNew(unit) && history.Region.Admits(unit) ? Suggestion.Unmodelled : null;
    }

    /// <summary>An integer moves by at least one, and a move that would leave the box goes the other way.</summary>
    private void Move(int axis, Span<double> unit)
    {
        double length = Math.Max(Math.Abs(_moves[axis]), _tools.History.Space.Spacing[axis]);
        double move = Math.CopySign(length, _moves[axis]);
        unit[axis] += unit[axis] + move is >= 0 and <= 1 ? move : -move;
    }
}
