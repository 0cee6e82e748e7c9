namespace ReGP.Native;

/// <summary>OSQP, through the shim in native/osqp.</summary>
internal sealed unsafe class Osqp
{
    private const int ShimVersion = 1;

    // Where the shim cannot stop it, osqp_solve swaps the SIGINT handler through an unguarded global.
    private readonly Lock _gate = new();
    private readonly delegate* unmanaged<int, double*, double*, double*, int> _solve;

    private Osqp()
    {
        var library = SharedLibrary.Open(
            "REGP_OSQP_SHIM",
            [],
            "OSQP is not available: build its shim with './build.sh --target Osqp' and set REGP_OSQP_SHIM to the path printed.");
        if (((delegate* unmanaged<int>)library.Export("regp_osqp_version"))() != ShimVersion)
        {
            throw new NotSupportedException("The OSQP shim belongs to another version of ReGP: build it again.");
        }

        _solve = (delegate* unmanaged<int, double*, double*, double*, int>)library.Export("regp_osqp_solve");
    }

    public static OptionalLibrary<Osqp> Library { get; } = new(() => new Osqp());

    /// <summary>Minimizes x'Px/2 + q'x over x &gt;= 0, from x. False if OSQP stopped short of its tolerance.</summary>
    /// <param name="upperTriangle">The upper triangle of P, packed column by column.</param>
    /// <param name="q">The linear term.</param>
    /// <param name="x">The warm start, then the last iterate that OSQP vouches for.</param>
    public bool Solve(ReadOnlySpan<double> upperTriangle, ReadOnlySpan<double> q, Span<double> x)
    {
        fixed (double* matrix = upperTriangle, linear = q, iterate = x)
        {
            lock (_gate)
            {
                int status = _solve(x.Length, matrix, linear, iterate);
                return status >= 0
                    ? status == 0
                    : throw new InvalidOperationException($"OSQP could not set up a problem of {x.Length} variables (its error {-status}).");
            }
        }
    }
}
