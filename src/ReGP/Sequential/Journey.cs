using ReGP.Search;
using ReGP.Space;
using ReGP.State;

namespace ReGP.Sequential;

/// <summary>
/// The way to a suggestion that is more than the largest moves away. The searchers know nothing of those, and a point that was merely cut
/// short would never reach another basin. So the run goes there in a straight line, and every point on the way is evaluated.
/// </summary>
internal sealed class Journey(SearchSpace space) : ICache
{
    private readonly double[] _goal = new double[space.FreeDimension];

    public bool IsUnderWay { get; private set; }

    /// <summary>Sets out for a point.</summary>
    public void Begin(ReadOnlySpan<double> goal)
    {
        goal.CopyTo(_goal);
        IsUnderWay = true;
    }

    public void End() => IsUnderWay = false;

    /// <summary>Writes the furthest point of the line from the last one that the window holds. It is not snapped.</summary>
    public Suggestion Next(ReadOnlySpan<double> last, Span<double> unit)
    {
        double share = 1;
        for (int k = 0; k < unit.Length; k++)
        {
            // A variable that is held, or that moves in steps, does not hold the others back.
            (double lower, double upper) = space.Allowed(k);
            double reached = Math.Clamp(_goal[k], lower, upper);
            share = lower < upper && space.Spacing[k] == 0 && reached != _goal[k] ? Math.Min(share, Math.Abs((reached - last[k]) / (_goal[k] - last[k]))) : share;
        }

        for (int k = 0; k < unit.Length; k++)
        {
            unit[k] = space.Spacing[k] > 0 ? _goal[k] : double.Lerp(last[k], _goal[k], share);
        }

        IsUnderWay = space.DistanceFromWindow(_goal) > 0;
        return Suggestion.Unmodelled;
    }

    public void Save(StateWriter writer)
    {
        writer.Write(IsUnderWay);
        writer.WriteDoubles(_goal);
    }

    public void Restore(ref StateReader reader)
    {
        IsUnderWay = reader.Flag();
        reader.FillParameters(_goal, Limits.LargestValue);
    }
}
