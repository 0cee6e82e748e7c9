using ReGP.LinearAlgebra;

namespace ReGP.Relaxation;

/// <summary>
/// The inner problem of a fit: given R = L L', the values z within their constraints that minimize
/// (z - c)' R^-1 (z - c), over the mean c too unless it is fixed. All in working units, where a fixed mean is zero.
/// </summary>
/// <remarks>
/// Kriging the relaxed points from the unrelaxed ones leaves a <see cref="BoxQp"/> whose mean and covariance
/// are read off L. Its variables start at a panel boundary, so a few unrelaxed points ride along without bounds.
/// </remarks>
internal sealed class RelaxedValues(Engine engine, int capacity, QpSolver solver, PanelMatrix covariance, PanelMatrix block)
{
    /// <summary>The standard deviation, against a process's of one, of the prior that stands in for missing unrelaxed points.</summary>
    private const double MeanPriorSd = 4;

    private readonly PivotingSolver _pivoting = new(engine, capacity);
    private readonly OsqpSolver? _osqp = solver == QpSolver.Osqp ? new OsqpSolver(capacity) : null;
    private readonly BoxQp _problem = new(engine, capacity, covariance, block);
    private readonly double[] _ones = engine.NewVector(capacity), _meanEffect = engine.NewVector(capacity), _head = engine.NewVector(capacity);

    /// <summary>The side of the bound on which each observation sits, as in <see cref="BoxQp.Sides"/>: read as a warm start, then written.</summary>
    public sbyte[] Sides { get; } = new sbyte[capacity];

    /// <summary>z.</summary>
    public double[] Values { get; } = engine.NewVector(capacity);

    /// <summary>L^-1 (z - c), whose squared norm is the minimum.</summary>
    public double[] Whitened { get; } = engine.NewVector(capacity);

    /// <summary>c.</summary>
    public double Mean { get; private set; }

    public void Solve(Cholesky factor, Constraints constraints, bool estimateMean)
    {
        int n = constraints.Count, padded = engine.Pad(n);
        Span<double> ones = _ones.AsSpan(0, padded), whitened = Whitened.AsSpan(0, padded);
        ones.Clear();
        if (estimateMean)
        {
            ones[..n].Fill(1);
            factor.SolveLower(ones);
        }

        Values.AsSpan(0, padded).Clear();
        for (int i = 0; i < constraints.Exact; i++)
        {
            Values[i] = constraints.Scaling.ToWorking(constraints[i].Lower);
        }

        if (constraints.Exact < n)
        {
            Relax(factor, constraints, estimateMean);
        }

        Values.AsSpan(0, padded).CopyTo(whitened);
        factor.SolveLower(whitened);
        Mean = estimateMean ? engine.Kernels.Dot(ones, whitened) / engine.Kernels.Dot(ones, ones) : 0;
        for (int i = 0; i < n; i++)
        {
            whitened[i] -= Mean * ones[i];
        }
    }

    private void Relax(Cholesky factor, Constraints constraints, bool estimateMean)
    {
        int exact = constraints.Exact, first = exact & -engine.Height;
        Krige(factor, exact, estimateMean);
        for (int i = first; i < constraints.Count; i++)
        {
            int k = i - first;
            _problem.Lower[k] = i < exact ? double.NegativeInfinity : constraints.Scaling.ToWorking(constraints[i].Lower);
            _problem.Upper[k] = i < exact ? double.PositiveInfinity : constraints.Scaling.ToWorking(constraints[i].Upper);
            _problem.Sides[k] = double.IsFinite(_problem.Bound(k, Sides[i])) ? Sides[i] : (sbyte)0;
        }

        SolveProblem();
        if (estimateMean && exact == 0)
        {
            RecentreMean();
        }

        _problem.Values.AsSpan(exact - first, constraints.Count - exact).CopyTo(Values.AsSpan(exact));
        _problem.Sides.AsSpan(exact - first, constraints.Count - exact).CopyTo(Sides.AsSpan(exact));
    }

    /// <summary>
    /// With w = L^-1 z and e = L^-1 1 over the unrelaxed points U, and c = e'w / e'e, the relaxed points R have mean
    /// c + L_RU (w - c e) and covariance L_RR L_RR' + g g', where g = (1 - L_RU e) / |e| carries the doubt about c.
    /// </summary>
    private void Krige(Cholesky factor, int exact, bool estimateMean)
    {
        int first = exact & -engine.Height, count = factor.Matrix.Order - first, padded = factor.Matrix.PaddedOrder;
        Span<double> head = _head.AsSpan(0, padded), whitened = Whitened.AsSpan(0, padded);
        Values.AsSpan(0, padded).CopyTo(whitened);
        factor.SolveLower(whitened);
        _ones.AsSpan(0, exact).CopyTo(head);
        head[exact..].Clear();

        double precision = engine.Kernels.Dot(head, head);
        double mean = precision > 0 ? engine.Kernels.Dot(head, whitened) / precision : 0;
        double meanSd = !estimateMean ? 0 : precision > 0 ? 1 / Math.Sqrt(precision) : MeanPriorSd;
        engine.Kernels.MultiplyLower(factor.Matrix, first, head, exact, _meanEffect);
        for (int i = 0; i < exact; i++)
        {
            head[i] = whitened[i] - (mean * head[i]);
        }

        engine.Kernels.MultiplyLower(factor.Matrix, first, head, exact, _problem.Mean);
        for (int k = 0; k < count; k++)
        {
            _problem.Mean[k] += mean;
            _meanEffect[k] = (1 - _meanEffect[k]) * meanSd;
        }

        engine.Kernels.TrailingGram(factor.Matrix, exact, _meanEffect, _problem.Covariance);
    }

    /// <summary>
    /// With every point relaxed, nothing pins the mean but its prior. Moving that prior to the posterior mean is a
    /// proximal step: each cuts the error at least 17 times, and the limit is the solution under no prior.
    /// </summary>
    private void RecentreMean()
    {
        for (int round = 0; round < 40; round++)
        {
            double shift = 0;
            for (int k = 0; k < _problem.Count; k++)
            {
                shift += _problem.Multipliers[k] * MeanPriorSd * MeanPriorSd;
            }

            if (Math.Abs(shift) < 1e-11)
            {
                return;
            }

            _problem.Mean.AsSpan(0, _problem.Count).Fill(_problem.Mean[0] + shift);
            SolveProblem();
        }
    }

    private void SolveProblem()
    {
        // The likelihood multiplies any error in z by R^-1, so OSQP's active set is finished exactly.
        _ = _osqp?.Solve(_problem);
        _pivoting.Solve(_problem);
    }
}
