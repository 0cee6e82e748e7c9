namespace ReGP.Defaults;

/// <summary>
/// The constants that were chosen by racing, beside the searchers' <see cref="Floors"/>, the <see cref="NoiseTuning"/> and the priors of a
/// local model's scalars. Those that only guard against rounding or divide up a time limit stay with their code. d is the number of coordinates.
/// </summary>
internal static class Tuning
{
    // The observations.

    /// <summary>The sites that the default keeps: the rows of its largest local and global models, and the latest steps.</summary>
    public const int MostActive = 352;

    /// <summary>The latest of every so many sites are never retired, since a search that is under way needs them wherever they are.</summary>
    public const int RecentOneIn = 5;

    /// <summary>The most rows of a model of the whole box, and of a local one. More cost their cube, and gain little.</summary>
    public const int MostSpreadRows = 128, MostLocalRows = 160;

    /// <summary>The same for the whole box where each output has a model.</summary>
    public const int MostRowsOfEachOutput = 64;

    /// <summary>A fit of the whole box gets the work of this many evaluations on this many rows. Fewer rows get more, and so still search from cold.</summary>
    public const int RationEvaluations = 4, RationRows = 48;

    /// <summary>A value is suspect if it lies this many times further below its neighbours' than they lie apart.</summary>
    public const double OutlierDepth = 20;

    /// <summary>Those neighbours are this many more than d.</summary>
    public const int SpareJudges = 3;

    // The local models.

    /// <summary>A neighbourhood has this many rows for each variable or, if that is more, for each coefficient of a quadratic.</summary>
    public const double RowsPerVariable = 7, RowsPerCoefficient = 1.5;

    /// <summary>Noise takes more rows to average out: their number grows by this times the square of its share, up to a bound.</summary>
    public const double NoiseWidening = 25, MostWidenedRows = 120;

    /// <summary>A plane and a bowl take d + 2 rows. Nothing else is learnt until there are this many more than d.</summary>
    public const int SpareRows = 5;

    /// <summary>Under a time limit, a model keeps this many rows more than 2 d where it can.</summary>
    public const int SoundRows = 12;

    /// <summary>The likelihood evaluations of a fit. It is short on purpose: the next resumes it on more data, and a converged metric would follow chance.</summary>
    public const int ObjectiveEvaluations = 4, ConstraintEvaluations = 2;

    /// <summary>The models learn in each of the first this many times d steps.</summary>
    public const int EagerLearning = 20;

    /// <summary>Later, those of up to this many rows still do. Larger ones do in proportionally fewer, but in at least this share.</summary>
    public const double LearningRows = 16, LeastLearningShare = 0.25;

    /// <summary>The most constraints that learn in one fit. The others keep their parameters.</summary>
    public const int MostLearners = 4;

    /// <summary>The first step of a fit over its gradient. The prior alone would call for 1; bolder does better in so few steps.</summary>
    public const double FirstFitStep = 1.5;

    /// <summary>The rows told unasked for which a metric gets one more fit, and the most such fits in a step.</summary>
    public const int RowsPerCatchUp = 3, MostCatchUps = 20;

    /// <summary>The prior deviation of the change in a variable's log scale. A larger one learns the scales sooner, and follows chance more.</summary>
    public const double ScaleDrift = 0.4;

    /// <summary>The same for a turn of the metric, times d + 2: the more entries it has, the less a step's one new row can say about each.</summary>
    public const double TurnDrift = 2;

    /// <summary>The share of the way back to its start that each scalar goes in a fit, so that none is stranded where its gradient is zero.</summary>
    public const double Reversion = 0.05;

    /// <summary>The log length below which the values look rough, the log roughness that is then tried, and how much of that fades in each other fit.</summary>
    public const double ShortLength = -0.5, WokenRoughness = -5, RoughnessFade = 0.5;

    /// <summary>With declared noise, the least log roughness from which a fit starts. Any less would have no gradient.</summary>
    public const double NoisyRoughness = -14;

    /// <summary>Where an objective's sorted heights jump by this factor, the rest are a cliff.</summary>
    public const double CliffRatio = 100;

    /// <summary>The distance from its anchor, in typical changes, beyond which a constraint or one of several objectives is relaxed.</summary>
    public const double RelaxationReach = 6;

    /// <summary>The distance, in radii, beyond which a pending point says nothing about the next step.</summary>
    public const double PendingReach = 4;

    /// <summary>The prior deviation of each coefficient of the model of failure. A larger one finds a sharper edge, and sees more edges in chance.</summary>
    public const double FailurePriorSd = 50;

    /// <summary>A step goes this share of the way to a bound on which evaluations fail.</summary>
    public const double FatalApproach = 0.9;

    /// <summary>The additive model has this many rows for each variable, up to the <see cref="MostSpreadRows"/>.</summary>
    public const int AdditiveRowsPerVariable = 24;

    /// <summary>The greatest share of the values' variance that the additive model may leave unexplained.</summary>
    public const double MostUnexplained = 0.1;

    /// <summary>The variables that a step on that model searches, beside the one along which its mean falls lowest.</summary>
    public const int RandomAxes = 2;

    // The acquisition.

    /// <summary>A fitted metric makes a local model too sure of itself. Without this factor on its deviation, steps shrink too soon.</summary>
    public const double LocalInflation = 1.7;

    /// <summary>The half-width of an objective's prediction in a gain of hypervolume, in deviations. In full, doubt would always beat a gap in the front.</summary>
    public const double FrontInflation = 0.6;

