namespace ReGP;

/// <summary>Why a run of an <see cref="Optimizer"/> stopped.</summary>
public enum StopReason
{
    /// <summary>It made all the evaluations allowed.</summary>
    Budget = 0,

    /// <summary>The best value reached the target.</summary>
    Target = 1,

    /// <summary>It was cancelled.</summary>
    Cancelled = 2,

    /// <summary>No point of the space was left.</summary>
    Exhausted = 3,

    /// <summary>It had converged to the <see cref="OptimizerOptions.Tolerance"/>.</summary>
    Converged = 4,
}

/// <summary>The end of a run of an <see cref="Optimizer"/>.</summary>
public sealed class OptimizationResult
{
    internal OptimizationResult(double[] bestPoint, double bestValue, double standardError, int evaluations, StopReason stopReason) =>
        (BestPoint, BestValue, StandardError, Evaluations, StopReason) = (bestPoint, bestValue, standardError, evaluations, stopReason);

    /// <summary>The point of <see cref="Optimizer.TryGetBest(Span{double}, out double)"/>, or empty if there is none.</summary>
    public IReadOnlyList<double> BestPoint { get; }

    /// <summary>Its value, or NaN if there is none.</summary>
    public double BestValue { get; }

    /// <summary>That of the value, which is an estimate if there is noise. Zero without noise.</summary>
    public double StandardError { get; }

    /// <summary>The evaluations that this call made.</summary>
    public int Evaluations { get; }

    /// <summary>Why it stopped.</summary>
    public StopReason StopReason { get; }
}

/// <summary>One evaluation in a run of an <see cref="Optimizer"/>.</summary>
public readonly ref struct OptimizationProgress
{
    internal OptimizationProgress(int count, ReadOnlySpan<double> point, double value, double bestValue, TimeSpan stepTime, StepSummary step)
    {
        Point = point;
        (Count, Value, BestValue, StepTime, Step) = (count, value, bestValue, stepTime, step);
    }

    /// <summary>The observations so far, this one included.</summary>
    public int Count { get; }

    /// <summary>The point evaluated.</summary>
    public ReadOnlySpan<double> Point { get; }

    /// <summary>Its value, or its first output.</summary>
    public double Value { get; }

    /// <summary>The best feasible value observed. NaN if there is none, or there are several objectives.</summary>
    public double BestValue { get; }

    /// <summary>The library's time for this step: the ask and the tell.</summary>
    public TimeSpan StepTime { get; }

    /// <summary>What the ask did.</summary>
    public StepSummary Step { get; }
}
