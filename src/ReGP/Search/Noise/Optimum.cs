using ReGP.Defaults;
using ReGP.State;

namespace ReGP.Search.Noise;

/// <summary>What is believed of the true value at a recommended point. Lower is better.</summary>
/// <param name="Value">Its estimate.</param>
/// <param name="StandardError">That of the estimate.</param>
/// <param name="Luck">What the estimate may owe to luck beyond that, while too few replicates show how large the noise is.</param>
/// <param name="Regret">How much lower the bottom of its basin may plausibly be. Infinite if that is not known.</param>
internal readonly record struct Optimum(double Value, double StandardError, double Luck = 0, double Regret = double.PositiveInfinity)
{
    public static Optimum Unknown => new(double.PositiveInfinity, double.PositiveInfinity);

    public bool IsKnown => double.IsFinite(Value);

    /// <summary>A value that the truth is below, surely enough to stop on it although the question is asked after every step.</summary>
    public double Ceiling => Value + (NoiseTuning.SureDeviations * StandardError) + Luck;

    public static Optimum Read(ref StateReader reader) => new(reader.Double(), reader.Double(), reader.Double(), reader.Double());

    public void Write(StateWriter writer) => writer.WriteDoubles(Value, StandardError, Luck, Regret);
}
