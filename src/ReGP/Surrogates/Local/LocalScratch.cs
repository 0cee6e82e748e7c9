using ReGP.Covariance;
using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Relaxation;

namespace ReGP.Surrogates.Local;

/// <summary>The matrices that a <see cref="LocalProcess"/> needs only while it is being fitted, or predicts a batch. Any number can share them.</summary>
internal sealed class LocalScratch
{
    private const int Vectors = 4;

    private readonly AlignedBuffer _vectors;

    public LocalScratch(Engine engine, int capacity, int dimension, QpSolver solver)
    {
        Engine = engine;
        Capacity = capacity;
        Dimension = dimension;
        Kernels = LocalKernels.Create(engine);
        ProductKernels = ProductKernels.Create(engine);
        _vectors = new AlignedBuffer(Vectors * engine.Pad(capacity));
        Coordinates = new double[dimension];
        Pulled = new PointSet(engine, capacity, dimension);
        Slopes = engine.NewMatrix(capacity);
        Products = engine.NewMatrix(capacity);
        Inverse = engine.NewMatrix(capacity);
        Work = engine.NewMatrix(capacity);
        Batch = new PredictionBatch(engine, capacity, dimension);

        // The QP is over before the inverse begins, so they share their matrices.
        Relaxed = new RelaxedValues(engine, capacity, solver, Inverse, Work);
    }

    public Engine Engine { get; }

    /// <summary>The most points of a process, pending ones included.</summary>
    public int Capacity { get; }

    public int Dimension { get; }

    public LocalKernels Kernels { get; }

    public ProductKernels ProductKernels { get; }

    /// <summary>Room for one point.</summary>
    public double[] Coordinates { get; }

    /// <summary>Room for a matrix times the points.</summary>
    public PointSet Pulled { get; }

    public PanelMatrix Slopes { get; }

    public PanelMatrix Products { get; }

    public PanelMatrix Inverse { get; }

    public PanelMatrix Work { get; }

    public PredictionBatch Batch { get; }

    public RelaxedValues Relaxed { get; }

    /// <summary>One of four padded vectors, each with an entry for some points.</summary>
    public Span<double> Vector(int index, int points) => _vectors.Span.Slice(index * Engine.Pad(Capacity), Engine.Pad(points));
}
