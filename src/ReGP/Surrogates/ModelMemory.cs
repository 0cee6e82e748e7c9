using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Selection;
using ReGP.State;

namespace ReGP.Surrogates;

/// <summary>What one fit of a <see cref="GlobalSurrogate"/> hands to the next. It speeds a run up and fixes its path, and could be relearnt from the data.</summary>
internal sealed class ModelMemory(ModelSettings settings, Sites sites) : ICache
{
    /// <summary>No logarithm of a length or a variance that a fit can reach is as large.</summary>
    private const double LargestParameter = 50;

    private const int MostSteps = int.MaxValue / 2;

    /// <summary>The model steps so far.</summary>
    public int Steps { get; private set; }

    public SelectionMemory Ranges { get; } = new(settings.Candidates, settings.Parameters.Count, sites.Capacity);

    /// <summary>Of the process without a relaxation range.</summary>
    public WarmStart Plain { get; } = new(settings.Parameters.Count, sites.Capacity);

    /// <summary>Of the process on transformed values.</summary>
    public WarmStart Transformed { get; } = new(settings.Parameters.Count, sites.Capacity);

    /// <summary>Of the process that estimates a noise: the real one, or that of a <see cref="Treatment"/> that smooths.</summary>
    public WarmStart Noise { get; } = new(settings.SmoothingParameters.Count, sites.Capacity);

    public double NoiseSd { get; set; } = settings.Parameters.NoiseSd ?? 0;

    /// <summary>With noise, the last model's mean at each site; NaN where there is none.</summary>
    public double[] Smoothed { get; } = [.. Enumerable.Repeat(double.NaN, sites.Capacity)];

    private int StartCount => 3 + Ranges.Starts.Length;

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

    /// <summary>Counts a step, and returns its number. The count starts again long before an endless run could overflow it.</summary>
    public int CountStep()
    {
        if (Steps >= MostSteps)
        {
            Steps = 0;
            Ranges.Round = 0;
        }

        return Steps++;
    }

    /// <summary>Drops what it holds for a site that has left.</summary>
    public void Vacate(int site)
    {
        Smoothed[site] = double.NaN;
        for (int i = 0; i < StartCount; i++)
        {
            Start(i).Sides[site] = 0;
        }
    }

    public void Save(StateWriter writer)
    {
        writer.Write(Steps);
        writer.Write(Ranges.Round);
        writer.Write(Ranges.Choice);
        writer.Write(NoiseSd);
        foreach (int site in sites.Live)
        {
            writer.Write(Smoothed[site]);
        }

        for (int i = 0; i < StartCount; i++)
        {
            WarmStart start = Start(i);
            writer.Write(start.IsSet);
            writer.WriteDoubles(start.Theta);
            writer.WriteDoubles(start.InverseHessian);
            foreach (int site in sites.Live)
            {
                writer.Write(start.Sides[site]);
            }
        }
    }

    public void Restore(ref StateReader reader) => Restore(ref reader, entries: sites.Count);

    /// <summary>Reads a memory of so many sites. If that is not their present number, what it holds for each is dropped.</summary>
    public void Restore(ref StateReader reader, int entries)
    {
        ReadOnlySpan<int> owners = entries == sites.Count ? sites.Live : [];
        Steps = reader.Count(0, MostSteps, "number of steps");
        Ranges.Round = reader.Count(0, Steps, "number of range searches");
        Ranges.Choice = reader.Count(0, Ranges.Starts.Length - 1, "chosen range");
        NoiseSd = reader.Double();
        Check.That(NoiseSd >= 0, null, $"Its noise cannot be {NoiseSd}.");
        foreach (int site in owners)
        {
            Smoothed[site] = reader.Double();
        }

        _ = reader.Take((entries - owners.Length) * sizeof(double));
        for (int i = 0; i < StartCount; i++)
        {
            WarmStart start = Start(i);
            start.IsSet = reader.Flag();
            reader.FillParameters(start.Theta, LargestParameter);
            reader.Fill(start.InverseHessian);
            foreach (int site in owners)
            {
                start.Sides[site] = (sbyte)Math.Sign((sbyte)reader.Byte());
            }

            _ = reader.Take(entries - owners.Length);
        }
    }

    private WarmStart Start(int index) => index switch
    {
        0 => Plain,
        1 => Transformed,
        2 => Noise,
        _ => Ranges.Starts[index - 3],
    };
}
