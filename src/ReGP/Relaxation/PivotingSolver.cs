using ReGP.LinearAlgebra;

namespace ReGP.Relaxation;

/// <summary>
/// The exact solver of a <see cref="BoxQp"/>. Block principal pivoting needs only a few pivots from a
/// warm start but can cycle, so when it stops making progress an active-set ascent takes over.
/// </summary>
internal sealed class PivotingSolver(Engine engine, int capacity)
{
    /// <summary>Pivots allowed without a new low in the number of wrong variables.</summary>
    private const int Patience = 3;

    private readonly double[] _target = engine.NewVector(capacity);

    public void Solve(BoxQp problem)
    {
        if (!Pivot(problem))
        {
            Ascend(problem);
        }

        problem.SnapValues();
    }

    /// <summary>
    /// Keeps the multipliers' signs valid, and raises the dual objective in every round. No active set can
    /// then come twice, so it ends.
    /// </summary>
    public void Ascend(BoxQp problem)
    {
        Array.Clear(problem.Multipliers);
        for (double previous = double.NegativeInfinity; ;)
        {
            do
            {
                problem.SolveActive(_target);
            }
            while (DropNewcomers(problem) || StepTowardsTarget(problem));

            double dual = problem.UpdateValues();
            if (!(dual > previous) || Exchange(problem) == 0)
            {
                return;
            }

            previous = dual;
        }
    }

    private static bool Pivot(BoxQp problem)
    {
        for (int fewest = int.MaxValue, stalls = 0; stalls < Patience;)
        {
            problem.SolveActive(problem.Multipliers);
            _ = problem.UpdateValues();
            int wrong = Exchange(problem);
            if (wrong == 0)
            {
                return true;
            }

            stalls = wrong < fewest ? 0 : stalls + 1;
            fewest = Math.Min(fewest, wrong);
        }

        return false;
    }

    /// <summary>Frees each variable whose multiplier has the wrong sign, binds each that breaks a bound, and counts both.</summary>
    private static int Exchange(BoxQp problem)
    {
        int changed = 0;
        for (int i = 0; i < problem.Count; i++)
        {
            sbyte side = problem.Sides[i];
            problem.Sides[i] = side == 0 ? problem.BrokenSide(i) : side * problem.Multipliers[i] < 0 ? (sbyte)0 : side;
            changed += problem.Sides[i] != side ? 1 : 0;
        }

        return changed;
    }

    /// <summary>Frees the variables just bound whose multipliers would start with the wrong sign. In exact arithmetic one always stays.</summary>
    private bool DropNewcomers(BoxQp problem)
    {
        bool dropped = false;
        for (int i = 0; i < problem.Count; i++)
        {
            if (problem.Multipliers[i] == 0 && problem.Sides[i] * _target[i] < 0)
            {
                problem.Sides[i] = 0;
                dropped = true;
            }
        }

        return dropped;
    }

    /// <summary>Moves the multipliers towards the target. True if one reached zero on the way, and was freed.</summary>
    private bool StepTowardsTarget(BoxQp problem)
    {
        double[] multipliers = problem.Multipliers;
        double fraction = 1;
        int blocking = -1;
        for (int i = 0; i < problem.Count; i++)
        {
            if (problem.Sides[i] * _target[i] < 0 && multipliers[i] / (multipliers[i] - _target[i]) <= fraction)
            {
                (fraction, blocking) = (multipliers[i] / (multipliers[i] - _target[i]), i);
            }
        }

        for (int i = 0; i < problem.Count; i++)
        {
            double moved = ((1 - fraction) * multipliers[i]) + (fraction * _target[i]);
            multipliers[i] = i != blocking && problem.Sides[i] * moved > 0 ? moved : 0;
        }

        if (blocking >= 0)
        {
            problem.Sides[blocking] = 0;
        }

        return blocking >= 0;
    }
}
