using ReGP.Cli.Variables;
using ReGP.Numerics;

namespace ReGP.Cli.Models;

/// <summary>What a model says of one variable: its mean as that variable sweeps its range, with the others as they are in some rows.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Place">Its place in a point.</param>
/// <param name="Sweep">Its values.</param>
/// <param name="Curves">For each of those rows, the mean at each of those values.</param>
internal sealed record Effect(NamedVariable Variable, int Place, double[] Sweep, double[][] Curves)
{
    private const int Rows = 40, Steps = 24;

    /// <summary>The share of the rows in which the variable exists. The curves are of those rows.</summary>
    public double Presence { get; init; } = 1;

    /// <summary>The mean of the curves, known as the partial dependence.</summary>
    public double[] Average => [.. Sweep.Select((_, k) => Curves.Average(curve => curve[k]))];

    /// <summary>The mean variance along a curve. Like Sobol's total index, it counts what the variable does together with others too.</summary>
    public double Importance => Presence * Curves.Average(curve => curve.Average() is double mean ? curve.Average(value => (value - mean) * (value - mean)) : 0);

    /// <summary>Those of all the variables that vary, the most important first.</summary>
    public static Effect[] Of(TableFit fit)
    {
        var rng = new Rng(seed: 0);
        double[][] shuffled = [.. fit.Points.OrderBy(_ => rng.Uniform())];
        Effect? Along(NamedVariable variable, int j)
        {
            double[][] present = [.. shuffled.Where(point => !double.IsNaN(point[j]))];
            double[] seen = [.. present.Select(point => point[j]).Distinct().Order()];
            if (seen.Length < 2)
            {
                return null;
            }

            double[] sweep = SweepOf(variable, seen);
            int[][] absent = [.. sweep.Select(value => variable.IsCategory ? AbsentUnder(fit.Points, j, value) : [])];
            double[][] points = [.. present.Take(Rows).SelectMany(row => sweep.Select((value, k) => Moved(row, j, value, absent[k])))];
            return new Effect(variable, j, sweep, [.. fit.Mean(points).Chunk(sweep.Length)]) { Presence = (double)present.Length / shuffled.Length };
        }

        return [.. fit.Inputs.Variables.Select(Along).OfType<Effect>().OrderByDescending(effect => effect.Importance)];
    }

    /// <summary>The variables that exist in no row with some choice.</summary>
    private static int[] AbsentUnder(double[][] points, int category, double choice)
    {
        double[][] rows = [.. points.Where(point => point[category] == choice)];
        return [.. Enumerable.Range(0, rows[0].Length).Where(j => rows.All(row => double.IsNaN(row[j])))];
    }

    /// <summary>A row with one value changed, and without the variables that this takes away.</summary>
    private static double[] Moved(double[] row, int place, double value, int[] absent) =>
        [.. row.Select((old, j) => j == place ? value : absent.Contains(j) ? double.NaN : old)];

    private static double[] SweepOf(NamedVariable variable, double[] seen)
    {
        if (variable.IsCategory)
        {
            return seen;
        }

        var scale = Space.Scale.Of(new Variable(seen[0], seen[^1], variable.Variable.IsLogScaled ? VariableKind.Log : VariableKind.Continuous));
        IEnumerable<double> sweep = Enumerable.Range(0, Steps + 1).Select(k => scale.FromUnit((double)k / Steps));
        return [.. variable.Variable.IsWhole ? sweep.Select(value => Math.Round(value)).Distinct() : sweep];
    }
}
