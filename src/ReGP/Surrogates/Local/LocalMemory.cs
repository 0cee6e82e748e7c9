using ReGP.Numerics;
using ReGP.State;

namespace ReGP.Surrogates.Local;

/// <summary>What one fit of an <see cref="OutputModel"/> hands to the next.</summary>
internal sealed class LocalMemory : ICache
{
    /// <summary>A metric that stretches one direction this much more than the mean has lost its precision.</summary>
    private const double LargestEntry = 1e8;

    public LocalMemory(int dimension)
    {
        Metric = new Triangle(dimension);
        Reset();
    }

    /// <summary>The L in the distance |L (x - centre)|. Its determinant is one.</summary>
    public Triangle Metric { get; }

    /// <summary>See <see cref="Scalar"/>.</summary>
    public double[] Scalars { get; } = new double[Scalar.Count];

    /// <summary>The deviation of what the last fit took for noise, over the median height of its neighbourhood; at most one.</summary>
    public double NoiseShare { get; private set; }

    public void Reset()
    {
        NoiseShare = 0;
        Metric.SetIdentity();
        for (int i = 0; i < Scalar.Count; i++)
        {
            Scalars[i] = Scalar.All[i].Start;
        }
    }

    public void CopyFrom(LocalMemory other)
    {
        NoiseShare = other.NoiseShare;
        Metric.CopyFrom(other.Metric);
        other.Scalars.CopyTo(Scalars, 0);
    }

    /// <summary>Keeps a fit's result, unless its metric is too extreme to go on with.</summary>
    public void Learn(Triangle metric, double scale, ReadOnlySpan<double> scalars, double noiseShare)
    {
        NoiseShare = noiseShare;
        Metric.CopyFrom(metric);
        Metric.Scale(scale);
        scalars.CopyTo(Scalars);
        if (!IsSound())
        {
            Reset();
        }
    }

    public void Save(StateWriter writer)
    {
        writer.WriteDoubles(Metric.Entries);
        writer.WriteDoubles(Scalars);
        writer.Write(NoiseShare);
    }

    public void Restore(ref StateReader reader)
    {
        reader.Fill(Metric.Entries);
        reader.Fill(Scalars);
        NoiseShare = reader.Double();
        Check.That(IsSound(), null, $"It holds a local model that no fit could give.");
    }

    private bool IsSound()
    {
        bool sound = NoiseShare is >= 0 and <= 1 && Vectors.Length(Metric.Entries) < LargestEntry;
        for (int j = 0; j < Metric.Order; j++)
        {
            sound &= Metric[j, j] > 1 / LargestEntry;
        }

        for (int i = 0; i < Scalar.Count; i++)
        {
            sound &= Scalars[i] == Scalar.All[i].Clamp(Scalars[i]);
        }

        return sound;
    }
}
