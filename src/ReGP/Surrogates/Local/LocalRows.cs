using ReGP.Defaults;

namespace ReGP.Surrogates.Local;

/// <summary>How many observations a local model takes.</summary>
internal static class LocalRows
{
    /// <summary>Kernels pay for a whole panel of rows, so a full neighbourhood has a multiple of this. It is the same on every CPU.</summary>
    private const int Panel = 8;

    /// <summary>The share of its rows that it goes without, if that saves a panel.</summary>
    private const double Spared = 0.04;

    /// <summary>The room that a process needs in a run of some capacity.</summary>
    public static int Capacity(int runCapacity) => Math.Min(runCapacity, Tuning.MostLocalRows + LocalProcess.MostPending);

    public static int Wanted(int dimension, double noiseShare) =>
        Math.Max(Full(dimension), (int)Math.Min(Full(dimension) * (1 + (Tuning.NoiseWidening * noiseShare * noiseShare)), Tuning.MostWidenedRows));

    /// <summary>Those that give a slope and a curvature in each variable.</summary>
    public static int Sound(int dimension) => (2 * dimension) + Tuning.SoundRows;

    /// <summary>How full a neighbourhood is, up to 1.</summary>
    public static double Evidence(int dimension, int rows) => Math.Min(1, (double)rows / Full(dimension));

    private static int Full(int d)
    {
        double rows = Math.Max(Tuning.RowsPerVariable * d, Tuning.RowsPerCoefficient * (d + 1) * (d + 2) / 2);
        return Math.Min(Tuning.MostLocalRows, Panel * (int)Math.Ceiling((1 - Spared) * rows / Panel));
    }
}
