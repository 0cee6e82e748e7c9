using ReGP.Numerics;

namespace ReGP.Modeling;

/// <summary>The outer problem of a fit: the theta that minimizes a <see cref="Likelihood"/>, which has several modes.</summary>
internal sealed class ParameterSearch(Likelihood likelihood, WorkBudget budget, int parameterCount) : IObjective
{
    /// <summary>The gain in nll at which a single fit stops.</summary>
    public const double Thorough = 1e-3;

    /// <summary>The same for a fit that only ranks a candidate, or that the next step will resume.</summary>
    public const double Quick = 0.1;

    /// <summary>The budget below which a search from cold is not begun.</summary>
    private const int ColdEvaluations = 25;

    private readonly QuasiNewton _minimizer = new(parameterCount);
    private readonly double[] _lower = new double[parameterCount], _upper = new double[parameterCount];
    private readonly double[] _theta = new double[parameterCount], _probe = new double[parameterCount];
    private readonly double[] _inverseHessian = new double[parameterCount * parameterCount];
    private WarmStart _start = null!;
    private Estimate _estimate = null!;
    private double _value;

    public bool CanEvaluate => EvaluationsLeft > 0;

    private int EvaluationsLeft => budget.EvaluationsLeft(likelihood.Constraints.Count);

    private int Count => likelihood.Parameters.Count;

    private static ReadOnlySpan<double> ScannedRho => [0.04, 0.12, 0.35, 1, 3, 10];

    /// <summary>Fits the posed problem from its warm start, or else from the best of a scan, with one of some equal shares of the budget.</summary>
    public void Fit(WarmStart start, Estimate estimate, double tolerance, int shares = 1)
    {
        estimate.Nll = double.PositiveInfinity;
        likelihood.Parameters.GetBounds(_lower, _upper);
        if (start.IsSet)
        {
            start.Theta.CopyTo(_theta, 0);
            start.InverseHessian.CopyTo(_inverseHessian, 0);
            for (int i = 0; i < Count; i++)
            {
                // Rounding in the likelihood can wear the matrix down until the search no longer moves.
                if (_inverseHessian[i * (Count + 1)] is not (> 1e-7 and < 1e4))
                {
                    ResetCurvature();
                }
            }
        }
        else
        {
            Scan(EvaluationsLeft / shares);
        }

        Descend(start, estimate, tolerance, shares);
    }

    /// <summary>Searches again from the given member of a sequence of cold starts, and keeps the result if it is better.</summary>
    public void Restart(WarmStart start, Estimate estimate, double tolerance, int attempt)
    {
        if (Count == 0 || EvaluationsLeft < ColdEvaluations)
        {
            return;
        }

        likelihood.Parameters.GetBounds(_lower, _upper);
        likelihood.Parameters.GetStart(0.06 * Math.Pow(50, attempt * 0.6180339887 % 1), _theta);
        for (int j = 0; j < likelihood.Parameters.RhoCount; j++)
        {
            _theta[j] += Math.Sin((attempt + 1.0) * (j + 1) * 2.4);
        }

        ResetCurvature();
        Descend(start, estimate, tolerance, 1);
    }

    double IObjective.Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        long startedAt = budget.Now;
        _value = likelihood.Evaluate(x);
        likelihood.Differentiate(gradient);
        budget.Charge(startedAt, likelihood.Constraints.Count);
        return _value;
    }

    void IObjective.Accept()
    {
        if (_value < _estimate.Nll)
        {
            likelihood.Record(_estimate, _start);
        }
    }

    private void Descend(WarmStart start, Estimate estimate, double tolerance, int shares)
    {
        (_start, _estimate) = (start, estimate);
        int allowed = EvaluationsLeft / shares, most = 60 + (4 * Count);
        double before = estimate.Nll;
        var limits = new SearchLimits(1, 2, tolerance, Math.Min(allowed, most));
        double after = _minimizer.Minimize(this, _lower, _upper, limits, _theta.AsSpan(0, Count), _inverseHessian);
        budget.CutFit |= !_minimizer.Converged && (allowed < most || !CanEvaluate);
        if (after < before)
        {
            // The next fit starts one step further on, so even a single evaluation a step keeps learning.
            for (int i = 0; i < Count; i++)
            {
                start.Theta[i] = Math.Clamp(_theta[i] + Math.Clamp(_minimizer.NextStep[i], -0.2, 0.2), _lower[i], _upper[i]);
            }

            _inverseHessian.AsSpan(0, Count * Count).CopyTo(start.InverseHessian);
            start.IsSet = true;
        }
    }

    /// <summary>Picks the best isotropic start. These evaluations need no gradient, and cost less than half a whole one.</summary>
    private void Scan(int allowed)
    {
        Parameters parameters = likelihood.Parameters;
        parameters.GetStart(0.5, _theta);
        ResetCurvature();
        double best = double.PositiveInfinity;
        for (int k = 0; k < ScannedRho.Length && parameters.Rho is null && allowed >= ColdEvaluations && EvaluationsLeft > 2; k++)
        {
            parameters.GetStart(ScannedRho[k], _probe);
            double value = Probe();
            if (parameters.NoiseSd > 0 && parameters.HasAmplitude && likelihood.Misfit > 0)
            {
                _probe[Count - 1] = Math.Clamp(Math.Log(likelihood.Misfit), _lower[Count - 1], _upper[Count - 1]);
                value = Probe();
            }

            if (value < best)
            {
                best = value;
                _probe.CopyTo(_theta, 0);
            }
        }
    }

    private double Probe()
    {
        budget.ChargeProbe();
        return likelihood.Evaluate(_probe.AsSpan(0, Count));
    }

    /// <summary>The curvature in each log rho is about n / d. Erring low is safe: BFGS soon shortens steps that are too long.</summary>
    private void ResetCurvature() => QuasiNewton.Reset(_inverseHessian, Count, Math.Min(1, 2.0 * Count / likelihood.Constraints.Count));
}
