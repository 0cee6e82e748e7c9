using ReGP.Observations;
using ReGP.Surrogates.Local;

namespace ReGP.Search.Joint;

/// <summary>
/// The values that would improve a front, as boxes. A box runs up to a corner, and no point of the front is below that corner in
/// every objective. So a new point adds at least the volume between itself and the corner. With one objective the corner is the best value.
/// </summary>
internal sealed class EmptyBoxes(History history, Merit merit)
{
    /// <summary>
    /// Values count up to a share of the front's extent beyond its worst. Filling the front takes a small one, which favours its
    /// middle, and extending it a large one.
    /// </summary>
    private const double FillingOverhang = 0.15, ExtendingOverhang = 1;

    /// <summary>Filling counts values only down to this share below the front's best. A model never believes that an objective has a floor.</summary>
    private const double Undercut = 0.01;

    /// <summary>Values that improve nothing get the box of the nearest that do by this share of the extent.</summary>
    private const double LeastGain = 1e-3;

    private readonly int _objectives = history.Objectives;
    private readonly double[] _points = new double[history.Objectives * (history.Sites.Capacity + LocalProcess.MostPending)];
    private readonly double[] _reference = new double[history.Objectives];
    private readonly double[] _floors = new double[history.Objectives];
    private readonly double[] _extents = new double[history.Objectives];
    private readonly double[] _inside = new double[history.Objectives];
    private int _count;

    /// <summary>Starts from the front as it is, which must not be empty.</summary>
    /// <param name="extends">Whether the aim is to push the front's ends out, and not to fill it.</param>
    public void Update(bool extends)
    {
        Front front = history.Front;
        _count = 0;
        for (int place = 0; place < front.Count; place++)
        {
            // The members that are retired lie closest to others, and counting them would make a step's cost grow with the run.
            if (history.SiteOf(front.Members[place]) != History.Retired)
            {
                Expect(front.ValuesOf(place));
            }
        }

        for (int k = 0; k < _objectives; k++)
        {
            // A front that has hardly begun says nothing of how far it will reach.
            double extent = front.Greatest(k) - front.Least(k);
            bool hasBegun = front.Count > _objectives && extent > 0;
            bool fills = hasBegun && !extends;
            _extents[k] = hasBegun ? extent : extent + merit.Scale(k);
            _reference[k] = front.Greatest(k) + ((fills ? FillingOverhang : ExtendingOverhang) * _extents[k]);
            _floors[k] = fills ? front.Least(k) - (Undercut * extent) : double.NegativeInfinity;
        }
    }

    /// <summary>Counts on some values, such as those that a pending point is expected to have.</summary>
    public void Expect(ReadOnlySpan<double> values) => values.CopyTo(_points.AsSpan(_objectives * _count++));

    /// <summary>Writes the sides of a large box that holds some values, or the nearest that improve the front.</summary>
    public void FindBox(ReadOnlySpan<double> values, Span<Interval> box)
    {
        Span<double> corner = stackalloc double[_objectives];
        MoveInside(values);
        _reference.CopyTo(corner);
        for (int i = 0; i < _count; i++)
        {
            if (IsBelow(Point(i), corner, but: -1))
            {
                Cut(Point(i), corner);
            }
        }

        // A later cut may have made an earlier one needless.
        for (int k = 0; k < _objectives; k++)
        {
            corner[k] = _reference[k];
            for (int i = 0; i < _count; i++)
            {
                corner[k] = IsBelow(Point(i), corner, but: k) ? Math.Min(corner[k], Point(i)[k]) : corner[k];
            }

            box[k] = new Interval(_floors[k], Math.Max(corner[k], _inside[k]));
        }
    }

    private static bool IsBelow(ReadOnlySpan<double> point, ReadOnlySpan<double> corner, int but)
    {
        for (int k = 0; k < point.Length; k++)
        {
            if (point[k] >= corner[k] && k != but)
            {
                return false;
            }
        }

        return true;
    }

    private ReadOnlySpan<double> Point(int index) => _points.AsSpan(index * _objectives, _objectives);

    /// <summary>Lowers all the values alike until no point of the front covers them.</summary>
    private void MoveInside(ReadOnlySpan<double> values)
    {
        double depth = double.NegativeInfinity;
        for (int i = 0; i < _count; i++)
        {
            double behind = double.PositiveInfinity;
            for (int k = 0; k < _objectives; k++)
            {
                behind = Math.Min(behind, (values[k] - Point(i)[k]) / _extents[k]);
            }

            depth = Math.Max(depth, behind);
        }

        for (int k = 0; k < _objectives; k++)
        {
            double lowered = values[k] - (Math.Max(0, depth + LeastGain) * _extents[k]);
            _inside[k] = Math.Min(Math.Max(lowered, _floors[k] + (LeastGain * _extents[k])), _reference[k] - (LeastGain * _extents[k]));
        }
    }

    /// <summary>Shuts a point out of the box, by the cut that keeps most of it.</summary>
    private void Cut(ReadOnlySpan<double> point, Span<double> corner)
    {
        int best = 0;
        double mostKept = double.NegativeInfinity;
        for (int k = 0; k < _objectives; k++)
        {
            double kept = (point[k] - _inside[k]) / (corner[k] - _inside[k]);
            if (kept > mostKept)
            {
                mostKept = kept;
                best = k;
            }
        }

        corner[best] = point[best];
    }
}
