using System.CommandLine;
using ReGP.Cli.Variables;
using static ReGP.Cli.Commands.ToolCommand;

namespace ReGP.Cli.Commands;

/// <summary>The outputs of an evaluation, as the user named them. With no objective named, there is one that has no name.</summary>
internal sealed record NamedOutputs((string Name, Direction? Direction)[] Objectives, (string Name, Interval Range)[] Constraints)
{
    public string[] ObjectiveNames => [.. Objectives.Select(objective => objective.Name)];

    public string[] ConstraintNames => [.. Constraints.Select(constraint => constraint.Name)];

    /// <summary>Adds them to some settings, whose own direction is that of any objective that has none.</summary>
    public OptimizerOptions ApplyTo(OptimizerOptions options)
    {
        Direction fallback = options.Directions[0];
        return options with
        {
            Maximize = options.Maximize && Objectives.Length == 0,
            Objectives = [.. Objectives.Select(objective => objective.Direction ?? fallback)],
            Constraints = [.. Constraints.Select(constraint => constraint.Range)],
        };
    }
}

/// <summary>The options that say what an evaluation returns, and which points are allowed.</summary>
internal static class OutputOptions
{
    public static Func<ParseResult, NamedOutputs> AddOutputs(this ToolCommand command)
    {
        var objectives = command.AddMany("--objective", "NAME[:min|:max]", "An objective. Repeat it for up to four.", Objective);
        var constraints = command.AddMany("--constraint", "NAME=LO:HI", "A measured quantity, and its range; leave an end out if it is open. Repeat it for more.", Constraint);
        return parsed => new NamedOutputs(objectives(parsed), constraints(parsed));
    }

    public static Func<ParseResult, double[]?> AddReference(this ToolCommand command) =>
        command.Add<double[]?>("--reference", "A,B,...", "Report the front's hypervolume, up to these worst values of the objectives.", ListOf(Number), null);

    /// <summary>Reading them takes the variables.</summary>
    public static Func<ParseResult, IReadOnlyList<NamedVariable>, LinearConstraint[]> AddLinearConstraints(this ToolCommand command)
    {
        const string flag = "--linear";
        var texts = command.AddMany(flag, "RELATION", "A linear relation that every suggestion meets, such as 'a + 2*b <= 10' or 'a + b + c = 100'. Repeat it for more.", text => text);
        return (parsed, variables) => [.. texts(parsed).Select(text => Naming(flag, () => LinearText.Parse(text, [.. variables.Select(variable => variable.Name)])))];
    }

    public static string ObjectiveText(string name, Direction direction) => $"{name}:{(direction == Direction.Maximize ? "max" : "min")}";

    public static (string Name, Direction? Direction) Objective(string text) => text switch
    {
        [.. string name, ':', 'm', 'i', 'n'] => (name, Direction.Minimize),
        [.. string name, ':', 'm', 'a', 'x'] => (name, Direction.Maximize),
        _ => (text, null),
    };

    private static (string Name, Interval Range) Constraint(string text)
    {
        int equals = text.LastIndexOf('=');
        if (equals < 1 || text[(equals + 1)..].Split(':', StringSplitOptions.TrimEntries) is not [string lower, string upper])
        {
            throw new FormatException($"'{text}' is not of the form NAME=LO:HI, NAME=LO: or NAME=:HI.");
        }

        return (text[..equals].Trim(), new Interval(Number(lower.Length > 0 ? lower : "-inf"), Number(upper.Length > 0 ? upper : "inf")));
    }
}
