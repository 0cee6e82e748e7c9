using System.Runtime.Intrinsics;

namespace ReGP.LinearAlgebra;

/// <summary>A choice of back end and vector width, and the maker of everything that depends on it.</summary>
internal sealed class Engine
{
    private readonly List<PanelMatrix> _matrices = [];

    public Engine(Backend backend, int vectorBits)
    {
        Backend = Resolve(backend);
        VectorBits = vectorBits;
        Kernels = vectorBits switch
        {
            512 => new PanelKernels<Simd512>(),
            256 => new PanelKernels<Simd256>(),
            _ => new PanelKernels<Simd128>(),
        };
    }

    public static int WidestVectorBits => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    public int VectorBits { get; }

    /// <summary>The rows in a panel: two vectors.</summary>
    public int Height => VectorBits / 32;

    public PanelKernels Kernels { get; }

    /// <summary>Never <see cref="Backend.Auto"/>.</summary>
    public Backend Backend { get; }

    /// <summary>MKL was not faster at any size that docs/backends.md has, and merely starting it changes a host's own settings.</summary>
    public static Backend Resolve(Backend backend) => backend == Backend.Auto ? Backend.Managed : backend;

    public int Pad(int count) => PanelMatrix.Pad(count, Height);

    public PanelMatrix NewMatrix(int capacity)
    {
        _matrices.Add(new PanelMatrix(capacity, Height));
        return _matrices[^1];
    }

    /// <summary>Gives the pages of all its matrices back to the system. They stay valid, but lose their content.</summary>
    public void ReleaseMatrices() => _matrices.ForEach(matrix => matrix.Release());

    public double[] NewVector(int capacity) => new double[Pad(capacity)];

    public ICholeskyBackend NewManagedCholesky(int capacity) => VectorBits switch
    {
        512 => new ManagedCholesky<Simd512>(capacity),
        256 => new ManagedCholesky<Simd256>(capacity),
        _ => new ManagedCholesky<Simd128>(capacity),
    };
}
