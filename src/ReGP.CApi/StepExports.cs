using System.Runtime.InteropServices;
using ReGP.Numerics;
using static ReGP.CApi.Buffers;

namespace ReGP.CApi;

/// <summary>The calls that a loop makes on a design. None allocates, even if it is refused.</summary>
internal static unsafe class StepExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_design_set_limits")]
    public static Status SetLimits(nint design, double seconds, int evaluations)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            var limits = new AskLimits
            {
                Time = seconds < 1e9 ? TimeSpan.FromSeconds(Math.Max(seconds, -1)) : null,
                Evaluations = evaluations == 0 ? null : evaluations,
            };
            limits.Validate();
            handle.Limits = limits;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_design_ask")]
    public static Status Ask(nint design, double* point, long dimension, int* outcome)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            handle.LastStep = handle.Design.Ask(Of(point, dimension), handle.Limits);
            Optional(outcome, (int)handle.LastStep.Outcome);
            Check.State(outcome != null || handle.LastStep.Outcome != StepOutcome.Exhausted, $"Every point of the space is told or pending.");
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_design_tell")]
    public static Status Tell(nint design, double* point, long dimension, double value) => Record(design, point, dimension, &value, 1);

    [UnmanagedCallersOnly(EntryPoint = "managed_design_tell_outputs")]
    public static Status TellOutputs(nint design, double* point, long dimension, double* outputs, long count) => Record(design, point, dimension, outputs, count);

    [UnmanagedCallersOnly(EntryPoint = "managed_design_tell_noisy")]
    public static Status TellNoisy(nint design, double* point, long dimension, double* outputs, double* variances, long count)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            handle.Design.Tell(Of(point, dimension), Of(outputs, OutputCount(count)), Of(variances, count));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_design_hold")]
    public static Status Hold(nint design, long variable, double value)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            handle.Design.Hold(int.CreateSaturating(variable), value);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_design_find_candidate")]
    public static Status FindCandidate(nint design, double* point, long dimension, long* row)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            Out(row) = handle.Candidates.IndexOf(Of(point, dimension));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_design_add_pending")]
    public static Status AddPending(nint design, double* point, long dimension)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            handle.Design.AddPending(Of(point, dimension));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_design_abandon")]
    public static Status Abandon(nint design, double* point, long dimension)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            handle.Design.Abandon(Of(point, dimension));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_design_withdraw")]
    public static Status Withdraw(nint design, long index)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            handle.Design.Withdraw(int.CreateSaturating(index));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_design_predict")]
    public static Status Predict(nint design, double* points, long count, long dimension, double* mean, double* sd)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            handle.Design.Predict(Points(points, count, dimension, handle.Design.Variables.Length), Of(mean, count), Of(sd, count));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_design_is_only_bound")]
    public static Status IsOnlyBound(nint design, double mean, int* isOnlyBound)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            Out(isOnlyBound) = handle.Design.IsOnlyBound(mean) ? 1 : 0;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_level_set_probability")]
    public static Status Probability(nint design, double* points, long count, long dimension, double* probability)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            handle.LevelSet.Probability(Points(points, count, dimension, handle.Design.Variables.Length), Of(probability, count));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_optimizer_best")]
    public static Status Best(nint design, double* point, long dimension, double* value)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            ref double result = ref Out(value);
            Check.State(handle.Optimizer.TryGetBest(Of(point, dimension), out double best), $"No evaluation has succeeded and is feasible.");
            result = best;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_optimizer_has_reached")]
    public static Status HasReached(nint design, double target, int* hasReached)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            Out(hasReached) = handle.Optimizer.HasReached(target) ? 1 : 0;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_optimizer_has_converged")]
    public static Status HasConverged(nint design, double tolerance, int* hasConverged)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            Out(hasConverged) = handle.Optimizer.HasConverged(tolerance) ? 1 : 0;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_design_get")]
    public static Status Get(nint design, int field, double* values, long capacity, long* length)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            if ((DesignField)field == DesignField.Front)
            {
                CopyPlaces(handle.Optimizer.Front, values, capacity, length);
            }
            else if ((DesignField)field == DesignField.FrontValues)
            {
                CopyFrontValues(handle.Optimizer, values, capacity, length);
            }
            else
            {
                Copy(Fields.Of(handle, (DesignField)field, stackalloc double[Limits.MaxVariables]), values, capacity, length);
            }

            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }

    private static Status Record(nint design, double* point, long dimension, double* outputs, long count)
    {
        try
        {
            using DesignHandle.Lease lease = DesignHandle.Use(design, out DesignHandle handle);
            handle.Design.Tell(Of(point, dimension), Of(outputs, count));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(design, error);
        }
    }
}
