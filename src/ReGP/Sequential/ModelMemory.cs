using ReGP.Modeling;
using ReGP.Selection;

namespace ReGP.Sequential;

/// <summary>What one step's fit hands to the next. It speeds a run up and fixes its path, and could be relearnt from the data.</summary>
internal sealed class ModelMemory(Setup setup, int capacity)
{
    /// <summary>The model steps so far.</summary>
    public int Steps { get; set; }

    public SelectionMemory Ranges { get; } = new(setup.Options.Candidates, setup.Parameters.Count, capacity);

    /// <summary>Of the process without a relaxation range.</summary>
    public WarmStart Plain { get; } = new(setup.Parameters.Count, capacity);

    /// <summary>Of the process on transformed values.</summary>
    public WarmStart Transformed { get; } = new(setup.Parameters.Count, capacity);

    /// <summary>Of the process that estimates a noise: the real one, or that of a <see cref="Turn"/> that smooths.</summary>
    public WarmStart Noise { get; } = new(setup.SmoothingParameters.Count, capacity);

    public double NoiseSd { get; set; } = setup.Options.NoiseSd ?? 0;

    /// <summary>With noise, the last model's mean at each site; NaN where there is none.</summary>
    public double[] Smoothed { get; } = [.. Enumerable.Repeat(double.NaN, capacity)];

    /// <summary>Every warm start, in the order of a snapshot.</summary>
    public WarmStart[] AllStarts() => [Plain, Transformed, Noise, .. Ranges.Starts];

    public void CopyFrom(ModelMemory other)
    {
        (Steps, NoiseSd) = (other.Steps, other.NoiseSd);
        Ranges.CopyFrom(other.Ranges);
        Plain.CopyFrom(other.Plain);
        Transformed.CopyFrom(other.Transformed);
        Noise.CopyFrom(other.Noise);
        other.Smoothed.CopyTo(Smoothed, 0);
    }
}
