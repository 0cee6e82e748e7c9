using ReGP.Numerics;
using ReGP.Observations;

namespace ReGP.Surrogates.Local;

/// <summary>The observations nearest to one of them, the centre, under a metric. Better ones belong to another search, and are left out.</summary>
/// <param name="history">The observations.</param>
/// <param name="ranking">Their values.</param>
internal sealed class Neighbourhood(History history, Ranking ranking)
{
    private readonly LeastFirst _queue = new(history.Sites.Capacity);

    // The sites taken from the queue, the nearest first.
    private readonly int[] _byDistance = new int[history.Sites.Capacity];
    private readonly int[] _rows = new int[history.Sites.Capacity];
    private readonly double[] _values = new double[history.Sites.Capacity];
    private readonly double[] _offset = new double[history.Space.FreeDimension];
    private readonly double[] _image = new double[history.Space.FreeDimension];
    private int _count;
    private int _scanned;

    public int CentreSite { get; private set; }

    public ReadOnlySpan<double> Centre => history.Sites.Point(CentreSite);

    /// <summary>The sites that have a value to model, the best first.</summary>
    public ReadOnlySpan<int> Rows => _rows.AsSpan(0, _count);

    /// <summary>Their values.</summary>
    public ReadOnlySpan<double> Values => _values.AsSpan(0, _count);

    /// <summary>All the sites that are as near as the rows, failures included.</summary>
    public ReadOnlySpan<int> Sites => _byDistance.AsSpan(0, _scanned);

    /// <summary>The distance to the median row: the unit of the distances below.</summary>
    public double Radius { get; private set; }

    /// <summary>The distance to the nearest row.</summary>
    public double Clearance { get; private set; }

    /// <summary>The length of the step that found the centre: its distance from the best row that came before it.</summary>
    public double LastStride { get; private set; }

    /// <summary>The distance to the nearest better site; infinite if there is none among them.</summary>
    public double NearestBetter { get; private set; }

    /// <summary>The sites among them that came after the centre, and did not improve on it.</summary>
    public int Misses { get; private set; }

    /// <summary>Finds at most a given number of rows, the centre included.</summary>
    public void Gather(int centre, Triangle metric, int most)
    {
        CentreSite = centre;
        Enqueue(metric);
        Scan(most);
        Radius = DistanceOf(_rows[_count / 2]);
        Clearance = DistanceOf(_rows[Math.Min(1, _count - 1)]) / Radius;
        NearestBetter /= Radius;
        Sample.Sort(_values.AsSpan(0, _count), _rows);
        LastStride = DistanceOf(Predecessor()) / Radius;

        double DistanceOf(int site) => Distance(site, metric);
    }

    private double Distance(int site, Triangle metric)
    {
        Vectors.Subtract(history.Sites.Point(site), Centre, _offset);
        metric.Multiply(_offset, _image);
        return Vectors.Length(_image);
    }

    private void Enqueue(Triangle metric)
    {
        Span<double> distances = _queue.Fill(history.Sites.Count);
        metric.SquaredDistances(history.Sites.Points, Centre, distances);
        distances[CentreSite] = -1;
        _queue.Arrange();
    }

    private void Scan(int most)
    {
        ReadOnlySpan<double> values = ranking.Values;
        _count = 0;
        Misses = 0;
        NearestBetter = double.PositiveInfinity;
        for (_scanned = 0; _scanned < values.Length && _count < most; _scanned++)
        {
            int site = _queue.Take(out double squaredDistance);
            _byDistance[_scanned] = site;
            bool isUsable = site == CentreSite || ranking.IsUsable(site);
            if (isUsable && values[site] < values[CentreSite])
            {
                NearestBetter = Math.Min(NearestBetter, Math.Sqrt(squaredDistance));
                continue;
            }

            Misses += site > CentreSite ? 1 : 0;
            if (isUsable)
            {
                _rows[_count] = site;
                _values[_count++] = values[site];
            }
        }
    }

    private int Predecessor()
    {
        foreach (int site in Rows)
        {
            if (site < CentreSite)
            {
                return site;
            }
        }

        return CentreSite;
    }
}
