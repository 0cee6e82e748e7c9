using ReGP.Numerics;

namespace ReGP.Problems;

/// <summary>
/// The spatial quantiles of a problem: for a value, the share of the box on which the function is no greater. They are
/// estimated by subset simulation, in which each level keeps the best part of a population and lets it spread out again.
/// </summary>
internal sealed class SpatialScale
{
    private const int Population = 3000, Survivors = Population / 4, Moves = 8;

    private readonly List<double> _values = [], _logShares = [];

    /// <summary>Descends until the floor is reached, the share is below 1e-40, or rounding leaves no lower value.</summary>
    public SpatialScale(Problem problem, double floor, long seed = 0)
    {
        var rng = new Rng((ulong)seed);
        (double[] X, double Value)[] population = [.. Enumerable.Range(0, Population).Select(_ =>
        {
            var x = new double[problem.Variables.Length];
            rng.Fill(x);
            return (x, problem.Function(problem.FromUnit(x)));
        })];

        for (double logShare = 0; logShare > -40; logShare += Math.Log10((double)Survivors / Population))
        {
            Array.Sort(population, (a, b) => a.Value.CompareTo(b.Value));
            foreach (int rank in (int[])[Population * 9 / 10, Population / 2, Survivors])
            {
                if (_values.Count == 0 || population[rank].Value < _values[^1])
                {
                    _values.Add(population[rank].Value);
                    _logShares.Add(logShare + Math.Log10((double)rank / Population));
                }
            }

            (double[] X, double Value)[] survivors = population[..Survivors];
            double threshold = population[Survivors].Value;
            if (threshold <= floor || threshold - survivors[0].Value <= 1e-14 * Math.Abs(threshold))
            {
                break;
            }

            population = [.. Enumerable.Range(0, Population).Select(i => Walk(problem, survivors[i % Survivors], survivors, threshold, rng))];
        }
    }

    /// <summary>log10 of the share of the box at or below a value, held at the ends of the range that was simulated.</summary>
    public double LogShare(double value)
    {
        int next = _values.FindIndex(quantile => quantile <= value);
        return next <= 0 ? _logShares[next < 0 ? ^1 : 0]
            : double.Lerp(_logShares[next], _logShares[next - 1], (value - _values[next]) / (_values[next - 1] - _values[next]));
    }

    /// <summary>Metropolis moves along differences of survivors, which keep a point uniform on the set below the threshold.</summary>
    private static (double[] X, double Value) Walk(Problem problem, (double[] X, double Value) point, (double[] X, double Value)[] survivors, double threshold, Rng rng)
    {
        for (int move = 0; move < Moves; move++)
        {
            double[] from = survivors[rng.Below(Survivors)].X, to = survivors[rng.Below(Survivors)].X;
            int only = rng.Uniform() < 0.4 ? rng.Below(from.Length) : -1;
            double stride = Math.Min(1, Math.Exp(rng.Uniform(-3, 0.5)));
            double[] x = [.. point.X.Select((coordinate, j) => only < 0 || j == only ? coordinate + (stride * (to[j] - from[j])) : coordinate)];
            if (x.All(coordinate => coordinate is >= 0 and <= 1) && problem.Function(problem.FromUnit(x)) is double value && value <= threshold)
            {
                point = (x, value);
            }
        }

        return point;
    }
}
