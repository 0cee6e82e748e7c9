using ReGP.Numerics;

namespace ReGP.Search.Local;

/// <summary>One way to take a step of a local search.</summary>
internal interface IStepper
{
    /// <summary>Writes a search's next point. Null if there is none, and the centre is then spent unless that may change.</summary>
    /// <param name="search">The search.</param>
    /// <param name="negligible">An expected gain that is not worth an evaluation.</param>
    /// <param name="rng">The source of candidates.</param>
    /// <param name="unit">Receives the point.</param>
    Suggestion? Step(LocalSearch search, double negligible, Rng rng, Span<double> unit);
}
