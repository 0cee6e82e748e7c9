using ReGP.Defaults;
using ReGP.Modeling;
using ReGP.Surrogates.Surface;

namespace ReGP.Search.Noise;

/// <summary>
/// One round on a response surface: fit it, move the centre by a <see cref="NewtonStep"/>, and stretch each axis towards the length over
/// which the surface rises by a set multiple of its scatter. So the noise sets the size of the region: a slope is best measured from
/// far apart, and the region narrows only as far as the quadratic fails to fit.
/// </summary>
/// <param name="last">Where it starts. It never changes that.</param>
/// <param name="next">Receives the outcome.</param>
/// <param name="pool">The rows.</param>
/// <param name="surface">The models, in the frame of the start.</param>
/// <param name="step">The step on them.</param>
/// <param name="budget">The limits of a step.</param>
internal sealed class SurfaceRound(SurfaceState last, SurfaceState next, Pool pool, ResponseSurface surface, NewtonStep step, WorkBudget budget)
{
    /// <summary>The shares of a time limit after which a further piece of the fit waits for the next step, and the Newton step does.</summary>
    private const double LatestPiece = 0.55, LatestStep = 0.4;

    private readonly double[] _factors = new double[last.Frame.Order];

    public SurfaceState Outcome => next;

    public bool IsUnderWay { get; private set; }

    public void Abandon() => IsUnderWay = false;

    /// <summary>Begins one, or goes on with the one that is under way. False if the time ran out before its end.</summary>
    public bool Run()
    {
        bool isFirstPiece = IsUnderWay;
        if (!IsUnderWay)
        {
            surface.Begin(pool, last.Responses);
            IsUnderWay = true;
        }

        for (; surface.IsUnderWay && (isFirstPiece || budget.Used < LatestPiece); isFirstPiece = false)
        {
            surface.Advance();
        }

        if (surface.IsUnderWay || (!isFirstPiece && budget.Used > LatestStep))
        {
            budget.CutFit = true;
            return false;
        }

        IsUnderWay = false;
        next.CopyFrom(last);
        if (surface.Responses[0].Exists)
        {
            surface.Responses.CopyTo(next.Responses);
            step.Take(next.Frame.Centre);
            next.Optimum = Estimate(next.Frame.Centre);
            next.LogRiseShare = JudgeFit();
            Stretch();
        }
        else
        {
            Recover();
        }

        return true;
    }

    /// <summary>Without a fit, the rows are either still too few, or mostly failures, or all alike.</summary>
    private void Recover()
    {
        if (surface.FailedShare > NoiseTuning.MostFailed)
        {
            next.Optimum = Optimum.Unknown;
            next.Frame.Scale(surface.MoveToSuccesses(next.Frame.Centre) ? Tuning.Shrink : 1);
            step.Settle(next.Frame.Centre);
        }
        else if (pool.Depth > NoiseTuning.SettledDepth)
        {
            next.Frame.Scale(1 / Tuning.Shrink);
        }
    }

    /// <summary>
    /// On a unit sphere in m variables, N values give each slope a variance of about m s^2 / N, and the step an expected regret of that over twice
    /// the curvature. The fitted bottom lies as far below the true one as the true value there lies above it.
    /// </summary>
    private Optimum Estimate(ReadOnlySpan<double> point)
    {
        Response response = surface.Responses[0];
        double slopeVariance = _factors.Length * step.Scatter * step.Scatter / response.Weight;
        double regret = 0;
        for (int k = 0; k < _factors.Length; k++)
        {
            regret += slopeVariance / (2 * Math.Max(step.Curvatures.Value(k), Math.Sqrt(slopeVariance)));
        }

        double fitted = surface[0].ValueAt(point);
        double gain = Math.Abs(surface[0].Coefficients[0] - fitted);
        double value = Math.Max(response.Warp.ValueAt(fitted + (2 * regret)), response.Warp.Anchor - (NoiseTuning.DeepestBottom * response.Warp.Height));
        double error = NoiseTuning.ErrorInflation * double.Hypot(response.Error, double.Hypot(regret, gain));

        var optimum = new Optimum(value, response.Warp.ToChange(error, value));

        // Until there are replicates, a lack of fit would go unseen, and a few rows may put the bottom far below them all.
        double reach = (NoiseTuning.RegretInflation * (regret + gain)) + step.MarginCost + response.Error;
        return double.IsNaN(response.Noise) ? optimum with { Luck = Math.Max(0, response.Warp.Anchor - value) + response.NoiseAt(value) } : optimum with { Regret = response.Warp.ToChange(reach, value) };
    }

    /// <summary>The test for lack of fit: a scatter about the quadratic that exceeds the noise between replicates.</summary>
    private double JudgeFit()
    {
        double excess = Math.Log(surface.Responses[0].Scatter / surface.Responses[0].Noise);
        double change = double.IsNaN(excess) ? 0 : NoiseTuning.MisfitRate * Math.Clamp(NoiseTuning.ToleratedMisfit - excess, -1, 1);
        return Math.Clamp(last.LogRiseShare + change, NoiseTuning.LeastLogRise, 0);
    }

    /// <summary>Only the part of a curvature that stands out of its error counts. Otherwise a few rows would narrow the region, and so leave still fewer.</summary>
    private void Stretch()
    {
        double wanted = NoiseTuning.Rise * _factors.Length / Math.Sqrt(pool.Capacity) * Math.Exp(next.LogRiseShare) * step.Scatter;

        // Where the noise is less at the bottom, a narrower region sees more.
        wanted *= Math.Pow(surface.Responses[0].BottomShare, 2);
        for (int k = 0; k < _factors.Length; k++)
        {
            double curvature = step.Curvatures.Value(k);
            double doubt = NoiseTuning.CurvatureDeviations * step.CurvatureError;
            double rise = Math.Sqrt(Math.Max(0, (curvature * curvature) - (doubt * doubt))) / 2;
            double stretch = Math.Sqrt(wanted / rise);
            _factors[k] = Math.Exp(NoiseTuning.StretchRate * Math.Clamp(Math.Log(stretch), NoiseTuning.LeastLogStretch, NoiseTuning.GreatestLogStretch));
        }

        next.Frame.Stretch(step.Curvatures, _factors);
    }
}
