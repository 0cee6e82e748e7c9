using ReGP.Covariance;
using ReGP.LinearAlgebra;

namespace ReGP.Modeling;

/// <summary>The points, results and scratch space of one call to <see cref="Posterior.Predict"/>.</summary>
internal sealed class PredictionBatch(Engine engine, int capacity, int dimension)
{
    public const int Size = 32;

    /// <summary>Filled by <see cref="Posterior.Enqueue"/>.</summary>
    public PointSet Points { get; } = new(engine, Size, dimension);

    public double[] Mean { get; } = new double[Size];

    public double[] Sd { get; } = new double[Size];

    public AlignedBuffer Panels { get; } = new(Size * engine.Pad(capacity));

    public AlignedBuffer Scratch { get; } = new(Size * engine.Pad(capacity));
}
