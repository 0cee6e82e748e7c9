using ReGP.Numerics;
using ReGP.Surrogates.Local;

namespace ReGP.Search.Local;

/// <summary>A local step on one output: the greatest expected improvement in a ball of the learnt metric.</summary>
internal sealed class LocalStepper : IStepper
{
    /// <summary>After a step that paid, the ball is this many times its length, if that is more than the neighbourhood's radius.</summary>
    private const double Growth = 2;

    /// <summary>The model's word that nothing is left to gain is taken only after this many steps have gained nothing.</summary>
    private const int Confirmations = 2;

    /// <summary>A step this short, in the unit box, is within a few times of being the same point.</summary>
    private const double ShortestStride = 1e-9;

    /// <summary>With declared noise, a search ends when its median neighbour is within this many deviations of the centre.</summary>
    private const double NoiseWidths = 3;

    /// <summary>A search also ends when misses outnumber its rows this many times, as they can only if most of them failed.</summary>
    private const int MissesPerRow = 3;

    private readonly SearchTools _tools;
    private readonly LocalSurrogate _model;
    private readonly LocalMaximizer _maximizer;
    private readonly SpentSites _spent;

    public LocalStepper(SearchTools tools, SpentSites spent)
    {
        _tools = tools;
        _model = new LocalSurrogate(tools.Settings, tools.Engine, tools.History, tools.Ranking, tools.Budget);
        _maximizer = new LocalMaximizer(_model, tools.Open, tools.History.Space, tools.Budget, tools.Settings.Dimension);
        _spent = spent;
    }

    private Neighbourhood Neighbourhood => _model.Neighbourhood;

    public Suggestion? Step(LocalSearch search, double negligible, Rng rng, Span<double> unit)
    {
        if (!Fit(search) || !_model.Condition())
        {
            _spent[search.Centre] = true;
            return null;
        }

        bool found = _maximizer.Maximize(BallRadius(), rng, unit);
        bool hasEnded = !found || HasConverged(negligible);

        // Pending points take up the gain and the room for now, and their results may reopen both.
        _spent[search.Centre] = hasEnded && _model.PendingCount == 0;
        if (!found || (hasEnded && _tools.CanFitAgain))
        {
            return null;
        }

        search.SitesSeen = _tools.History.Sites.Count;
        return new Suggestion(_model.Report with { NoiseSd = _tools.Model.Memory.NoiseSd }, _maximizer.WasCut);
    }

    private bool Fit(LocalSearch search)
    {
        int fits = search.FitsOwed(_tools.History);
        for (int fit = 0; fit < fits && (fit == 0 || _tools.CanFitAgain); fit++)
        {
            _model.Gather(search.Centre, search.Memory);
            if (IsOvertaken() || IsLostInNoise() || !_model.Fit(search.Memory))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Each miss halves what the last good step added.</summary>
    private double BallRadius() => Math.Max(1, Math.ScaleB(Growth * Neighbourhood.LastStride, -Neighbourhood.Misses));

    /// <summary>Whether a better point is within reach, so that going on would only find that one's basin again.</summary>
    private bool IsOvertaken() => Neighbourhood.NearestBetter < BallRadius();

    private bool IsLostInNoise() => Sample.Quantile(Neighbourhood.Values, 0.5) - Neighbourhood.Values[0] < NoiseWidths * _tools.Model.Memory.NoiseSd;

    private bool HasConverged(double negligible)
    {
        if (Neighbourhood.Misses >= MissesPerRow * Math.Max(Neighbourhood.Rows.Length, _tools.Settings.Dimension))
        {
            return true;
        }

        return Neighbourhood.Misses >= Confirmations && (_maximizer.Gain < negligible || _maximizer.Stride < ShortestStride);
    }
}
