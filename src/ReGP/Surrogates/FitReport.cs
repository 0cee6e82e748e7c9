namespace ReGP.Surrogates;

/// <summary>What a surrogate says of its last fit.</summary>
/// <param name="Strategy">How it treated the values.</param>
/// <param name="Unrelaxed">The oriented values that it did not relax.</param>
/// <param name="NoiseSd">The declared noise, given or estimated, in the unit of the values.</param>
/// <param name="Nugget">What it added to the diagonal of the correlations.</param>
/// <param name="CutObservations">Whether it left out observations for want of time.</param>
internal readonly record struct FitReport(Strategy Strategy, Interval Unrelaxed, double NoiseSd, double Nugget, bool CutObservations);
