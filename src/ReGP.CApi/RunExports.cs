using System.Runtime.InteropServices;
using ReGP.Numerics;
using static ReGP.CApi.Buffers;

namespace ReGP.CApi;

/// <summary>The calls that call back.</summary>
internal static unsafe class RunExports
{
    [UnmanagedCallersOnly(EntryPoint = "managed_optimizer_run")]
    public static Status Run(nint design, nint objective, nint progress, void* user, int budget, double target, StopReason* stopReason) =>
        DesignExports.Use(design, handle => Optional(stopReason, RunWith(handle, objective, progress, user, budget, target)));

    [UnmanagedCallersOnly(EntryPoint = "managed_minimize")]
    public static Status Minimize(
        nint options, double* lower, double* upper, int* kinds, long dimension,
        nint objective, nint progress, void* user, int budget, double target,
        double* bestPoint, double* bestValue, StopReason* stopReason) => Boundary.Guard(options, () =>
    {
        Span<double> point = Of(bestPoint, dimension, name: "best_point");
        ref double value = ref Out(bestValue, "best_value");
        OptionsHandle settings = OptionsHandle.OrDefault(options).Copy();
        settings.Optimizer = settings.Optimizer.Planning(budget);
        Check.That(settings.Optimizer.Directions.Count == 1, null, $"regp_minimize needs a single objective: use regp_optimizer_run, and read the front.");
        var handle = new DesignHandle(settings.NewOptimizer(Variables(settings, lower, upper, kinds, dimension)));
        Optional(stopReason, RunWith(handle, objective, progress, user, budget, target));
        _ = handle.Optimizer.TryGetBest(point, out value);
        handle.Design.ReleaseMemory();
    });

    private static StopReason RunWith(DesignHandle handle, nint objective, nint progress, void* user, int budget, double target)
    {
        Check.That(objective != 0, null, $"objective is null.");
        using var cancellation = new CancellationTokenSource();

        void Evaluate(ReadOnlySpan<double> point, Span<double> outputs)
        {
            fixed (double* x = point, values = outputs)
            {
                if (Host.Evaluate(objective, x, point.Length, values, user) != 0)
                {
                    throw new OperationCanceledException();
                }
            }
        }

        void Report(OptimizationProgress evaluation)
        {
            handle.LastStep = evaluation.Step;
            if (progress != 0 && Host.Report(progress, evaluation.Count, evaluation.Value, evaluation.BestValue, user) != 0)
            {
                cancellation.Cancel();
            }
        }

        try
        {
            return handle.Optimizer.Run(Evaluate, budget, OrNull(target), handle.Limits, Report, cancellation.Token).StopReason;
        }
        catch (OperationCanceledException)
        {
            return StopReason.Cancelled;
        }
    }
}
