namespace ReGP;

/// <summary>The largest problems that the library takes. Anything larger is refused before memory is allocated.</summary>
public static class Limits
{
    /// <summary>The most observations in a model or a run, pending points included: 10,000.</summary>
    public static int MaxObservations => 10_000;

    /// <summary>The most variables: 100.</summary>
    public static int MaxVariables => 100;

    /// <summary>The most candidate relaxation ranges: 100.</summary>
    public static int MaxCandidates => 100;

    /// <summary>Values beyond this count as infinite, so that their differences cannot overflow.</summary>
    internal const double LargestValue = 1e300;
}