    /// <summary>To fill a front, values count up to this share of its extent beyond its worst.</summary>
    public const double FillingOverhang = 0.1;

    /// <summary>The deviations of optimism with which the first point at some held values is chosen.</summary>
    public const double HeldOptimism = 1;

    /// <summary>The margin of a scout's aim. A larger one leaves a basin sooner.</summary>
    public const double ScoutMargin = 0.15;

    // Its maximizer.

    /// <summary>The batches of candidates in a local step. No gradient leads from one choice of a category to another, so those get more.</summary>
    public const int LocalBatches = 1, LocalBatchesWithCategories = 6;

    /// <summary>Local candidates lie from this share of the radius up to all of it, evenly on a log scale.</summary>
    public const double ShortestLocalStep = 0.02;

    /// <summary>With categories: the chance that a candidate makes one more jump, the most cells of a jump, and how many radii away its jumps may end.</summary>
    public const double JumpChance = 0.65, LongestJump = 2, JumpReach = 3;

    /// <summary>The further batches over the box for the straddle, which is high only on thin ridges.</summary>
    public const int RidgeBatches = 100;

    /// <summary>The candidates that a population breeds from.</summary>
    public const int EliteSize = 6;

    /// <summary>The share of its draws that lie around the very best site, where that is favoured. The rest keep other basins alive.</summary>
    public const double BestSeedShare = 0.6;

    /// <summary>The share that follow the line to another good site, and how far along it either way.</summary>
    public const double LineShare = 0.7, LineReach = 0.7;

    /// <summary>The bounds of the step away from that line, over its length.</summary>
    public const double LeastScatter = 0.03, MostScatter = 1.5;

    /// <summary>The bounds of a child's step over its parent's.</summary>
    public const double LeastInherited = 0.2, MostInherited = 2.5;

    /// <summary>The share of random steps that move only a few coordinates, which suits separable functions.</summary>
    public const double SparseShare = 0.4;

    /// <summary>The first step of a climb, as a share of its scale.</summary>
    public const double FirstClimbStep = 0.25;

    /// <summary>The gain in a step of a climb, in the acquisition's own unit, at which the polishing of a candidate stops.</summary>
    public const double PolishingGain = 0.02;

    /// <summary>A point within this many deviations of a limit is polished by SQP, in at most this many steps.</summary>
    public const int NearLimit = 2, PolishingSteps = 8;

    /// <summary>A search of a list scores this many entries from all over it, and this many of those nearest to a good point.</summary>
    public const int SpreadEntries = 2048, NearEntries = 384;

    // The trust region.

    /// <summary>After a step that paid, the radius is this many times its length, if that is more than the distance to the median row.</summary>
    public const double Growth = 2;

    /// <summary>The radius around a point of a front, in that distance.</summary>
    public const double FrontRadius = 0.5;

    /// <summary>What each miss leaves of the radius in which a solver works.</summary>
    public const double Shrink = 0.8;

    /// <summary>The deviations that a solver keeps from a limit, and how many more after each miss.</summary>
    public const double Caution = 0.7, CautionPerMiss = 0.5;

    /// <summary>Each deviation counts for at most this share of the step, and all margins together may cost this share of its gain.</summary>
    public const double GreatestMargin = 0.05, MarginCost = 0.5;

    /// <summary>A step along the limits explores, from this share of the radius away, if the models' own solution is within this share.</summary>
    public const double ExploringStart = 0.3, ShortStep = 0.5;

    /// <summary>It takes that solution unless it gains less than this share of the expected improvement of exploring.</summary>
    public const double ExplorationShare = 0.2;

    /// <summary>A search that is behind the best ends when it expects to gain less than this share of the gap.</summary>
    public const double LeastCatchUp = 0.1;

    /// <summary>Any search ends when misses outnumber its rows this many times, as they can only if most of them failed.</summary>
    public const int MissesPerRow = 3;

    // The searchers and their scheduler.

    /// <summary>The bounds of a move of the start, in box widths. Shorter ones see ripples, and longer ones the walls.</summary>
    public const double ShortestFirstMove = 0.18, LongestFirstMove = 0.28;

    /// <summary>The most candidates of a list that are tried before a model chooses. Many numbers may describe each, and few of them matter.</summary>
    public const int MostFirstCandidates = 8;

    /// <summary>A site is in a basin of its own if no better one is within this share of the box's diagonal.</summary>
    public const double BasinWidth = 0.15;

    /// <summary>The random points of a front, or moves from it, among which the loneliest is taken.</summary>
    public const int Contenders = 4;

    /// <summary>The share of the moves from a front that take any variable, and not one along which it runs.</summary>
    public const double AnyAxisShare = 0.4;

    /// <summary>The weight of a step in its searcher's payoff.</summary>
    public const double PayoffRate = 0.2;

    /// <summary>A gain is measured against that of the last steps, which are this many times d + 1.</summary>
    public const int PayoffWindow = 4;

    /// <summary>The evaluations for each variable from which the explorers have their whole floor.</summary>
    public const double LongRun = 30;

    /// <summary>The share of the spread sites that must be infeasible for the floors under limits to hold in full.</summary>
    public const double LimitedShare = 0.33;

    /// <summary>The share of tied values from which a score counts as flat, and what is then left of the refiner's floor.</summary>
    public const double FlatShare = 0.15, FlatRefining = 0.3;

    /// <summary>A run has converged if it has not gained in this many times d + 1 steps.</summary>
    public const int StallWindow = 10;

    /// <summary>The last steps of a budget, for each variable, which go to the best point.</summary>
    public const int Endgame = 5;
}
