using ReGP.Covariance;
using ReGP.LinearAlgebra;
using ReGP.Numerics;

namespace ReGP.Surrogates.Surface;

/// <summary>
/// Weighted least squares on some <see cref="SurfaceRows"/>, by the normal equations (X' W X + ridge) c = X' W y. The rows lie in about
/// a unit ball, so squaring the condition of X does no harm.
/// </summary>
internal sealed class LeastSquares
{
    /// <summary>Beside the mean weight of a row. It only settles the coefficients that the rows leave open.</summary>
    private const double Ridge = 1e-4;

    /// <summary>The entries of X' W X that are found between readings of the clock.</summary>
    private const int EntriesAtOnce = 1024;

    private readonly SurfaceRows _rows;
    private readonly ProductKernels _kernels;
    private readonly Cholesky _factor;
    private readonly double[] _solution;

    // The columns of sqrt(W) X, each as a point that has a coordinate for every row.
    private readonly PointSet _columns;
    private double _total;

    // The rows of X' W X that are done.
    private int _summed;

    public LeastSquares(Engine engine, SurfaceRows rows, int terms)
    {
        _rows = rows;
        _kernels = ProductKernels.Create(engine);
        _factor = new Cholesky(engine, terms);
        _solution = engine.NewVector(terms);
        _columns = new PointSet(engine, terms, rows.Capacity) { Count = terms };
        Weights = new double[rows.Capacity];
    }

    /// <summary>The diagonal of W, for the caller to write.</summary>
    public double[] Weights { get; }

    /// <summary>Whether X' W X is whole, so that <see cref="Factor"/> may follow.</summary>
    public bool IsSummed => _summed >= _columns.Count;

    /// <summary>Must follow any change of the weights.</summary>
    public void Weigh()
    {
        _total = 0;
        _summed = 0;
        for (int row = 0; row < _rows.Capacity; row++)
        {
            _columns.Coordinate(row).Clear();
            if (row < _rows.Count)
            {
                Vectors.AddScaled(_rows.Terms(row), Math.Sqrt(Weights[row]), _columns.Coordinate(row));
                _total += Weights[row];
            }
        }
    }

    /// <summary>Finds a few more panels of X' W X. With many terms the whole takes longer than a step may.</summary>
    public void Sum()
    {
        PanelMatrix gram = _factor.Matrix;
        gram.Order = _columns.Count;
        for (int entries = 0; entries < EntriesAtOnce && !IsSummed; _summed += gram.Height)
        {
            _kernels.Products(_columns, _summed, _columns, gram.Panel(_summed));
            entries += gram.Panel(_summed).Length;
        }
    }

    /// <summary>False if the weights determine nothing.</summary>
    public bool Factor()
    {
        PanelMatrix gram = _factor.Matrix;
        for (int i = 0; i < gram.Order; i++)
        {
            gram[i, i] += Ridge * _total / _rows.Count;
        }

        gram.PadWithIdentity();
        return double.IsNormal(_total) && _factor.Factor();
    }

    /// <summary>Fits a value of each row, and writes what is left of each.</summary>
    public void Solve(ReadOnlySpan<double> values, Span<double> coefficients, Span<double> residuals)
    {
        Array.Clear(_solution);
        for (int row = 0; row < _rows.Count; row++)
        {
            Vectors.AddScaled(_rows.Terms(row), Weights[row] * values[row], _solution);
        }

        _factor.SolveLower(_solution);
        _factor.SolveUpper(_solution);
        _solution.AsSpan(0, coefficients.Length).CopyTo(coefficients);
        for (int row = 0; row < _rows.Count; row++)
        {
            residuals[row] = values[row] - Vectors.Dot(_rows.Terms(row), coefficients);
        }
    }

    /// <summary>The variance of the constant term, over that of a value whose weight is one.</summary>
    public double VarianceOfConstant()
    {
        Array.Clear(_solution);
        _solution[0] = 1;
        _factor.SolveLower(_solution);
        return Vectors.Dot(_solution, _solution);
    }
}
