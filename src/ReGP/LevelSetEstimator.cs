using ReGP.Modeling;
using ReGP.Numerics;
using ReGP.Sequential;

namespace ReGP;

/// <summary>
/// Learns the set where a function is at most a level. Each point maximizes the straddle criterion, 1.96 sd - |mean - level|,
/// and values far from the level on either side are relaxed. A failure counts as outside the set.
/// </summary>
public sealed class LevelSetEstimator : SequentialDesign
{
    /// <summary>Starts a run.</summary>
    /// <param name="variables">The space to search.</param>
    /// <param name="level">The level, in the unit of the values.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <exception cref="ArgumentException">A setting is invalid, or past the <see cref="Limits"/>.</exception>
    /// <exception cref="NotSupportedException">The back end or solver asked for is not installed.</exception>
    public LevelSetEstimator(ReadOnlySpan<Variable> variables, double level, LevelSetOptions? options = null)
        : base(new Run(new Setup(variables, options ?? new LevelSetOptions(), level)))
    {
    }

    internal LevelSetEstimator(Run run)
        : base(run)
    {
    }

    /// <summary>The level.</summary>
    public double Level => Loop.Setup.Goal.Level.GetValueOrDefault();

    /// <summary>The settings.</summary>
    public LevelSetOptions Options => (LevelSetOptions)Loop.Setup.Options;

    /// <summary>The probability that each point lies in the set: Phi((level - mean) / sd), from <see cref="SequentialDesign.Predict"/>.</summary>
    /// <param name="points">The points, one after another.</param>
    /// <param name="probability">Receives a probability for each point.</param>
    /// <exception cref="ArgumentException">A length is wrong, a coordinate is not finite, or the spans overlap.</exception>
    /// <exception cref="InvalidOperationException">The observations do not determine a model yet.</exception>
    public void Probability(ReadOnlySpan<double> points, Span<double> probability)
    {
        int d = Variables.Length;
        Check.Length(probability.Length, Loop.Setup.Space.Conditions.CheckPoints(points), nameof(probability));
        Check.That(!points.Overlaps(probability), nameof(probability), $"points and probability must not overlap.");
        Span<double> sd = stackalloc double[PredictionBatch.Size];
        for (int first = 0; first < probability.Length; first += sd.Length)
        {
            Span<double> chunk = probability.Slice(first, Math.Min(sd.Length, probability.Length - first));
            Predict(points.Slice(first * d, chunk.Length * d), chunk, sd[..chunk.Length]);
            for (int i = 0; i < chunk.Length; i++)
            {
                chunk[i] = sd[i] > 0 ? Normal.Cdf((Level - chunk[i]) / sd[i]) : chunk[i] <= Level ? 1 : 0;
            }
        }
    }
}
