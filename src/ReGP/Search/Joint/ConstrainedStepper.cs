using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Search.Local;
using ReGP.Space;
using ReGP.Surrogates.Joint;
using ReGP.Surrogates.Local;

namespace ReGP.Search.Joint;

/// <summary>
/// A local step under constraints: the least mean of the objective that the constraints' models allow, in a ball that shrinks
/// with each miss. Where no limit is near, the step is an ordinary one.
/// </summary>
internal sealed class ConstrainedStepper(SearchTools tools, JointTools joint, IStepper unconstrained, SpentSites spent, JointMemory memory) : IStepper
{
    /// <summary>After a step that paid, the ball is this many times its length, if that is more than the models' radius.</summary>
    private const double Growth = 2;

    /// <summary>What each miss leaves of the ball.</summary>
    private const double Shrink = 0.8;

    /// <summary>The deviations kept from a limit, and how many more after each miss, up to a bound.</summary>
    private const double Caution = 0.7, CautionPerMiss = 0.5, GreatestCaution = 4;

    /// <summary>The deviations taken off the objective: a little, to keep the rows spread, and more when its mean promises nothing.</summary>
    private const double Optimism = 0.2, Doubt = 2;

    /// <summary>A step this short, in the unit box, is within a few times of being the same point.</summary>
    private const double ShortestStride = 1e-9;

    /// <summary>A gain of this share of the value is lost in the rounding of the constraints.</summary>
    private const double Rounding = 1e-10;

    /// <summary>A search that is behind the best ends when its next step would change its value by less than this share of the gap.</summary>
    private const double Hope = 0.1;

    /// <summary>It also ends when a better point is within this share of its ball.</summary>
    private const double OvertakingReach = 0.3;

    /// <summary>The models' word that nothing is left to gain is taken only after this many steps have gained nothing.</summary>
    private const int Confirmations = 2;

    /// <summary>After that, a step must expect to gain this share of the objective's typical change among the rows.</summary>
    private const double LeastGain = 1e-4;

    private readonly double[] _probe = new double[tools.Settings.Dimension];
    private readonly double[] _gradient = new double[tools.Settings.Dimension];

    private JointSurrogate Models => joint.Models;

    private int Misses => joint.Neighbourhood.Misses;

    public Suggestion? Step(LocalSearch search, double negligible, Rng rng, Span<double> unit)
    {
        memory[0].CopyFrom(search.Memory);
        ReadOnlySpan<int> rows = joint.LoadAround(search.Centre, search.Memory.NoiseShare);
        if (IsAllFeasible(rows) && IsClearOfLimits())
        {
            return unconstrained.Step(search, Math.Max(negligible, Rounding * Math.Abs(tools.Ranking.Values[search.Centre])), rng, unit);
        }

        double radius = BallRadius();
        bool found = radius > ShortestStride && !IsOvertaken(radius) && Fit(search, rows.Length) && Choose(radius, rng, unit);
        search.Memory.CopyFrom(memory[0]);
        if (!found)
        {
            // Pending points take up the gain and the room for now, and their results may reopen both.
            spent[search.Centre] = tools.History.Pending.Count == 0 && joint.Solver.HasTime;
            return null;
        }

        search.SitesSeen = tools.History.Sites.Count;
        return new Suggestion(Models.Report with { IsLocal = true }, !joint.Solver.HasTime);
    }

    private bool Fit(LocalSearch search, int rows)
    {
        int fits = search.FitsOwed(tools.History);
        for (int fit = 1; fit < fits && tools.CanFitAgain; fit++)
        {
            _ = Models.Fit(memory, rows);
        }

        return Models.Fit(memory, rows);
    }

    private double BallRadius()
    {
        Neighbourhood around = joint.Neighbourhood;
        double radius = Math.Max(Models.Radius, Growth * around.LastStride * around.Radius);
        return radius * Math.Pow(Shrink, tools.History.IsNoisy ? 0 : Misses);
    }

    private bool IsOvertaken(double radius) => joint.Neighbourhood.NearestBetter * joint.Neighbourhood.Radius < OvertakingReach * radius;

    /// <summary>An ordinary step goes by the merit, which is the objective only where they are.</summary>
    private bool IsAllFeasible(ReadOnlySpan<int> rows)
    {
        foreach (int site in rows)
        {
            if (!joint.Merit.IsFeasible(site))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether no constraint of any kind comes as near to the centre as its rows do.</summary>
    private bool IsClearOfLimits()
    {
        Region region = tools.History.Region;
        if (!Models.Binding.IsEmpty)
        {
            return false;
        }

        for (int i = 0; i < region.Polytope.Count; i++)
        {
            double sum = region.Polytope.Sum(i, Models.Centre, _gradient);
            double reach = Models.Radius * Vectors.Length(_gradient);
            if (!region.Polytope.Range(i).Contains(sum - reach) || !region.Polytope.Range(i).Contains(sum + reach))
            {
                return false;
            }
        }

        for (int face = 0; face < 2 * _probe.Length && region.HasCallback; face++)
        {
            Models.Centre.CopyTo(_probe);
            _probe[face / 2] += face % 2 == 0 ? Models.Radius : -Models.Radius;
            if (!region.PleasesCallback(_probe))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The models' own optimum or, if that is no step, the most promising point that is one. False if the search is over.</summary>
    private bool Choose(double radius, Rng rng, Span<double> unit)
    {
        double caution = Math.Min(Caution + (CautionPerMiss * Misses), GreatestCaution);
        var stance = new Stance(radius, Optimism, caution, Stance.Fine);
        Models.Centre.CopyTo(unit);
        joint.Solver.Solve(stance, [], unit);
        joint.Appraiser.Update();
        joint.Appraiser.Score(unit);
        double expected = joint.Appraiser.MediansOf(0)[0];
        double stride = Math.Sqrt(Geometry.SquaredDistance(unit, Models.Centre));
        if (IsHopeless(expected))
        {
            return false;
        }

        if (stride > ShortestStride && IsGain(expected) && tools.Open.Admits(unit))
        {
            return true;
        }

        ReadOnlySpan<int> parent = [tools.History.FirstTold(Models.CentreSite)];
        bool found = joint.Maximizer.Maximize(stance with { Optimism = Doubt, Tolerance = Stance.Rough }, parent, starts: 1, tools.Open, rng, unit);
        bool isWorthIt = tools.History.Front.Count > 0 && joint.Maximizer.Score > Math.Log(LeastGain);
        return found && (Misses < Confirmations || isWorthIt);
    }

    private bool IsGain(double expected)
    {
        double value = tools.History.Sites.Values()[Models.CentreSite];
        return !joint.Merit.IsFeasible(Models.CentreSite) || tools.History.IsNoisy || value - expected > Rounding * Math.Abs(value);
    }

    private bool IsHopeless(double expected)
    {
        Front front = tools.History.Front;
        if (front.Count == 0 || Models.CentreSite == tools.Ranking.Order[0])
        {
            return false;
        }

        double change = Math.Abs(tools.History.Sites.Values()[Models.CentreSite] - expected);
        return change < Hope * (expected - front.Values[0]);
    }
}
