using System.Buffers;
using ReGP.Native;

namespace ReGP.Relaxation;

/// <summary>
/// Solves a <see cref="BoxQp"/> with OSQP, to its tolerance. The dual gets one non-negative variable
/// for each finite bound, and is scaled to a unit diagonal and a largest violation of one.
/// </summary>
internal sealed class OsqpSolver(int capacity)
{
    /// <summary>The shim's, both absolute and relative. A multiplier within it cannot be told from zero.</summary>
    private const double Tolerance = 1e-7;

    private readonly Osqp _osqp = Osqp.Library.Require();
    private readonly int[] _variables = new int[2 * capacity];
    private readonly double[] _scales = new double[2 * capacity], _linear = new double[(2 * capacity) + 1], _x = new double[(2 * capacity) + 1];

    /// <summary>Starts from the problem's active set, and leaves OSQP's, with its multipliers. False if OSQP did not converge.</summary>
    public bool Solve(BoxQp problem)
    {
        problem.SolveActive(problem.Multipliers);
        int count = ListBounds(problem, out double unit);
        bool converged = true;
        if (unit > 0)
        {
            int entries = count * (count + 1) / 2;
            double[] upperTriangle = ArrayPool<double>.Shared.Rent(entries + count + 1);
            for (int b = 0, at = 0; b < count; b++)
            {
                _linear[b] /= unit;
                _x[b] = Math.Max(0, problem.Multipliers[_variables[b]] / (_scales[b] * unit));
                for (int a = 0; a <= b; a++)
                {
                    upperTriangle[at++] = problem.Covariance[_variables[b], _variables[a]] * _scales[a] * _scales[b];
                }
            }

            // OSQP prints a line if no constraint is active, so one more variable, on its own, is always held at zero.
            upperTriangle.AsSpan(entries, count).Clear();
            (upperTriangle[entries + count], _linear[count], _x[count]) = (1, 1, 0);
            converged = _osqp.Solve(upperTriangle, _linear, _x.AsSpan(0, count + 1));
            ArrayPool<double>.Shared.Return(upperTriangle);
        }

        double noise = Tolerance;
        for (int b = 0; b < count; b++)
        {
            noise = Math.Max(noise, Tolerance * (1 + _x[b]));
        }

        Array.Clear(problem.Multipliers);
        Array.Clear(problem.Sides);
        for (int b = 0; b < count && unit > 0; b++)
        {
            problem.Multipliers[_variables[b]] += _x[b] * _scales[b] * unit;
            if (_x[b] > noise)
            {
                problem.Sides[_variables[b]] = (sbyte)Math.Sign(_scales[b]);
            }
        }

        return converged;
    }

    /// <summary>Lists the finite bounds. The unit is their largest violation at v = m: if it is zero, m is the solution.</summary>
    private int ListBounds(BoxQp problem, out double unit)
    {
        int count = 0;
        unit = 0;
        for (int i = 0; i < problem.Count; i++)
        {
            for (int side = 1; side >= -1; side -= 2)
            {
                if (double.IsFinite(problem.Bound(i, side)))
                {
                    _variables[count] = i;
                    _scales[count] = side / Math.Sqrt(problem.Covariance[i, i]);
                    _linear[count] = (problem.Mean[i] - problem.Bound(i, side)) * _scales[count];
                    unit = Math.Max(unit, -_linear[count++]);
                }
            }
        }

        return count;
    }
}
