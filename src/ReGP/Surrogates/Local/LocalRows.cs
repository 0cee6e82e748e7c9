namespace ReGP.Surrogates.Local;

/// <summary>How many observations a local model takes.</summary>
internal static class LocalRows
{
    /// <summary>More rows cost their cube, and reach too far from the centre to help.</summary>
    public const int Most = 160;

    /// <summary>A neighbourhood has this many rows for each variable or, if that is more, for each coefficient of a quadratic.</summary>
    private const double PerVariable = 7, PerCoefficient = 1.5;

    /// <summary>Noise takes more rows to average out: their number grows by this times the square of its share.</summary>
    private const double Widening = 25;

    /// <summary>The room that a process needs in a run of some capacity.</summary>
    public static int Capacity(int runCapacity) => Math.Min(runCapacity, Most + LocalProcess.MostPending);

    public static int Wanted(int dimension, double noiseShare) => (int)Math.Min(Full(dimension) * (1 + (Widening * noiseShare * noiseShare)), Most);

    /// <summary>How full a neighbourhood is, up to 1.</summary>
    public static double Evidence(int dimension, int rows) => Math.Min(1, (double)rows / Full(dimension));

    private static int Full(int d) => (int)Math.Min(Most, Math.Max(PerVariable * d, PerCoefficient * (d + 1) * (d + 2) / 2));
}
