namespace ReGP;

/// <summary>The largest problems that the library takes. Anything larger is refused before memory is allocated.</summary>
public static class Limits
{
    /// <summary>The most observations in a model or a run, pending points included: 10,000.</summary>
    public static int MaxObservations => 10_000;

    /// <summary>The most variables, with each choice of a category as one: 100.</summary>
    public static int MaxVariables => 100;

    /// <summary>The most outputs of an evaluation, objectives and constrained quantities together: 128.</summary>
    public static int MaxOutputs => 128;

    /// <summary>The most objectives: 4.</summary>
    public static int MaxObjectives => 4;

    /// <summary>The most linear constraints: 256.</summary>
    public static int MaxLinearConstraints => 256;

    /// <summary>The most candidate relaxation ranges: 100.</summary>
    public static int MaxCandidates => 100;

    /// <summary>The most values in a variable's list.</summary>
    internal const int MostListed = 10_000;

    /// <summary>The most rows of a <see cref="CandidateList"/>.</summary>
    internal const int MostCandidateRows = 100_000;

    /// <summary>Values beyond this count as infinite, so that their differences cannot overflow.</summary>
    internal const double LargestValue = 1e300;
}
