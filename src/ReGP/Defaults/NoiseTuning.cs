namespace ReGP.Defaults;

/// <summary>
/// The constants of the search under noise, which were chosen by racing. Most could be a third larger or smaller at no cost in the race.
/// Lengths are in radii of the region, d is the number of variables, and s is the scatter of one value about the quadratic.
/// </summary>
internal static class NoiseTuning
{
    // The handover.

    /// <summary>A response surface needs a variable whose values lie at most this far apart in the unit box.</summary>
    public const double CoarsestSpacing = 0.2;

    /// <summary>The share of noise in a neighbourhood from which the local models see little else, and from which undeclared noise is reported.</summary>
    public const double EvidentNoise = 0.1;

    /// <summary>The surface takes over after this many times d steps without a better value: with evident noise, and without.</summary>
    public const int NoisyStall = 2, Stall = 8;

    /// <summary>Noise is not evident before this many times d results.</summary>
    public const int EarliestHandover = 4;

    /// <summary>The first region holds this share of the sites, and one around a rival that has won this many times d of them.</summary>
    public const double WideShare = 0.5, NarrowRows = 5;

    /// <summary>The sites within this distance of a new centre are not pooled.</summary>
    public const double CrowdRadius = 0.3;

    /// <summary>The explorers have one in this many steps, and a rival may have another.</summary>
    public const int Cycle = 7;

    // The design and the pool.

    /// <summary>This share of the points lies within this distance of the centre.</summary>
    public const double InnerShare = 0.15, InnerRadius = 0.6;

    /// <summary>The others lie between these distances.</summary>
    public const double RimFrom = 0.8, RimTo = 1.1;

    /// <summary>A row counts in full up to the first distance, and not at all from the second.</summary>
    public const double FullRelevance = 1.2, NoRelevance = 2.2;

    /// <summary>The pool has this many rows for each term of the quadratic, within these bounds.</summary>
    public const int RowsPerTerm = 10, FewestRows = 80, MostRows = 640;

    /// <summary>A new point is measured once, and this many times the pool's depth more.</summary>
    public const double Replication = 1.6;

    /// <summary>The depth of the pool from which a region counts as known.</summary>
    public const double SettledDepth = 0.3;

    /// <summary>The most that a replicate pulls, in deviations of the noise.</summary>
    public const double HuberBound = 1.3;

    // The fit.

    /// <summary>A value this many deviations off is an outlier.</summary>
    public const double OutlierDeviations = 4;

    /// <summary>A residual of this many times s has half its weight.</summary>
    public const double CauchyWidth = 1.7;

    /// <summary>The passes of reweighting in a fit.</summary>
    public const int RobustPasses = 3;

    /// <summary>Rows further out count until there are this many for each term.</summary>
    public const double LeastRowsPerTerm = 2;

    /// <summary>The share of the objective's values that lie below its warp's anchor.</summary>
    public const double AnchorQuantile = 0.1;

    /// <summary>A warp's bend at first, the factor by which a round may change it, and its bounds.</summary>
    public const double FirstBend = 2, BendStep = 2, LeastBend = 1e-5, GreatestBend = 20;

    /// <summary>The replicated rows that it takes to estimate the noise.</summary>
    public const int FewestReplicated = 8;

    /// <summary>The deviations by which failures must lie to one side to make an edge. Outliers may be a mere lack of fit, and need more.</summary>
    public const double FailureEdge = 2, OutlierEdge = 6;

    /// <summary>Below the first share of failures, an edge is judged as one of outliers. Above the second, a region without a fit retreats.</summary>
    public const double FewFailed = 0.05, MostFailed = 0.5;

    /// <summary>The log odds of success that a centre keeps from an edge.</summary>
    public const double SureLogOdds = 6;

    // The step and the region.

    /// <summary>A curvature counts as at least this many of its standard errors in a step, and only what exceeds that narrows the region.</summary>
    public const double CurvatureDeviations = 2.75;

    /// <summary>The furthest that the centre moves in a round.</summary>
    public const double LongestStep = 0.8;

    /// <summary>Over its radius the surface should rise by this many standard errors of a full pool's curvature.</summary>
    public const double Rise = 3.7;

    /// <summary>The share of the rows that count as the bottom.</summary>
    public const double BottomQuantile = 0.33;

    /// <summary>A round goes this share of the way to that size, on a log scale, from a way that is cut to these bounds.</summary>
    public const double StretchRate = 0.3, LeastLogStretch = -1, GreatestLogStretch = 0.7;

    /// <summary>The log ratio of s to the noise that is tolerated, the rate at which any more lowers the rise, and the bound on that.</summary>
    public const double ToleratedMisfit = 0.2, MisfitRate = 0.2, LeastLogRise = -3;

    /// <summary>The region reaches at most this far in a coordinate of the unit box, and at least this share of the way to a next discrete value.</summary>
    public const double WidestReach = 0.6, DiscreteReach = 0.7;

    // The rival.

    /// <summary>Its values count for it if they are below the level by this many of their own deviations.</summary>
    public const double RivalMargin = 0.3;

    /// <summary>The lead from which it is recommended, and that from which the region moves to it.</summary>
    public const int BelievedLead = 3, WinningLead = 5;

    // The answers.

    /// <summary>The fits of the local models behind an answer. From nothing, this many find the noise.</summary>
    public const int QueryFits = 6;

    /// <summary>A point counts as feasible if the local models give it at least this chance: about one and a half deviations.</summary>
    public const double FeasibleChance = 0.93;

    /// <summary>The standard errors by which an estimate keeps a limit, or meets a target.</summary>
    public const double SureDeviations = 2;

    /// <summary>A robust fit on a region that it chose itself is too sure, by this factor.</summary>
    public const double ErrorInflation = 1.3;

    /// <summary>An s beyond this many times the noise is a lack of fit, and counts as an error.</summary>
    public const double ClearMisfit = 1.5;

    /// <summary>The regret is a sum of squares, and may plausibly be this many times its mean.</summary>
    public const double RegretInflation = 3;

    /// <summary>No estimate lies more than this many of its warp's heights below the anchor.</summary>
    public const double DeepestBottom = 2;
}
