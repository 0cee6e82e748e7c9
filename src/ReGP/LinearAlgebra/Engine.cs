using System.Runtime.Intrinsics;
using ReGP.Native;

namespace ReGP.LinearAlgebra;

/// <summary>A choice of back end and vector width, and the maker of everything that depends on it.</summary>
internal sealed class Engine
{
    /// <summary>The order from which <see cref="Backend.Auto"/> prefers MKL; docs/backends.md has the measurements.</summary>
    public const int MklFromOrder = 3001;

    private readonly Backend _requested;

    public Engine(Backend backend, int vectorBits)
    {
        _requested = backend;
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

    public Backend BackendFor(int order) =>
        _requested == Backend.Mkl || (_requested == Backend.Auto && order >= MklFromOrder && Mkl.Library.IsAvailable)
            ? Backend.Mkl
            : Backend.Managed;

    public int Pad(int count) => PanelMatrix.Pad(count, Height);

    public PanelMatrix NewMatrix(int capacity) => new(capacity, Height);

    public double[] NewVector(int capacity) => new double[Pad(capacity)];

    public ICholeskyBackend NewManagedCholesky(int capacity) => VectorBits switch
    {
        512 => new ManagedCholesky<Simd512>(capacity),
        256 => new ManagedCholesky<Simd256>(capacity),
        _ => new ManagedCholesky<Simd128>(capacity),
    };
}
