using ReGP.Native;

namespace ReGP.LinearAlgebra;

/// <summary>A matrix, factored in place by the back end that suits its order. See <see cref="ICholeskyBackend"/>.</summary>
internal sealed class Cholesky
{
    private readonly Engine _engine;
    private readonly ICholeskyBackend _managed;
    private readonly MklCholesky? _mkl;
    private ICholeskyBackend _current;

    public Cholesky(Engine engine, int capacity)
    {
        _engine = engine;
        _current = _managed = engine.NewManagedCholesky(capacity);
        _mkl = engine.BackendFor(capacity) == Backend.Mkl ? new MklCholesky(Mkl.Library.Require(), capacity) : null;
        Matrix = engine.NewMatrix(capacity);
    }

    /// <summary>A before <see cref="Factor"/>, L after.</summary>
    public PanelMatrix Matrix { get; }

    public bool Factor()
    {
        _current = _mkl is not null && _engine.BackendFor(Matrix.Order) == Backend.Mkl ? _mkl : _managed;
        return _current.Factor(Matrix);
    }

    public void SolveLower(Span<double> x) => _current.SolveLower(Matrix, x);

    public void SolveUpper(Span<double> x) => _current.SolveUpper(Matrix, x);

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

    public void SolveRows(Span<double> panels, Span<double> scratch) => _current.SolveRows(Matrix, panels, scratch);

    public void Invert(PanelMatrix scratch, PanelMatrix inverse) => _current.Invert(Matrix, scratch, inverse);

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
