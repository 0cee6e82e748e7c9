using ReGP.Numerics;

namespace ReGP;

/// <summary>The settings that optimizers and level-set estimators share.</summary>
public abstract record SequentialOptions : ModelOptions
{
    /// <summary>The least capacity of a run that forgets: a model's three points, and one pending.</summary>
    private protected const int LeastWindow = 4;

    private protected SequentialOptions()
    {
    }

    /// <summary>How the values are modelled. A <see cref="ModelOptions.RangeOfInterest"/> replaces the strategy's own threshold.</summary>
    public Strategy Strategy { get; init; }

    /// <summary>The seed of this run's own random numbers.</summary>
    public long Seed { get; init; }

    /// <summary>
    /// The size of the maximin Latin hypercube that starts a run, less any data told first. By default it has 10 points
    /// for each variable that is not fixed, but an optimizer under <see cref="Strategy.Auto"/> has none: it starts from the
    /// centre, or from the best point told.
    /// </summary>
    public int? InitialPoints { get; init; }

    /// <summary>The observations and pending points to allocate for. A run that outgrows it allocates again and goes on unchanged, unless it forgets. Default 512.</summary>
    public int Capacity { get; init; } = 512;

    /// <summary>What makes room once the <see cref="Capacity"/> is reached. A run that forgets can go on for ever, and never allocates again.</summary>
    public Forgetting Forgetting { get; init; }

    /// <summary>The clock of <see cref="AskLimits.Time"/>.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>
    /// For each variable, the range of the points that you will tell, if earlier data lie beyond its bounds. Those inform the models, and
    /// are never suggested or the best; nor is one between two values of a discrete variable. If it is empty, a point beyond the bounds is refused.
    /// </summary>
    public IReadOnlyList<Interval> DataBounds { get; init; } = [];

    /// <summary>Linear inequalities and equalities that every suggestion meets. They cost no evaluation.</summary>
    public IReadOnlyList<LinearConstraint> LinearConstraints { get; init; } = [];

    /// <summary>
    /// Says whether a point may be suggested; null admits all. A step may call it thousands of times, so it must be quick, give the same
    /// answer each time, and not use the design. It must admit a millionth of the box, or a point that you tell first. For
    /// scattered points, give a <see cref="CandidateList"/>.
    /// </summary>
    public Func<ReadOnlySpan<double>, bool>? Admits { get; init; }

    /// <summary>
    /// The only points that may be suggested, or null. Each must lie within the variables, whose kinds say only how the models see it. A point that
    /// is told and is not in the list informs the models, and is never the best.
    /// </summary>
    public CandidateList? CandidateList { get; init; }

    /// <summary>
    /// For each variable, the most by which a suggestion may differ from the last point that was asked for, or told unasked. Infinity is no
    /// limit, and so is an empty list. A variable that is held is exempt.
    /// </summary>
    public IReadOnlyList<double> MaxMoves { get; init; } = [];

    /// <summary>Lets the race measure <see cref="Strategy.Auto"/> with no value relaxed but failures.</summary>
    internal bool Relaxes { get; init; } = true;

    /// <summary>Lets it measure constraints whose values are modelled as they are.</summary>
    internal bool WarpsConstraints { get; init; } = true;

    internal override void Validate()
    {
        base.Validate();
        Check.Defined(Strategy, nameof(Strategy));
        Check.That(InitialPoints is null || (InitialPoints >= 0 && InitialPoints <= Limits.MaxObservations), null, $"InitialPoints must be from 0 to {Limits.MaxObservations}, not {InitialPoints}.");
        Check.That(Capacity >= 1 && Capacity <= Limits.MaxObservations, null, $"Capacity must be from 1 to {Limits.MaxObservations}, not {Capacity}.");
        Check.That(LinearConstraints?.All(constraint => constraint is not null) == true, null, $"LinearConstraints is null, or holds a null.");
        Check.That(
            LinearConstraints.Count <= Limits.MaxLinearConstraints, null, $"There are {LinearConstraints.Count} linear constraints, and the limit is {Limits.MaxLinearConstraints}.");
        Check.Defined(Forgetting, nameof(Forgetting));
        Check.That(Forgetting == Forgetting.Nothing || Capacity >= LeastWindow, null, $"Forgetting needs a capacity of at least {LeastWindow}, not {Capacity}.");
        Check.That(DataBounds is not null, null, $"DataBounds is null.");
        Check.That(MaxMoves is not null, null, $"MaxMoves is null.");
        for (int j = 0; j < MaxMoves.Count; j++)
        {
            Check.That(MaxMoves[j] > 0, null, $"The largest move of variable {j + 1} must be positive, not {MaxMoves[j]}. To keep it at one value, hold it.");
        }

        Check.That(Clock is not null, null, $"Clock is null.");
        Check.That(Strategy is not (Strategy.Clipped or Strategy.Power) || NoiseVariance == 0, null, $"The strategy {Strategy} transforms the values, so it cannot model their noise.");
    }
}

/// <summary>The settings of an <see cref="Optimizer"/>.</summary>
public sealed record OptimizerOptions : SequentialOptions
{
    /// <summary>Whether greater values are better.</summary>
    public bool Maximize { get; init; }

    /// <summary>The direction of each objective, of which there may be up to four. If it is empty there is one, which <see cref="Maximize"/> directs.</summary>
    public IReadOnlyList<Direction> Objectives { get; init; } = [];

