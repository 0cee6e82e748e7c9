using ReGP.LinearAlgebra;
using ReGP.Modeling;
using ReGP.Numerics;

namespace ReGP.Sequential;

/// <summary>The ask/tell loop, on arguments that are already checked. Its properties are the whole state of a run.</summary>
internal sealed class Run
{
    private readonly Engine _engine;
    private readonly WorkBudget _budget;

    public Run(Setup setup)
    {
        Setup = setup;
        _engine = new Engine(setup.Options.Backend, setup.Options.VectorBits);
        _budget = new WorkBudget(setup.Options.Clock, setup.Space.FreeDimension);
        Rng = new Rng((ulong)setup.Options.Seed);
        Filler = new SpaceFiller(setup);
        Workspace = new Workspace(setup, _engine, _budget, setup.Options.Capacity);
    }

    public Setup Setup { get; }

    public Rng Rng { get; }

    public SpaceFiller Filler { get; }

    public Workspace Workspace { get; private set; }

    public History History => Workspace.History;

    private int Size => History.Count + History.PendingCount;

    public StepSummary Ask(AskLimits limits, Span<double> point)
    {
        _budget.Start(limits.Time, limits.Evaluations);
        MakeRoom();
        Span<double> unit = stackalloc double[Setup.Space.FreeDimension];
        var step = new StepSummary
        {
            Outcome = StepOutcome.SpaceFilling,
            Unrelaxed = Interval.Everything,
            ConflictingReplicates = History.Sites.Conflicts,
            Backend = _engine.BackendFor(History.Sites.Count),
            VectorBits = _engine.VectorBits,
        };
        if (Size >= Setup.InitialPoints)
        {
            step = Workspace.Suggest(Rng, step, unit);
        }

        if (step.Outcome != StepOutcome.Model && !Filler.Next(History, Rng, unit))
        {
            return step with { Outcome = StepOutcome.Exhausted };
        }

        Setup.Space.FromUnit(unit, point);
        History.AddPending(point);
        return step;
    }

    public void Tell(ReadOnlySpan<double> point, double value)
    {
        if (!History.RemovePending(point))
        {
            MakeRoom();
        }

        History.Add(point, value);
    }

    /// <summary>Moves to a larger workspace. If that cannot be allocated, the run is as it was.</summary>
    public void EnsureCapacity(int capacity)
    {
        if (capacity > History.Capacity)
        {
            var larger = new Workspace(Setup, _engine, _budget, capacity);
            larger.History.AddAll(History.Points, History.Values, History.Pending);
            larger.Memory.CopyFrom(Workspace.Memory);
            Workspace = larger;
        }
    }

    private void MakeRoom()
    {
        if (Size == Limits.MaxObservations)
        {
            throw new InvalidOperationException($"The run holds {Size} observations and pending points, which is the limit.");
        }

        if (Size == History.Capacity)
        {
            EnsureCapacity(Math.Min(Size + Math.Max(16, Size / 2), Limits.MaxObservations));
        }
    }
}
