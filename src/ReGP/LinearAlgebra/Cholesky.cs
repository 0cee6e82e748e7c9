using ReGP.Native;

namespace ReGP.LinearAlgebra;

/// <summary>A matrix, factored in place by the engine's back end. See <see cref="ICholeskyBackend"/>.</summary>
internal sealed class Cholesky
{
    private readonly ICholeskyBackend _backend;

    public Cholesky(Engine engine, int capacity)
    {
        _backend = engine.Backend == Backend.Mkl ? new MklCholesky(Mkl.Library.Require(), capacity) : engine.NewManagedCholesky(capacity);
        Matrix = engine.NewMatrix(capacity);
    }

    /// <summary>A before <see cref="Factor"/>, L after.</summary>
    public PanelMatrix Matrix { get; }

    public bool Factor() => _backend.Factor(Matrix);

    public void SolveLower(Span<double> x) => _backend.SolveLower(Matrix, x);

    public void SolveUpper(Span<double> x) => _backend.SolveUpper(Matrix, x);

    /// <summary>Solves with the leading block of A that is as large as the values. The rest of the padded result is zero.</summary>
    public void SolveHead(ReadOnlySpan<double> values, Span<double> result)
    {
        Span<double> tail = result[values.Length..Matrix.PaddedOrder];
        values.CopyTo(result);
        tail.Clear();
        SolveLower(result);
        tail.Clear();
        SolveUpper(result);
    }

    public void SolveRows(Span<double> panels, Span<double> scratch) => _backend.SolveRows(Matrix, panels, scratch);

    public void Invert(PanelMatrix scratch, PanelMatrix inverse) => _backend.Invert(Matrix, scratch, inverse);

    /// <summary>log det A.</summary>
    public double LogDeterminant()
    {
        // One logarithm serves a run of pivots: none is below 1e-8 or above 1e30.
        double sum = 0, product = 1;
        for (int i = 0; i < Matrix.Order; i++)
        {
            product *= Matrix[i, i];
            if (product is < 1e-100 or > 1e100)
            {
                sum += Math.Log(product);
                product = 1;
            }
        }

        return 2 * (sum + Math.Log(product));
    }
}
