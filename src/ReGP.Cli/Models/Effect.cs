using ReGP.Cli.Variables;
using ReGP.Numerics;

namespace ReGP.Cli.Models;

/// <summary>What a model says of one variable: its mean as that variable sweeps its range, with the others as they are in some rows.</summary>
/// <param name="Variable">The variable.</param>
/// <param name="Sweep">Its values.</param>
/// <param name="Curves">For each of those rows, the mean at each of those values.</param>
internal sealed record Effect(NamedVariable Variable, double[] Sweep, double[][] Curves)
{
    private const int Rows = 40, Steps = 24;

    /// <summary>The mean of the curves, known as the partial dependence.</summary>
    public double[] Average => [.. Sweep.Select((_, k) => Curves.Average(curve => curve[k]))];

    /// <summary>The mean variance along a curve. Like Sobol's total index, it counts what the variable does together with others too.</summary>
    public double Importance => Curves.Average(curve => curve.Average() is double mean ? curve.Average(value => (value - mean) * (value - mean)) : 0);

    /// <summary>Those of all the variables that vary, the most important first.</summary>
    public static Effect[] Of(TableFit fit)
    {
        var rng = new Rng(seed: 0);
        double[][] rows = [.. fit.Points.OrderBy(_ => rng.Uniform()).Take(Rows)];
        Effect Along(NamedVariable variable, int j)
        {
            double[] sweep = SweepOf(variable, [.. fit.Points.Select(point => point[j]).Distinct().Order()]);
            double[][] points = [.. rows.SelectMany(row => sweep.Select(value => (double[])[.. row[..j], value, .. row[(j + 1)..]]))];
            return new Effect(variable, sweep, [.. fit.Mean(points).Chunk(sweep.Length)]);
        }

        return [.. fit.Inputs.Variables.Select(Along).Where(effect => effect.Sweep.Length > 1).OrderByDescending(effect => effect.Importance)];
    }

    private static double[] SweepOf(NamedVariable variable, double[] seen)
    {
        if (variable.IsCategory || seen.Length == 1)
        {
            return seen;
        }

        var scale = Space.Scale.Of(new Variable(seen[0], seen[^1], variable.Variable.IsLogScaled ? VariableKind.Log : VariableKind.Continuous));
        return [.. Enumerable.Range(0, Steps + 1).Select(k => scale.FromUnit((double)k / Steps))];
    }
}
