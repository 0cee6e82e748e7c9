namespace ReGP.Acquisition;

/// <summary>What a step looks for. By default that is the greatest expected improvement, of the best value or of the front.</summary>
/// <param name="Optimism">If set, a prediction counts as its mean less this many deviations, as under <see cref="Criterion.Ucb"/>.</param>
/// <param name="Margin">
/// What does not count as an improvement, as a share of the process's deviation or, if that is less, of the best value's
/// depth below its mean. With a margin, a step is a scout: it leaves a basin that is used up.
/// </param>
/// <param name="Extends">With several objectives, whether it pushes the front's ends out, and does not fill it.</param>
internal readonly record struct Aim(double? Optimism = null, double Margin = 0, bool Extends = false);
