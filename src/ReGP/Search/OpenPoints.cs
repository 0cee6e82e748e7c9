using ReGP.Acquisition;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Search;

/// <summary>The points that a model may still suggest.</summary>
internal sealed class OpenPoints(History history) : IDomain
{
    // The squared radius of each pending point's ball.
    private readonly double[] _exclusions = new double[history.Capacity];

    public ReadOnlySpan<double> Spacing => history.Space.Spacing;

    /// <summary>Each pending point keeps others out of a ball that reaches half way to the nearest observation.</summary>
    public void Update()
    {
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

        return history.IsNew(point);
    }
}
