using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Observations;

/// <summary>Tells the results that their neighbours do not confirm: a glitch of the instrument, or a crash at random.</summary>
internal sealed class Doubts(History history)
{
    /// <summary>A point this near another, in each coordinate of the unit box, should have much the same value.</summary>
    public const double Beside = 1e-3;

    /// <summary>So that rounding cannot push a point that was put there, or one whole number away, out of that reach.</summary>
    private const double Slack = 1.5;

    /// <summary>A value stands out if it lies this many times further below its neighbours' than they lie apart.</summary>
    private const double Depth = 20;

    /// <summary>The neighbours that judge a value: this many more than there are variables.</summary>
    private const int SpareJudges = 3;

    private readonly int[] _judges = new int[history.Space.FreeDimension + SpareJudges];
    private readonly double[] _distances = new double[history.Space.FreeDimension + SpareJudges];

    private Sites Sites => history.Sites;

    /// <summary>Whether a site lies far below its nearest among some others, which must all have finite values.</summary>
    public bool StandsOut(int site, ReadOnlySpan<int> others, ReadOnlySpan<double> values)
    {
        if (others.Length < _judges.Length)
        {
            return false;
        }

        FindNearest(site, others);
        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        foreach (int judge in _judges)
        {
            least = Math.Min(least, values[judge]);
            greatest = Math.Max(greatest, values[judge]);
        }

        return least - values[site] > Depth * (greatest - least);
    }

    /// <summary>Whether it stands out even from a site right beside it, and so is not the bottom of a narrow well.</summary>
    public bool IsGlitch(int site, ReadOnlySpan<int> others, ReadOnlySpan<double> values)
    {
        if (!StandsOut(site, others, values))
        {
            return false;
        }

        ReadOnlySpan<double> point = Sites.Point(site);
        ReadOnlySpan<double> nearest = Sites.Point(_judges[0]);
        for (int j = 0; j < point.Length; j++)
        {
            if (Math.Abs(point[j] - nearest[j]) > Slack * Math.Max(Beside, history.Space.Spacing[j]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a failure's nearest site has a value that is at most a given one.</summary>
    public bool IsLoneFailure(int site, ReadOnlySpan<double> values, double good)
    {
        int nearest = site;
        double least = double.PositiveInfinity;
        for (int other = 0; other < Sites.Count; other++)
        {
            double distance = Geometry.SquaredDistance(Sites.Point(site), Sites.Point(other));
            if (other != site && distance < least)
            {
                least = distance;
                nearest = other;
            }
        }

        return values[nearest] <= good;
    }

    /// <summary>An insertion sort that keeps only the nearest few.</summary>
    private void FindNearest(int site, ReadOnlySpan<int> others)
    {
        Array.Fill(_distances, double.PositiveInfinity);
        foreach (int other in others)
        {
            double distance = Geometry.SquaredDistance(Sites.Point(site), Sites.Point(other));
            for (int at = _judges.Length - 1; at >= 0 && distance < _distances[at]; at--)
            {
                if (at + 1 < _judges.Length)
                {
                    _distances[at + 1] = _distances[at];
                    _judges[at + 1] = _judges[at];
                }

                _distances[at] = distance;
                _judges[at] = other;
            }
        }
    }
}
