using ReGP.Acquisition;
using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Space;

namespace ReGP.Search;

/// <summary>The points that a model may still suggest.</summary>
/// <param name="history">What is taken, and the known constraints.</param>
/// <param name="allowsRepeats">Whether a point that was told is worth evaluating again, as it is with noise.</param>
internal sealed class OpenPoints(History history, bool allowsRepeats) : IDomain
{
    /// <summary>The halvings with which a candidate that the callback refuses is drawn back.</summary>
    private const int Halvings = 5;

    /// <summary>The anchor is the mean of this many times d + 1 points. The first of a run are the most spread.</summary>
    private const int AnchorSize = 4;

    private readonly Dials _dials = new(history);

    // The squared radius of each pending point's ball. With more of them than there can be sites, the later ones have none.
    private readonly double[] _exclusions = new double[history.Sites.Capacity];

    private readonly double[] _anchor = new double[history.Space.FreeDimension];
    private bool _hasAnchor;

    public bool AllowsRepeats => allowsRepeats;

    public ReadOnlySpan<double> Spacing => history.Space.Spacing;

    /// <summary>A point well inside the callback's region. Empty if there is no callback, or no point that it admits.</summary>
    public ReadOnlySpan<double> Anchor => _hasAnchor ? _anchor : [];

    private Region Region => history.Region;

    /// <summary>Each pending point keeps others out of a ball that reaches half way to the nearest observation.</summary>
    public void Update()
    {
        _dials.Update();
        for (int i = 0; i < Math.Min(history.Pending.Count, _exclusions.Length); i++)
        {
            _exclusions[i] = Geometry.Nearest(history.Sites.Points, history.Pending.Unit(i), out _) / 4;
        }

        _hasAnchor = Region.HasCallback && PlaceAnchor();
    }

    public void Snap(Span<double> point) => Snap(point, Halvings);

    /// <summary>Gives a point valid coordinates, and moves it inside the known constraints if it can.</summary>
    public void Snap(Span<double> point, int halvings)
    {
        if (_hasAnchor)
        {
            Region.Retreat(_anchor, halvings, point);
        }
        else
        {
            Region.Snap(point);
        }
    }

    public bool Admits(ReadOnlySpan<double> point)
    {
        for (int i = 0; i < Math.Min(history.Pending.Count, _exclusions.Length); i++)
        {
            if (Geometry.SquaredDistance(point, history.Pending.Unit(i)) < _exclusions[i])
            {
                return false;
            }
        }

        bool isFree = allowsRepeats ? !history.IsPending(point) : history.IsNew(point) && !_dials.WouldRepeat(point);
        return isFree && Region.Admits(point);
    }

    /// <summary>The mean of some admitted sites or, where the region is hollow there, the last of them.</summary>
    private bool PlaceAnchor()
    {
        int count = 0;
        int last = -1;
        Array.Clear(_anchor);
        for (int site = 0; site < history.Sites.Count && count < AnchorSize * (_anchor.Length + 1); site++)
        {
            if (history.BreachOf(site) == 0)
            {
                Vectors.AddScaled(history.Sites.Point(site), 1, _anchor);
                count++;
                last = site;
            }
        }

        if (count == 0)
        {
            return false;
        }

        Vectors.Scale(_anchor, 1.0 / count);
        Region.Snap(_anchor);
        if (!Region.Admits(_anchor))
        {
            history.Sites.Point(last).CopyTo(_anchor);
        }

        return true;
    }
}
