using ReGP.Defaults;
using ReGP.Modeling;

namespace ReGP.Observations;

/// <summary>
/// The results that are too good to be true, such as a glitch of the instrument. A value far below its neighbours' is a suspect. It is an
/// outlier once a site right beside it shows that it is not the bottom of a narrow well. Only the best values can mislead a search, so
/// only they are checked.
/// </summary>
internal sealed class Outliers(Problem problem, Sites sites)
{
    /// <summary>A point this near another, in each coordinate of the unit box, should have much the same value.</summary>
    public const double Beside = 1e-3;

    /// <summary>So that rounding cannot push a point that was put there, or one whole number away, out of that reach.</summary>
    private const double Slack = 1.5;

    private readonly bool[] _isOutlier = new bool[sites.Capacity];

    // The neighbours that judge a value, the nearest first.
    private readonly int[] _judges = new int[problem.Dimension + Tuning.SpareJudges];
    private readonly double[] _distances = new double[problem.Dimension + Tuning.SpareJudges];

    /// <summary>A site that stands out, and has none beside it yet.</summary>
    public int? Suspect { get; private set; }

    public bool Holds(int site) => _isOutlier[site];

    public void Update()
    {
        Array.Clear(_isOutlier);
        Suspect = null;
        for (int objective = 0; objective < problem.Objectives; objective++)
        {
            ReadOnlySpan<double> values = sites.Values(objective);
            while (Lowest(values) is int site && StandsOut(site, values))
            {
                if (!IsBeside(site, _judges[0]))
                {
                    Suspect ??= site;
                    break;
                }

                _isOutlier[site] = true;
            }
        }
    }

    private int? Lowest(ReadOnlySpan<double> values)
    {
        int? lowest = null;
        double least = double.PositiveInfinity;
        foreach (int site in sites.Live)
        {
            if (values[site] < least && !_isOutlier[site])
            {
                least = values[site];
                lowest = site;
            }
        }

        return lowest;
    }

    private bool StandsOut(int site, ReadOnlySpan<double> values)
    {
        FindJudges(site, values);
        if (double.IsInfinity(_distances[^1]))
        {
            return false;
        }

        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        foreach (int judge in _judges)
        {
            least = Math.Min(least, values[judge]);
            greatest = Math.Max(greatest, values[judge]);
        }

        return least - values[site] > Tuning.OutlierDepth * (greatest - least);
    }

    private bool IsBeside(int site, int other)
    {
        for (int j = 0; j < problem.Dimension; j++)
        {
            if (Math.Abs(sites.Point(site)[j] - sites.Point(other)[j]) > Slack * Math.Max(Beside, problem.Space.Spacing[j]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>An insertion sort that keeps only the nearest few.</summary>
    private void FindJudges(int site, ReadOnlySpan<double> values)
    {
        Array.Fill(_distances, double.PositiveInfinity);
        ReadOnlySpan<double> squares = sites.Points.SquaredDistances(sites.Point(site));

        // The latest are mostly the nearest, so few of the others get in.
        for (int place = sites.Count - 1; place >= 0; place--)
        {
            int other = sites.Live[place];
            double distance = squares[other];
            if (distance >= _distances[^1] || other == site || _isOutlier[other] || double.IsInfinity(values[other]))
            {
                continue;
            }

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
