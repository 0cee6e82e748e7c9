using ReGP.LinearAlgebra;

namespace ReGP.Relaxation;

/// <summary>
/// The problem: minimize (v - m)' S^-1 (v - m) over lower &lt;= v &lt;= upper, held in its dual form, which
/// needs S and never its inverse. At the solution v = m + S lambda, where lambda_i is positive only if v_i
/// is on its lower bound and negative only if it is on its upper one.
/// </summary>
internal sealed class BoxQp(Engine engine, int capacity, PanelMatrix covariance, PanelMatrix block)
{
    private const double Epsilon = 2.220446049250313e-16;

    private readonly ICholeskyBackend _cholesky = engine.NewManagedCholesky(capacity);
    private readonly int[] _active = new int[capacity], _rowStarts = new int[capacity];
    private readonly double[] _blockSolution = engine.NewVector(capacity);
    private double _roundingScale;

    /// <summary>S, which may be singular. Its order is the number of variables.</summary>
    public PanelMatrix Covariance { get; } = covariance;

    public int Count => Covariance.Order;

    public double[] Mean { get; } = engine.NewVector(capacity);

    public double[] Lower { get; } = new double[capacity];

    public double[] Upper { get; } = new double[capacity];

    /// <summary>The active set, which is also the warm start: 1 on the lower bound, -1 on the upper, 0 free.</summary>
    public sbyte[] Sides { get; } = new sbyte[capacity];

    /// <summary>lambda.</summary>
    public double[] Multipliers { get; } = engine.NewVector(capacity);

    /// <summary>v.</summary>
    public double[] Values { get; } = engine.NewVector(capacity);

    public double Bound(int i, int side) => side > 0 ? Lower[i] : Upper[i];

    /// <summary>Finds the multipliers that put every active variable on its bound. The others' are zero.</summary>
    public void SolveActive(Span<double> multipliers)
    {
        int count = 0;
        for (int i = 0; i < Count; i++)
        {
            if (Sides[i] != 0)
            {
                _rowStarts[count] = Covariance.RowStart(i);
                _blockSolution[count] = Bound(i, Sides[i]) - Mean[i];
                _active[count++] = i;
            }
        }

        block.Order = count;
        _blockSolution.AsSpan(count..block.PaddedOrder).Clear();

        // A singular block gets the smallest ridge that lets it be factored.
        for (double ridge = 0; !FactorBlock(ridge); ridge = Math.Max(10 * ridge, count * Epsilon))
        {
            if (ridge > 1)
            {
                throw new InvalidOperationException("The covariance of the relaxed values is not positive semidefinite.");
            }
        }

        _cholesky.SolveLower(block, _blockSolution);
        _cholesky.SolveUpper(block, _blockSolution);
        multipliers[..Covariance.PaddedOrder].Clear();
        for (int k = 0; k < count; k++)
        {
            multipliers[_active[k]] = _blockSolution[k];
        }
    }

    /// <summary>Sets v = m + S lambda, and returns the dual objective, which grows towards half the minimum.</summary>
    public double UpdateValues()
    {
        engine.Kernels.MultiplySymmetric(Covariance, Multipliers, Values);
        double dual = 0, size = 0;
        for (int i = 0; i < Count; i++)
        {
            if (Multipliers[i] != 0)
            {
                dual += Multipliers[i] * (Bound(i, Sides[i]) - Mean[i] - (0.5 * Values[i]));
                size += Multipliers[i] * Multipliers[i] * Covariance[i, i];
            }

            Values[i] += Mean[i];
        }

        _roundingScale = Math.Sqrt(size);
        return dual;
    }

    /// <summary>The side of the bound that a free variable breaks by more than its rounding error, or 0.</summary>
    public sbyte BrokenSide(int i)
    {
        double excess = Math.Max(Lower[i] - Values[i], Values[i] - Upper[i]);
        bool broken = excess > 0 && excess > Epsilon * (Math.Abs(Mean[i]) + (_roundingScale * Math.Sqrt(Covariance[i, i])));
        return (sbyte)(!broken ? 0 : Values[i] < Lower[i] ? 1 : -1);
    }

    /// <summary>Removes the rounding error that keeps values off their bounds, or outside them.</summary>
    public void SnapValues()
    {
        for (int i = 0; i < Count; i++)
        {
            Values[i] = Sides[i] != 0 ? Bound(i, Sides[i]) : Math.Clamp(Values[i], Lower[i], Upper[i]);
        }
    }

    private bool FactorBlock(double ridge)
    {
        int count = block.Order, height = block.Height;
        ReadOnlySpan<double> source = Covariance.Storage;
        for (int first = 0; first < count; first += height)
        {
            Span<double> panel = block.Panel(first);
            ReadOnlySpan<int> rows = _rowStarts.AsSpan(first, Math.Min(height, count - first));
            panel[(first * height)..].Clear();
            for (int k = 0; k < first + rows.Length; k++)
            {
                Span<double> column = panel.Slice(k * height, rows.Length);
                int offset = _active[k] * height;
                for (int i = Math.Max(0, k - first); i < column.Length; i++)
                {
                    column[i] = source[rows[i] + offset];
                }
            }

            for (int i = 0; i < rows.Length; i++)
            {
                panel[((first + i) * height) + i] *= 1 + ridge;
            }
        }

        block.PadWithIdentity();
        return _cholesky.Factor(block);
    }
}
