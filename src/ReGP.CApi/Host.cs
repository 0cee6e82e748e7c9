using System.Runtime.InteropServices;

namespace ReGP.CApi;

/// <summary>The host's callbacks, called through native/host, which gives them the host's own floating-point state.</summary>
internal static unsafe class Host
{
    /// <summary>Names no library, but what is linked into this one.</summary>
    private const string Linked = "*";

    [DllImport(Linked, EntryPoint = "host_read_clock")]
    public static extern long ReadClock(nint clock, void* user);

    [DllImport(Linked, EntryPoint = "host_admits")]
    public static extern int Admits(nint admits, double* point, long dimension, void* user);

    [DllImport(Linked, EntryPoint = "host_evaluate")]
    public static extern int Evaluate(nint objective, double* point, long dimension, double* value, void* user);

    [DllImport(Linked, EntryPoint = "host_report")]
    public static extern int Report(nint progress, long count, double value, double bestValue, void* user);
}
