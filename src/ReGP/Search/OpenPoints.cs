using ReGP.Acquisition;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Search;

/// <summary>The points that a model may still suggest.</summary>
/// <param name="history">What is taken.</param>
/// <param name="allowsRepeats">Whether a point that was told is worth evaluating again, as it is with noise.</param>
internal sealed class OpenPoints(History history, bool allowsRepeats) : IDomain
{
    private readonly Dials _dials = new(history);

    // The squared radius of each pending point's ball.
    private readonly double[] _exclusions = new double[history.Capacity];

    public bool AllowsRepeats => allowsRepeats;

    public ReadOnlySpan<double> Spacing => history.Space.Spacing;

    /// <summary>Each pending point keeps others out of a ball that reaches half way to the nearest observation.</summary>
    public void Update()
    {
        _dials.Update();
        for (int i = 0; i < history.Pending.Count; i++)
        {
            _exclusions[i] = Geometry.Nearest(history.Told.Units, history.Pending.Unit(i), out _) / 4;
        }
    }

    public void Snap(Span<double> point) => history.Space.Snap(point);

    public bool Admits(ReadOnlySpan<double> point)
    {
        for (int i = 0; i < history.Pending.Count; i++)
        {
            if (Geometry.SquaredDistance(point, history.Pending.Unit(i)) < _exclusions[i])
            {
                return false;
            }
        }

        return allowsRepeats ? !history.IsPending(point) : history.IsNew(point) && !_dials.WouldRepeat(point);
    }
}
