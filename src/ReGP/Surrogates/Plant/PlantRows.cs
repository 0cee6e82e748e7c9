using ReGP.Numerics;
using ReGP.State;

namespace ReGP.Surrogates.Plant;

/// <summary>
/// What the models of a live run know, in a fixed number of rows, the oldest first. A row is a point and a time, with the mean of each
/// output there and the number of values that it is worth. Near rows merge, so a plant that stays the same is known ever better.
/// </summary>
internal sealed class PlantRows(int capacity, int dimension, int outputs) : ICache
{
    // A row is its point, its time, its epoch, its means and its weights.
    private readonly int _width = dimension + 2 + (2 * outputs);
    private readonly double[] _table = new double[capacity * (dimension + 2 + (2 * outputs))];

    public int Capacity => capacity;

    public int Count { get; private set; }

    /// <summary>The sum of the sudden changes so far. Two rows correlate less by the exponential of the difference of their epochs.</summary>
    public double Epoch { get; set; }

    public ReadOnlySpan<double> Point(int row) => Row(row)[..dimension];

    /// <summary>The point, and then the time.</summary>
    public ReadOnlySpan<double> Inputs(int row) => Row(row)[..(dimension + 1)];

    public double EpochOf(int row) => Row(row)[dimension + 1];

    public double Mean(int row, int output) => Row(row)[dimension + 2 + output];

    public double Weight(int row, int output) => Row(row)[dimension + 2 + outputs + output];

    /// <summary>There must be room.</summary>
    public void Add(ReadOnlySpan<double> point, double time, ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        Span<double> row = Row(Count++);
        point.CopyTo(row);
        row[dimension] = time;
        row[dimension + 1] = Epoch;
        values.CopyTo(row[(dimension + 2)..]);
        weights.CopyTo(row[(dimension + 2 + outputs)..]);
    }

    public void Clear()
    {
        Array.Clear(_table);
        Count = 0;
        Epoch = 0;
    }

    public void RemoveAt(int row)
    {
        Lists.RemoveAt(_table.AsSpan(0, Count * _width), row, _width);
        Row(--Count).Clear();
    }

    /// <summary>Merges the two rows of one epoch that are nearest under some scales of the inputs, or else drops the oldest.</summary>
    public void MergeNearest(ReadOnlySpan<double> scales)
    {
        (double least, int earlier, int later) = (double.PositiveInfinity, 0, -1);
        for (int i = 1; i < Count; i++)
        {
            for (int j = i - 1; j >= 0 && EpochOf(j) == EpochOf(i); j--)
            {
                double distance = SquaredDistance(i, j, scales, least);
                (least, earlier, later) = distance < least ? (distance, j, i) : (least, earlier, later);
            }
        }

        if (later >= 0)
        {
            Merge(Row(earlier), Row(later));
        }

        RemoveAt(earlier);
    }

    public void Save(StateWriter writer)
    {
        writer.Write(Count);
        writer.Write(Epoch);
        writer.WriteDoubles(_table);
    }

    public void Restore(ref StateReader reader)
    {
        Count = reader.Count(0, capacity, "number of rows of a live run");
        Epoch = reader.Double();
        reader.FillParameters(_table, Limits.LargestValue);
        Check.That(double.IsFinite(Epoch), null, $"It holds a model that no fit could give.");
    }

    private Span<double> Row(int row) => _table.AsSpan(row * _width, _width);

    /// <summary>It may stop once it is beyond a bound.</summary>
    private double SquaredDistance(int row, int other, ReadOnlySpan<double> scales, double bound)
    {
        ReadOnlySpan<double> a = Inputs(row);
        ReadOnlySpan<double> b = Inputs(other);
        double sum = 0;
        for (int j = 0; j < a.Length && sum < bound; j++)
        {
            double difference = scales[j] * (a[j] - b[j]);
            sum += difference * difference;
        }

        return sum;
    }

    /// <summary>The inputs and every mean take the same shares, those of the objective's weights, so a plane stays exact.</summary>
    private void Merge(ReadOnlySpan<double> from, Span<double> into)
    {
        int weights = dimension + 2 + outputs;
        double share = from[weights] / (from[weights] + into[weights]);
        for (int i = 0; i < weights; i++)
        {
            into[i] += share * (from[i] - into[i]);
        }

        for (int i = weights; i < _width; i++)
        {
            into[i] = 1 / ((share * share / from[i]) + ((1 - share) * (1 - share) / into[i]));
        }
    }
}
