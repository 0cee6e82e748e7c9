using ReGP.Defaults;
using ReGP.Numerics;

namespace ReGP.Surrogates.Surface;

/// <summary>The rows of a <see cref="Pool"/> that count in a fit. They are a copy, so a fit may go on for several steps while results come in.</summary>
internal sealed class SurfaceRows(int capacity, int outputs, int order)
{
    /// <summary>The factor by which the reach grows while there are too few rows, and its bound. Further out, the terms would lose their precision.</summary>
    private const double ReachGrowth = 1.25, LongestReach = 4;

    private readonly int _terms = Quadratic.TermsOf(order);
    private readonly double[] _design = new double[capacity * Quadratic.TermsOf(order)];
    private readonly Reading[] _readings = new Reading[capacity * outputs];
    private readonly double[] _relevances = new double[capacity];
    private readonly double[] _z = new double[order];

    public int Capacity => capacity;

    public int Count { get; private set; }

    /// <summary>The mean z of the values of the objective, by their relevance.</summary>
    public double[] Centroid { get; } = new double[order];

    /// <summary>See <see cref="Quadratic.WriteTerms"/>.</summary>
    public ReadOnlySpan<double> Terms(int row) => _design.AsSpan(row * _terms, _terms);

    public ReadOnlySpan<double> Z(int row) => Terms(row).Slice(1, order);

    public double Relevance(int row) => _relevances[row];

    public Reading Reading(int row, int output) => _readings[(row * outputs) + output];

    public void Load(Pool pool, Frame frame)
    {
        double reach = 1;
        while (reach < LongestReach && TotalRelevance(pool, reach) < NoiseTuning.LeastRowsPerTerm * _terms)
        {
            reach *= ReachGrowth;
        }

        Count = 0;
        for (int row = 0; row < pool.Count; row++)
        {
            _relevances[Count] = Pool.Relevance(pool.Radius(row) / reach);
            if (_relevances[Count] > 0)
            {
                _ = frame.Locate(pool.Point(row), _z);
                Quadratic.WriteTerms(_z, _design.AsSpan(Count * _terms, _terms));
                pool.Readings(row).CopyTo(_readings.AsSpan(Count++ * outputs));
            }
        }

        FindCentroid();
    }

    private static double TotalRelevance(Pool pool, double reach)
    {
        double total = 0;
        for (int row = 0; row < pool.Count; row++)
        {
            total += pool.Readings(row)[0].Count > 0 ? Pool.Relevance(pool.Radius(row) / reach) : 0;
        }

        return total;
    }

    private void FindCentroid()
    {
        double total = double.Epsilon;
        Array.Clear(Centroid);
        for (int row = 0; row < Count; row++)
        {
            double weight = Relevance(row) * Reading(row, output: 0).Count;
            Vectors.AddScaled(Z(row), weight, Centroid);
            total += weight;
        }

        Vectors.Scale(Centroid, 1 / total);
    }
}
