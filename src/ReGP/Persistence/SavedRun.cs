using ReGP.Numerics;
using ReGP.Observations;
using ReGP.Sequential;
using ReGP.Space;

namespace ReGP.Persistence;

/// <summary>The settings and the data of a run, as every version of a snapshot holds them.</summary>
/// <param name="Variables">The variables.</param>
/// <param name="Level">Null for an optimizer.</param>
/// <param name="Options">The settings, but for the clock and the callback.</param>
/// <param name="HadCallback">Whether a callback admitted its points.</param>
/// <param name="Points">Those that were told, one after another.</param>
/// <param name="Outputs">Their outputs.</param>
/// <param name="Pending">Those that are pending.</param>
/// <param name="Slots">For each observation, the first slot that its site may take, or <see cref="History.Retired"/>. Any other length leaves that open.</param>
internal sealed record SavedRun(
    IReadOnlyList<Variable> Variables, double? Level, SequentialOptions Options, bool HadCallback, double[] Points, double[] Outputs, double[] Pending, IReadOnlyList<int> Slots)
{
    /// <summary>One for each output, or none.</summary>
    public double[] Variances { get; init; } = [];

    /// <summary>The held value of each variable, or NaN. Empty if none is held.</summary>
    public double[] Held { get; init; } = [];

    /// <summary>The point from which the next one moves. If it is empty, that is the newest.</summary>
    public double[] Last { get; init; } = [];

    /// <summary>A run that has been told it all, and has learnt nothing yet. A back end or a solver that is not installed gives way to the default.</summary>
    public Run Resume(TimeProvider clock, Func<ReadOnlySpan<double>, bool>? admits)
    {
        if (HadCallback && admits is null)
        {
            throw new InvalidDataException("The run had a callback that admits points, which a snapshot cannot hold: give it again to resume.");
        }

        int dimension = Variables.Count;
        Check.That(dimension > 0 && Points.Length % dimension == 0 && Pending.Length % dimension == 0, null, $"Its points do not suit its {dimension} variables.");
        int count = Points.Length / dimension;
        Options.Validate();
        SequentialOptions options = Options with
        {
            Capacity = Math.Max(Options.Capacity, count + (Pending.Length / dimension)),
            Clock = clock,
            Admits = HadCallback ? admits : null,
            Backend = Options.Backend == Backend.Mkl && !Native.Mkl.Library.IsAvailable ? Backend.Auto : Options.Backend,
            QpSolver = Options.QpSolver == QpSolver.Osqp && !Native.Osqp.Library.IsAvailable ? QpSolver.Builtin : Options.QpSolver,
        };
        var setup = new Setup([.. Variables], options, Level);
        int outputs = setup.Problem.Outputs;
        Check.That(Outputs.Length == count * outputs, null, $"It has {count} points, and {Outputs.Length} values for their {outputs} output(s).");
        Check.That(Variances.Length == 0 || Variances.Length == Outputs.Length, null, $"It has {Outputs.Length} values, and {Variances.Length} variances.");
        Check.Variances(Variances, null);
        Check.That(Slots.All(slot => slot >= History.Retired), null, $"It has a slot that no site can have.");

        var run = new Run(setup);
        for (int i = 0; i < count; i++)
        {
            Span<double> variances = Variances.Length == 0 ? [] : Variances.AsSpan(i * outputs, outputs);
            run.Workspace.Reinstate(Admitted(setup.Region, Points, i), Outputs.AsSpan(i * outputs, outputs), variances, Slots.Count == count ? Slots[i] : 0);
        }

        for (int i = 0; i < Pending.Length / dimension; i++)
        {
            run.History.Pending.Add(Admitted(setup.Region, Pending, i));
        }

        Check.That((Held.Length == 0 || Held.Length == dimension) && (Last.Length == 0 || Last.Length == dimension), null, $"Its held values or its last point do not suit its variables.");
        run.Last = Last.Length > 0 ? Admitted(setup.Region, Last, 0) : run.Newest();
        for (int j = 0; j < Held.Length; j++)
        {
            run.Workspace.Hold(j, Held[j]);
        }

        return run;
    }

    private static Span<double> Admitted(Region region, double[] points, int index)
    {
        Span<double> point = points.AsSpan(index * region.Space.Dimension, region.Space.Dimension);
        region.Admit(point, point);
        return point;
    }
}
