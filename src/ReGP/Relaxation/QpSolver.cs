namespace ReGP;

/// <summary>The solver of the quadratic program that gives the relaxed values.</summary>
public enum QpSolver
{
    /// <summary>Warm-started block pivoting: exact, and it allocates nothing.</summary>
    Builtin = 0,

    /// <summary>OSQP, through the shim that <c>REGP_OSQP_SHIM</c> names. Without one, asking for it throws <see cref="NotSupportedException"/>.</summary>
    Osqp = 1,
}
