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

    /// <summary>The room for the covariances of a panel's worth of the points, from a first one on, with a number of observations.</summary>
    public Span<double> Panel(int first, int observations) => Panels.Span.Slice(first * engine.Pad(observations), engine.Height * engine.Pad(observations));

    /// <summary>From the covariances k in the panels, writes each mean, k' weights.</summary>
    public void FindMeans(int observations, ReadOnlySpan<double> weights)
    {
        for (int first = 0; first < Points.Count; first += engine.Height)
        {
            Span<double> panel = Panel(first, observations);
            panel[(observations * engine.Height)..].Clear();
            engine.Kernels.RowProducts(panel, weights, Mean.AsSpan(first));
        }
    }

    /// <summary>Finds the means, and leaves in <see cref="Sd"/> the variance that the observations explain, |L^-1 k|^2. One triangular solve serves all the points.</summary>
    public void Solve(Cholesky factor, ReadOnlySpan<double> weights)
    {
        int observations = factor.Matrix.Order;
        FindMeans(observations, weights);
        factor.SolveRows(Panels.Span[..(Points.PaddedCount * factor.Matrix.PaddedOrder)], Scratch.Span);
        for (int first = 0; first < Points.Count; first += engine.Height)
        {
            engine.Kernels.RowSquares(Panel(first, observations), Sd.AsSpan(first));
        }
    }
}
