using System.Collections.Concurrent;

namespace ReGP.Problems.Plants;

/// <summary>A plant's least true cost within its limits, for each condition: noiseless searches at a few, and a parabola through the nearest three.</summary>
internal sealed class LeastCosts
{
    private const int Nodes = 9, EvaluationsPerSetting = 30;

    private static readonly ConcurrentDictionary<(object, Interval), LeastCosts> Known = new();

    private readonly Plant _plant;
    private readonly Lazy<double>[] _costs;

    private LeastCosts(Plant plant)
    {
        _plant = plant;
        _costs = [.. Enumerable.Range(0, Nodes).Select(node => new Lazy<double>(() => Search(double.Lerp(plant.Conditions.Lower, plant.Conditions.Upper, node / (Nodes - 1.0)))))];
    }

    public static LeastCosts Of(Plant plant) => Known.GetOrAdd((plant.Outputs, plant.Conditions), _ => new LeastCosts(plant));

    public double At(double condition)
    {
        (double lower, double upper) = _plant.Conditions;
        if (lower == upper)
        {
            return _costs[0].Value;
        }

        double place = (Nodes - 1) * (condition - lower) / (upper - lower);
        int middle = Math.Clamp((int)Math.Round(place), 1, Nodes - 2);
        (double before, double at, double after, double t) = (_costs[middle - 1].Value, _costs[middle].Value, _costs[middle + 1].Value, place - middle);
        return at + (t * (after - before) / 2) + (t * t * (after - (2 * at) + before) / 2);
    }

    private double Search(double condition)
    {
        var optimizer = new Optimizer(_plant.Settings, new() { Constraints = _plant.Limits });
        optimizer.Tell(_plant.Start, _plant.Outputs(_plant.Start, condition));
        return optimizer.Run((x, outputs) => _plant.Outputs(x.ToArray(), condition).CopyTo(outputs), EvaluationsPerSetting * (_plant.Settings.Length + 1)).BestValue;
    }
}
