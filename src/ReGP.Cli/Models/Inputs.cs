using ReGP.Cli.Variables;
using ReGP.Numerics;

namespace ReGP.Cli.Models;

/// <summary>
/// A table's inputs, and the coordinates in which a model sees them. A category has one for each choice, which is 1 if it is chosen and
/// 0 if not, so that its choices have no order. A log-scaled variable has its logarithm. A variable that is absent, as NaN, has none of
/// its choices, or the middle of its range.
/// </summary>
internal sealed class Inputs
{
    public Inputs(IReadOnlyList<NamedVariable> variables)
    {
        Variables = variables;
        CoordinateNames = [.. variables.SelectMany(NamesOf)];
        Check.That(
            CoordinateNames.Count <= Limits.MaxVariables, null, $"With each choice of a category as one, there are {CoordinateNames.Count} variables, and the limit is {Limits.MaxVariables}.");
    }

    public IReadOnlyList<NamedVariable> Variables { get; }

    public IReadOnlyList<string> CoordinateNames { get; }

    public string[] Names => [.. Variables.Select(variable => variable.Name)];

    /// <summary>Whether the coordinates are the inputs themselves.</summary>
    public bool ArePlain => !Variables.Any(variable => variable.IsCategory || variable.Variable.IsLogScaled);

    /// <summary>The coordinates of some points, one after another.</summary>
    public double[] Encode(IEnumerable<double[]> points) => [.. points.SelectMany(point => Variables.SelectMany((variable, j) => Encode(variable, point[j])))];

    private static IEnumerable<double> Encode(NamedVariable variable, double value)
    {
        if (variable.IsCategory)
        {
            return variable.Labels.Select((_, choice) => choice == value ? 1.0 : 0);
        }

        double Coordinate(double number) => variable.Variable.IsLogScaled ? Math.Log(number) : number;

        return [double.IsNaN(value) ? double.Lerp(Coordinate(variable.Variable.Lower), Coordinate(variable.Variable.Upper), 0.5) : Coordinate(value)];
    }

    private static IEnumerable<string> NamesOf(NamedVariable variable)
    {
        if (variable.IsCategory)
        {
            return variable.Labels.Select(label => $"{variable.Name}={label}");
        }

        return [variable.Variable.IsLogScaled ? $"log({variable.Name})" : variable.Name];
    }
}