    /// <summary>
    /// The range of each constrained quantity, which an evaluation returns after its objectives. Either end may be infinite, and an
    /// equality is a narrow range. A point is feasible if all are in their ranges.
    /// </summary>
    public IReadOnlyList<Interval> Constraints { get; init; } = [];

    /// <summary>
    /// The evaluations planned in all, those told first included, or null if that is open. It is a hint and not a limit:
    /// <see cref="Strategy.Auto"/> explores sooner if it is large, and spends the last of it on the best point.
    /// </summary>
    public int? Budget { get; init; }

    /// <summary>A run in one call stops once it <see cref="Optimizer.HasConverged"/> to this, in the unit of the objectives. By default it goes on.</summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// Whether every suggestion is run on a working plant, so that the sum of all the values counts, and the <see cref="Constraints"/> are safety
    /// limits. The run starts from a point that you tell, moves in small steps, follows a drift, and goes on for ever in its capacity.
    /// </summary>
    public bool Live { get; init; }

    /// <summary>The accepted chance that a step of a <see cref="Live"/> run breaks a limit, above 0 and below 0.5. It is a model's estimate, and replaces no interlock. Default 0.01.</summary>
    public double Risk { get; init; } = 0.01;

    /// <summary>What the next point is chosen for. With several objectives it is applied to the hypervolume. The local steps of <see cref="Strategy.Auto"/> always use expected improvement.</summary>
    public Criterion Criterion { get; init; }

    /// <summary>The optimistic quantile of <see cref="Criterion.Ucb"/>, above 0 and at most 0.5. Lower explores more. Default 0.1.</summary>
    public double UcbQuantile { get; init; } = 0.1;

    /// <summary>The direction of each objective, however it was given.</summary>
    internal IReadOnlyList<Direction> Directions => Objectives.Count > 0 ? Objectives : [Maximize ? Direction.Maximize : Direction.Minimize];

    /// <summary>These settings for a run of a given length, unless they plan for another. A length that is none is the run's to refuse.</summary>
    internal OptimizerOptions Planning(int budget) => budget >= 1 ? this with { Budget = Budget ?? budget } : this;

    internal override void Validate()
    {
        base.Validate();
        Check.That(Budget is null or >= 1, null, $"Budget must be at least 1, not {Budget}.");
        Check.Tolerance(Tolerance ?? 0, nameof(Tolerance));
        Check.Defined(Criterion, nameof(Criterion));
        Check.That(UcbQuantile is > 0 and <= 0.5, null, $"UcbQuantile must be above 0 and at most 0.5, not {UcbQuantile}.");
        ValidateOutputs();
        Check.That(Risk is > 0 and < 0.5, null, $"Risk must be above 0 and below 0.5, not {Risk}.");
        Check.That(!Live || (Directions.Count == 1 && Strategy == Strategy.Auto), null, $"A live run needs one objective, and the strategy Auto.");
        Check.That(!Live || CandidateList is null, null, $"A live run cannot keep to a list of candidates: it needs small moves to learn what is safe.");
        Check.That(!Live || Capacity >= LeastWindow, null, $"A live run needs a capacity of at least {LeastWindow}, not {Capacity}.");
        bool maximizes = Directions[0] == Direction.Maximize;
        Check.That(
            RangeOfInterest is not Interval range || (double.IsInfinity(maximizes ? range.Upper : range.Lower) && double.IsFinite(maximizes ? range.Lower : range.Upper)),
            null,
            $"RangeOfInterest must run from a finite value to {(maximizes ? "infinity" : "minus infinity")}, where the best values are, and {RangeOfInterest} does not.");
    }

    private void ValidateOutputs()
    {
        Check.That(Objectives is not null && Constraints is not null, null, $"Objectives or Constraints is null.");
        Check.That(Objectives.Count <= Limits.MaxObjectives, null, $"There are {Objectives.Count} objectives, and the limit is {Limits.MaxObjectives}.");
        foreach (Direction direction in Objectives)
        {
            Check.Defined(direction, "The direction of an objective");
            Check.That(!Maximize || direction == Direction.Maximize, null, $"Maximize is set, and Objectives has one to minimize: use Objectives alone.");
        }

        int outputs = Directions.Count + Constraints.Count;
        Check.That(outputs <= Limits.MaxOutputs, null, $"There are {outputs} outputs, and the limit is {Limits.MaxOutputs}.");
        Check.That(outputs == 1 || Strategy == Strategy.Auto, null, $"The strategy {Strategy} models one output, and there are {outputs}: use Auto.");
        for (int i = 0; i < Constraints.Count; i++)
        {
            Check.That(
                Constraints[i].Lower < Constraints[i].Upper,
                null,
                $"The range {Constraints[i]} of constraint {i + 1} needs a lower end below its upper end. For an equality, give the narrow range that you would accept.");
        }
    }
}

/// <summary>The settings of a <see cref="LevelSetEstimator"/>.</summary>
public sealed record LevelSetOptions : SequentialOptions
{
    internal override void Validate()
    {
        base.Validate();
        Check.That(Strategy is not (Strategy.Clipped or Strategy.Power), null, $"The strategy {Strategy} is for optimization, not for level sets.");
        Check.That(RangeOfInterest is not Interval range || double.IsFinite(range.Upper - range.Lower), null, $"RangeOfInterest must be bounded for a level set, and {RangeOfInterest} is not.");
    }
}
