using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Search;

/// <summary>The sites nearest to one of them, the centre, under a metric. Those that have an output are its rows.</summary>
internal sealed class Neighbourhood(Sites sites, Standings standings)
{
    private readonly LeastFirst _queue = new(sites.Capacity);
    private readonly int[] _near = new int[sites.Capacity];

    // Those of the rows, the nearest first.
    private readonly double[] _distances = new double[sites.Capacity];
    private int _count;

    /// <summary>The rows, and the failures that are as near.</summary>
    public ReadOnlySpan<int> Sites => _near.AsSpan(0, _count);

    public int Rows { get; private set; }

    /// <summary>The distance to the median row: the unit of the distances below.</summary>
    public double Radius { get; private set; }

    /// <summary>The distance to the nearest row.</summary>
    public double Clearance { get; private set; }

    /// <summary>The length of the step that found the centre: its distance from the best row that came before it.</summary>
    public double LastStep { get; private set; }

    /// <summary>The distance to the nearest better site that was left out; infinite if there is none.</summary>
    public double NearestBetter { get; private set; }

    /// <summary>The sites that came after the centre, and did not improve on it.</summary>
    public int Misses { get; private set; }

    /// <summary>Finds at most a given number of rows, the centre included.</summary>
    /// <param name="centre">A site that has an output.</param>
    /// <param name="metric">The L in the distance |L (x - centre)|.</param>
    /// <param name="most">The number.</param>
    /// <param name="skipsBetter">Whether better sites than the centre belong to another search, and are left out.</param>
    public void Gather(int centre, Triangle metric, int most, bool skipsBetter)
    {
        Span<double> squares = _queue.Fill(sites.Slots);
        sites.Points.SquaredDistances(metric, sites.Point(centre)).CopyTo(squares);
        squares[centre] = -1;
        _queue.Arrange();

        Merit previous = Merit.Worst;
        (_count, Rows, Misses, LastStep) = (0, 0, 0, 0);
        NearestBetter = double.PositiveInfinity;
        for (int taken = 0; taken < sites.Count && Rows < most; taken++)
        {
            int site = _queue.Take(out double square);
            double distance = Math.Sqrt(Math.Max(square, 0));
            if (skipsBetter && standings[site].IsBetterThan(standings[centre]))
            {
                NearestBetter = Math.Min(NearestBetter, distance);
                continue;
            }

            _near[_count++] = site;
            Misses += sites.CameBefore(centre, site) ? 1 : 0;
            if (standings[site].IsUsable)
            {
                _distances[Rows++] = distance;
            }

            if (sites.CameBefore(site, centre) && standings[site].IsBetterThan(previous))
            {
                previous = standings[site];
                LastStep = distance;
            }
        }

        Radius = _distances[Rows / 2];
        Clearance = _distances[Math.Min(1, Rows - 1)] / Radius;
        LastStep /= Radius;
        NearestBetter /= Radius;
    }
}
