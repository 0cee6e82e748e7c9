using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Selection;
using ReGP.State;

namespace ReGP.Surrogates;

/// <summary>What one fit of a <see cref="GlobalSurrogate"/> hands to the next. It speeds a run up and fixes its path, and could be relearnt from the data.</summary>
internal sealed class ModelMemory(ModelSettings settings, int capacity)
{
    /// <summary>No logarithm of a length or a variance that a fit can reach is as large.</summary>
    private const double LargestParameter = 50;

    /// <summary>The model steps so far.</summary>
    public int Steps { get; set; }

    public SelectionMemory Ranges { get; } = new(settings.Candidates, settings.Parameters.Count, capacity);

    /// <summary>Of the process without a relaxation range.</summary>
    public WarmStart Plain { get; } = new(settings.Parameters.Count, capacity);

    /// <summary>Of the process on transformed values.</summary>
    public WarmStart Transformed { get; } = new(settings.Parameters.Count, capacity);

    /// <summary>Of the process that estimates a noise: the real one, or that of a <see cref="Treatment"/> that smooths.</summary>
    public WarmStart Noise { get; } = new(settings.SmoothingParameters.Count, capacity);

    public double NoiseSd { get; set; } = settings.Parameters.NoiseSd ?? 0;

    /// <summary>With noise, the last model's mean at each site; NaN where there is none.</summary>
    public double[] Smoothed { get; } = [.. Enumerable.Repeat(double.NaN, capacity)];

    public void CopyFrom(ModelMemory other)
    {
        Steps = other.Steps;
        NoiseSd = other.NoiseSd;
        Ranges.CopyFrom(other.Ranges);
        Plain.CopyFrom(other.Plain);
        Transformed.CopyFrom(other.Transformed);
        Noise.CopyFrom(other.Noise);
        other.Smoothed.CopyTo(Smoothed, 0);
    }

    public void ClearSides()
    {
        Array.Clear(Plain.Sides);
        Array.Clear(Transformed.Sides);
        Array.Clear(Noise.Sides);
        foreach (WarmStart start in Ranges.Starts)
        {
            Array.Clear(start.Sides);
        }
    }

    /// <summary>Saves all that concerns the first sites, of which there is at most one for each observation.</summary>
    public void Save(StateWriter writer, int observations)
    {
        writer.Write(Steps);
        writer.Write(Ranges.Round);
        writer.Write(Ranges.Choice);
        writer.Write(NoiseSd);
        writer.WriteDoubles(Smoothed.AsSpan(0, observations));
        foreach (WarmStart start in AllStarts())
        {
            writer.Write(start.IsSet);
            writer.WriteDoubles(start.Theta);
            writer.WriteDoubles(start.InverseHessian);
            foreach (sbyte side in start.Sides.AsSpan(0, observations))
            {
                writer.Write(side);
            }
        }
    }

    public void Restore(ref StateReader reader, int observations)
    {
        Steps = reader.Count(0, int.MaxValue / 2, "number of steps");
        Ranges.Round = reader.Count(0, Steps, "number of range searches");
        Ranges.Choice = reader.Count(0, Ranges.Starts.Length - 1, "chosen range");
        NoiseSd = reader.Double();
        Check.That(NoiseSd >= 0, null, $"Its noise cannot be {NoiseSd}.");
        reader.Fill(Smoothed.AsSpan(0, observations));
        foreach (WarmStart start in AllStarts())
        {
            start.IsSet = reader.Flag();
            reader.FillParameters(start.Theta, LargestParameter);
            reader.Fill(start.InverseHessian);
            foreach (ref sbyte side in start.Sides.AsSpan(0, observations))
            {
                side = (sbyte)Math.Sign((sbyte)reader.Byte());
            }
        }
    }

    private WarmStart[] AllStarts() => [Plain, Transformed, Noise, .. Ranges.Starts];
}
