using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Sequential;
using ReGP.State;

namespace ReGP.Persistence;

/// <summary>Version 3 of a snapshot: a run as a list of sections. Its settings and data are needed, and what it has learnt is not.</summary>
internal static class TaggedSnapshot
{
    private static readonly Field<IReadOnlyList<Variable>> Variables = Field.Variable.List(Limits.MaxVariables, "variables");
    private static readonly Field<IReadOnlyList<int>> Slots = Field.Int32.List(Limits.MaxObservations, "observations");

    /// <summary>For each variable: the place of its parent, or -1, and the parent's values for which it exists.</summary>
    private static readonly Field<IReadOnlyList<(int Parent, double[] Values)>> Conditions = new Field<(int Parent, double[] Values)>(
        (writer, condition) =>
        {
            writer.Write(condition.Parent);
            Field.Doubles.Write(writer, condition.Values);
        },
        (ref reader) => (reader.Int32(), Field.Doubles.Read(ref reader))).List(Limits.MaxVariables, "conditions");

    public static IEnumerable<Section> SectionsOf(Run run)
    {
        History history = run.History;
        SequentialOptions options = run.Setup.Options with { Capacity = history.Capacity };
        Variable[] variables = run.Setup.Space.Variables.ToArray();
        double[] variances = history.Variances.ToArray();
        IEnumerable<(string Tag, byte[]? Content)> needed =
        [
            ("variables", Variables.ToBytes(variables)),
            ("conditions", variables.Any(each => each.Parent is not null) ? Conditions.ToBytes([.. variables.Select(each => (each.Parent ?? -1, each.ParentValues.ToArray()))]) : null),
            ("level", run.Setup.Goal.Level is double level ? Field.Double.ToBytes(level) : null),
            ("admits", options.Admits is null ? null : Field.Flag.ToBytes(true)),
            .. Setting.All.Select(setting => (setting.Tag, setting.Write(options))),
            ("points", Field.Doubles.ToBytes(history.Told.Points.ToArray())),
            ("outputs", Field.Doubles.ToBytes(history.Outputs.ToArray())),
            ("variances", variances.All(double.IsNaN) ? null : Field.Doubles.ToBytes(variances)),
            ("pending", Field.Doubles.ToBytes(history.Pending.Points.ToArray())),
            ("held", run.Setup.Space.Window.HoldsAny ? Field.Doubles.ToBytes(run.Setup.Space.Window.Held.ToArray()) : null),
            ("last", run.Setup.IsLive || run.Setup.MaxMoves.Length > 0 ? Field.Doubles.ToBytes(run.Last.ToArray()) : null),
            ("forgotten", Field.Int64.ToBytes(history.Forgotten)),
        ];
        IEnumerable<(string Tag, byte[] Content)> learnt =
        [
            ("generator", Field.Int64.ToBytes((long)run.Rng.State)),
            ("slots", Slots.ToBytes([.. Enumerable.Range(0, history.Told.Count).Select(history.SiteOf)])),
            .. run.Workspace.Caches.Select(part => (part.Tag, StateWriter.Capture(part.Cache.Save))),
        ];
        return
        [
            .. needed.Where(part => part.Content is not null).Select(part => new Section(part.Tag, IsNeeded: true, part.Content!)),
            .. learnt.Select(part => new Section(part.Tag, IsNeeded: false, part.Content)),
        ];
    }

    public static Run Read(Sections sections, TimeProvider clock, Func<ReadOnlySpan<double>, bool>? admits)
    {
        double? level = sections.Read("level", Field.Double.OrNone(), absent: null);
        SequentialOptions defaults = level is null ? new OptimizerOptions() : new LevelSetOptions();
        var saved = new SavedRun(
            ReadVariables(sections),
            level,
            Setting.All.Aggregate(defaults, (options, setting) => setting.Read(options, sections)),
            sections.Read("admits", Field.Flag, absent: false),
            sections.Read("points", Field.Doubles, absent: []),
            sections.Read("outputs", Field.Doubles, absent: []),
            sections.Read("pending", Field.Doubles, absent: []),
            sections.Read("slots", Slots, absent: []))
        {
            Variances = sections.Read("variances", Field.Doubles, absent: []),
            Held = sections.Read("held", Field.Doubles, absent: []),
            Last = sections.Read("last", Field.Doubles, absent: []),
        };
        long forgotten = sections.Read("forgotten", Field.Int64, absent: 0);
        sections.RefuseUnknown();

        Run run = saved.Resume(clock, admits);
        run.History.RestoreForgotten(forgotten);
        run.Rng.State = (ulong)sections.Read("generator", Field.Int64, absent: (long)run.Rng.State);
        foreach ((string tag, ICache cache) in run.Workspace.Caches)
        {
            sections.Restore(tag, cache);
        }

        return run;
    }

    private static IReadOnlyList<Variable> ReadVariables(Sections sections)
    {
        IReadOnlyList<Variable> variables = sections.Read("variables", Variables);
        if (!sections.Has("conditions"))
        {
            return variables;
        }

        IReadOnlyList<(int Parent, double[] Values)> conditions = sections.Read("conditions", Conditions);
        Check.That(conditions.Count == variables.Count, null, $"It has {variables.Count} variables, and {conditions.Count} conditions.");
        return [.. variables.Zip(conditions, (variable, condition) => condition.Parent == -1 ? variable : variable.When(condition.Parent, condition.Values))];
    }
}
