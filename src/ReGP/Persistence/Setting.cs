using ReGP.Numerics;

namespace ReGP.Persistence;

/// <summary>An option as a section of a snapshot. It is left out while it has its default, so a default that changes needs a new tag.</summary>
/// <param name="Tag">The section's name.</param>
/// <param name="Write">Its content under some options. Null if it is left out.</param>
/// <param name="Read">Some options, with this one as the sections have it.</param>
internal sealed record Setting(string Tag, Func<SequentialOptions, byte[]?> Write, Func<SequentialOptions, Sections, SequentialOptions> Read)
{
    private static readonly OptimizerOptions Defaults = new();

    /// <summary>A new option is one more line here.</summary>
    public static IReadOnlyList<Setting> All { get; } =
    [
        Shared("nu", Field.Double.OrNone(), o => o.Nu, (o, value) => o with { Nu = value }),
        Shared("noise-variance", Field.Double.OrNone(), o => o.NoiseVariance, (o, value) => o with { NoiseVariance = value }),
        Shared("range-of-interest", Field.Range.OrNone(), o => o.RangeOfInterest, (o, value) => o with { RangeOfInterest = value }),
        Shared("quantile", Field.Double, o => o.Quantile, (o, value) => o with { Quantile = value }),
        Shared("candidates", Field.Int32, o => o.Candidates, (o, value) => o with { Candidates = value }),
        Shared("range-search", Field.Choice<RangeSearch>(), o => o.Search, (o, value) => o with { Search = value }),
        Shared("backend", Field.Choice<Backend>(), o => o.Backend, (o, value) => o with { Backend = value }),
        Shared("qp-solver", Field.Choice<QpSolver>(), o => o.QpSolver, (o, value) => o with { QpSolver = value }),
        Shared("strategy", Field.Choice<Strategy>(), o => o.Strategy, (o, value) => o with { Strategy = value }),
        Shared("seed", Field.Int64, o => o.Seed, (o, value) => o with { Seed = value }),
        Shared("initial-points", Field.Int32.OrNone(), o => o.InitialPoints, (o, value) => o with { InitialPoints = value }),
        Shared("capacity", Field.Int32, o => o.Capacity, (o, value) => o with { Capacity = value }),
        Shared("forgetting", Field.Choice<Forgetting>(), o => o.Forgetting, (o, value) => o with { Forgetting = value }),
        Shared("data-bounds", Field.Range.List(Limits.MaxVariables, "data bounds"), o => o.DataBounds, (o, value) => o with { DataBounds = value }),
        Shared("linear-constraints", Field.LinearConstraint.List(Limits.MaxLinearConstraints, "linear constraints"), o => o.LinearConstraints, (o, value) => o with { LinearConstraints = value }),
        Shared("max-moves", Field.Double.List(Limits.MaxVariables, "largest moves"), o => o.MaxMoves, (o, value) => o with { MaxMoves = value }),
        Shared("candidate-list", Field.CandidateList, o => o.CandidateList, (o, value) => o with { CandidateList = value }),
        OfOptimizer("maximize", Field.Flag, o => o.Maximize, (o, value) => o with { Maximize = value }),
        OfOptimizer("objectives", Field.Choice<Direction>().List(Limits.MaxObjectives, "objectives"), o => o.Objectives, (o, value) => o with { Objectives = value }),
        OfOptimizer("constraints", Field.Range.List(Limits.MaxOutputs, "constraints"), o => o.Constraints, (o, value) => o with { Constraints = value }),
        OfOptimizer("budget", Field.Int32.OrNone(), o => o.Budget, (o, value) => o with { Budget = value }),
        OfOptimizer("tolerance", Field.Double.OrNone(), o => o.Tolerance, (o, value) => o with { Tolerance = value }),
        OfOptimizer("live", Field.Flag, o => o.Live, (o, value) => o with { Live = value }),
        OfOptimizer("risk", Field.Double, o => o.Risk, (o, value) => o with { Risk = value }),
        OfOptimizer("criterion", Field.Choice<Criterion>(), o => o.Criterion, (o, value) => o with { Criterion = value }),
        OfOptimizer("ucb-quantile", Field.Double, o => o.UcbQuantile, (o, value) => o with { UcbQuantile = value }),
    ];

    private static Setting Shared<T>(string tag, Field<T> field, Func<SequentialOptions, T> get, Func<SequentialOptions, T, SequentialOptions> set) => new(
        tag,
        options => field.ToBytes(get(options)) is var content && content.AsSpan().SequenceEqual(field.ToBytes(get(Defaults))) ? null : content,
        (options, sections) => sections.Has(tag) ? set(options, sections.Read(tag, field)) : options);

    private static Setting OfOptimizer<T>(string tag, Field<T> field, Func<OptimizerOptions, T> get, Func<OptimizerOptions, T, OptimizerOptions> set) => Shared(
        tag,
        field,
        options => get(options as OptimizerOptions ?? Defaults),
        (options, value) =>
        {
            Check.That(options is OptimizerOptions, null, $"It has a level, and also the section '{tag}' of an optimizer.");
            return set((OptimizerOptions)options, value);
        });
}
