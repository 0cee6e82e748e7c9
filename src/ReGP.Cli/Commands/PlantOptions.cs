using System.CommandLine;
using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using ReGP.Numerics;
using static ReGP.Cli.Commands.ToolCommand;

namespace ReGP.Cli.Commands;

/// <summary>What the user said of a running plant. Each list has a number for every variable, which is NaN where nothing was said.</summary>
internal sealed record PlantSettings(bool Live, double Risk, double[] MaxMoves, double[] Held)
{
    public OptimizerOptions ApplyTo(OptimizerOptions options) => options with
    {
        Live = Live,
        Risk = Risk,

        // A live run forgets what is beyond its capacity, and a report goes by the places of the rows.
        Capacity = Live ? Limits.MaxObservations : options.Capacity,
        MaxMoves = MaxMoves.All(double.IsNaN) ? [] : [.. MaxMoves.Select(move => double.IsNaN(move) ? double.PositiveInfinity : move)],
    };

    public Optimizer HoldIn(Optimizer optimizer) => Naming("--hold", () =>
    {
        for (int variable = 0; variable < Held.Length; variable++)
        {
            optimizer.Hold(variable, Held[variable]);
        }

        return optimizer;
    });
}

/// <summary>The options for a running plant. Reading them takes the variables.</summary>
internal static class PlantOptions
{
    public static Func<ParseResult, IReadOnlyList<NamedVariable>, PlantSettings> AddPlantOptions(this ToolCommand command)
    {
        var live = command.AddFlag("--live", "Every point is run on a working plant: move in small steps from a safe start, and take the constraints for safety limits.");
        var risk = command.AddRisk();
        var moves = command.AddByVariable("--max-move", "NAME=MOVE", "The most by which a variable may differ from the last point. Repeat it for more.", (_, text) => Number(text));
        var held = command.AddByVariable("--hold", "NAME=VALUE", "Hold a variable at a value that you do not choose, such as the load. Repeat it for more.", ValueOf);
        return (parsed, variables) =>
        {
            Check.That(live(parsed) || risk(parsed) is null, null, $"--risk needs --live.");
            return new PlantSettings(live(parsed), risk(parsed) ?? new OptimizerOptions().Risk, moves(parsed, variables), held(parsed, variables));
        };
    }

    public static Func<ParseResult, double?> AddRisk(this ToolCommand command) =>
        command.Add<double?>("--risk", "P", "The accepted chance that a live step breaks a limit, by the models' estimate. Default: 0.01.", text => Number(text), null);

    /// <summary>The first point, or null. A variable that is held need not be given again.</summary>
    public static Func<ParseResult, IReadOnlyList<NamedVariable>, double[], double[]?> AddStart(this ToolCommand command)
    {
        var start = command.AddByVariable("--start", "NAME=VALUE", "A variable's value in the first run. Repeat it for each.", ValueOf);
        return (parsed, variables, held) =>
        {
            double[] given = start(parsed, variables);
            double[] point = [.. given.Zip(held, (value, heldValue) => double.IsNaN(value) ? heldValue : value)];
            for (int j = 0; j < point.Length; j++)
            {
                point[j] = variables[j].ExistsAt(point) ? point[j] : double.NaN;
            }

            string[] missing = [.. variables.Where((variable, j) => double.IsNaN(point[j]) && variable.ExistsAt(point)).Select(variable => variable.Name)];
            Check.That(given.All(double.IsNaN) || missing.Length == 0, null, $"--start has no value for {Names.Quote(missing)}.");
            return given.All(double.IsNaN) ? null : point;
        };
    }

    private static Func<ParseResult, IReadOnlyList<NamedVariable>, double[]> AddByVariable(
        this ToolCommand command, string flag, string placeholder, string description, Func<NamedVariable, string, double> parse)
    {
        var texts = command.AddMany(flag, placeholder, description, text => text);
        return (parsed, variables) => Naming(flag, () =>
        {
            double[] numbers = [.. variables.Select(_ => double.NaN)];
            foreach (string text in texts(parsed))
            {
                (int place, string value) = Split(text, [.. variables.Select(variable => variable.Name)], placeholder);
                Check.That(double.IsNaN(numbers[place]), null, $"'{variables[place].Name}' is given twice.");
                numbers[place] = parse(variables[place], value);
            }

            return numbers;
        });
    }

    private static (int Place, string Value) Split(string text, string[] names, string form)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [string name, string value])
        {
            throw new FormatException($"'{text}' is not of the form {form}.");
        }

        return Names.Matches(names, name) is [int place] ? (place, value) : throw new FormatException($"'{name}' is not one of the variables, which are {Names.Quote(names)}.");
    }

    private static double ValueOf(NamedVariable variable, string text) =>
        variable.IsCategory ? variable.ChoiceOf(text) ?? throw new FormatException($"'{text}' is not a choice of '{variable.Name}'.") : Number(text);
}
