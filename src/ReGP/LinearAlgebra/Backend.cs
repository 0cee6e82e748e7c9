namespace ReGP;

/// <summary>The code that runs Cholesky factorizations, triangular solves and inverses.</summary>
public enum Backend
{
    /// <summary>The fastest that is known to leave the process alone. Today that is <see cref="Managed"/> at every size.</summary>
    Auto = 0,

    /// <summary>The built-in SIMD kernels, which need nothing installed.</summary>
    Managed = 1,

    /// <summary>Intel MKL. Where it is missing, asking for it throws <see cref="NotSupportedException"/>.</summary>
    Mkl = 2,
}
