namespace ReGP.Observations;

/// <summary>How good a site is. Of two, the one that breaks the constraints less is the better, and then the one with the lower value.</summary>
/// <param name="Violation">How far it breaks them, known and measured, and how far it is from the held values. Infinite if it has no output to go by.</param>
/// <param name="Value">Its objective, or the sum of its scaled objectives.</param>
internal readonly record struct Merit(double Violation, double Value)
{
    /// <summary>That of a failure or an outlier.</summary>
    public static Merit Worst => new(double.PositiveInfinity, double.PositiveInfinity);

    public bool IsFeasible => Violation == 0;

    public bool IsUsable => double.IsFinite(Violation);

    public bool IsBetterThan(Merit other) => Violation < other.Violation || (Violation == other.Violation && Value < other.Value);
}
