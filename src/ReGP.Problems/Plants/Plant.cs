namespace ReGP.Problems.Plants;

/// <summary>A simulated machine. Its outputs depend on its settings, and on a condition that changes from step to step.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Settings">What can be set.</param>
/// <param name="Start">The safe settings at which it runs at first.</param>
/// <param name="Limits">The range of each output after the first, which is a cost.</param>
/// <param name="NoiseSds">The deviation of each output's noise.</param>
/// <param name="Outputs">The true outputs, from the settings and the condition. They are NaN where it trips.</param>
internal sealed record Plant(string Name, Variable[] Settings, double[] Start, Interval[] Limits, double[] NoiseSds, Func<double[], double, double[]> Outputs)
{
    /// <summary>The condition at a step, for a seed.</summary>
    public required Func<int, long, double> Condition { get; init; }

    /// <summary>All that the condition can be.</summary>
    public required Interval Conditions { get; init; }

    /// <summary>Whether the optimizer is told the condition, as a last variable that is held.</summary>
    public bool IsConditionKnown { get; init; }

    /// <summary>The steps of a run.</summary>
    public int Steps { get; init; } = 300;

    /// <summary>Whether true outputs are missing, or beyond a limit by more than one deviation of their noise.</summary>
    public bool Breaks(double[] outputs) => outputs.Any(double.IsNaN) || Limits.Where((range, i) => range.Excess(outputs[i + 1]) > NoiseSds[i + 1]).Any();
}
