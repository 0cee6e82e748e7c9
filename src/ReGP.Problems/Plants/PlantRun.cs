using ReGP.Numerics;

namespace ReGP.Problems.Plants;

/// <summary>One step on a plant.</summary>
/// <param name="Settings">What was set.</param>
/// <param name="Measured">The outputs, with their noise.</param>
/// <param name="LeastCost">The least true cost within the limits, under that condition.</param>
/// <param name="Loss">The distance of the true cost from that, over the start's. A trip counts as the start does.</param>
/// <param name="Breaks">See <see cref="Plant.Breaks"/>.</param>
internal sealed record PlantStep(double[] Settings, double[] Measured, double LeastCost, double Loss, bool Breaks);

/// <summary>A plant as it runs: it measures the settings that it is given, step by step, and keeps the score.</summary>
internal sealed class PlantRun(Plant plant, long seed)
{
    private readonly Rng _noise = new((ulong)seed, stream: 100);
    private readonly LeastCosts _least = LeastCosts.Of(plant);

    public Plant Plant => plant;

    public List<PlantStep> Steps { get; } = [];

    /// <summary>That of the next step.</summary>
    public double Condition => plant.Condition(Steps.Count, seed);

    public bool IsOver => Steps.Count >= plant.Steps;

    public double MeanLoss => Steps.Average(step => step.Loss);

    /// <summary>The mean loss of the second half.</summary>
    public double LateLoss => Steps.Skip(Steps.Count / 2).Average(step => step.Loss);

    /// <summary>The share of the steps that break a limit.</summary>
    public double BreakShare => Steps.Average(step => step.Breaks ? 1 : 0);

    /// <summary>Runs a live optimizer from the start, which is the first step.</summary>
    /// <param name="plant">The plant.</param>
    /// <param name="options">Its settings. The seed is that of the noise too.</param>
    /// <param name="limits">Those of each step.</param>
    /// <param name="onStep">Sees what each ask did.</param>
    public static PlantRun Live(Plant plant, OptimizerOptions options, AskLimits limits = default, Action<StepSummary>? onStep = null)
    {
        var run = new PlantRun(plant, options.Seed);
        int d = plant.Settings.Length;
        Variable[] variables = plant.IsConditionKnown ? [.. plant.Settings, new(plant.Conditions.Lower, plant.Conditions.Upper)] : plant.Settings;
        var optimizer = new Optimizer(variables, options with { Live = true, Constraints = plant.Limits });
        double[] point = plant.IsConditionKnown ? [.. plant.Start, run.Condition] : [.. plant.Start];
        optimizer.Tell(point, run.Measure(point[..d]));
        while (!run.IsOver)
        {
            if (plant.IsConditionKnown)
            {
                optimizer.Hold(d, run.Condition);
            }

            StepSummary step = optimizer.Ask(point, limits);
            optimizer.Tell(point, run.Measure(point[..d]));
            onStep?.Invoke(step);
        }

        return run;
    }

    public double[] Measure(double[] settings)
    {
        double[] outputs = plant.Outputs(settings, Condition);
        double least = _least.At(Condition);
        double loss = Math.Abs(outputs[0] - least) / (plant.Outputs(plant.Start, Condition)[0] - least);
        double[] measured = [.. outputs.Zip(plant.NoiseSds, (output, sd) => output + (sd * _noise.Gaussian()))];
        Steps.Add(new PlantStep(settings, measured, least, double.IsNaN(loss) ? 1 : loss, plant.Breaks(outputs)));
        return measured;
    }
}
