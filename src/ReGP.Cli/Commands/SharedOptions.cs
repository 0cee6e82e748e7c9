using System.CommandLine;
using System.Globalization;
using ReGP.Cli.Experiments;
using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using ReGP.Numerics;
using static ReGP.Cli.Commands.ToolCommand;

namespace ReGP.Cli.Commands;

/// <summary>Groups of options that several commands take. Each method adds a group and returns the way to read it.</summary>
internal static class SharedOptions
{
    public static Func<ParseResult, T, T> AddModelOptions<T>(this ToolCommand command)
        where T : ModelOptions
    {
        static Func<string, double?> OrEstimate(Func<string, double> parse) => text => text == "estimate" ? null : parse(text);

        var defaults = new FitOptions();
        var nu = command.Add("--nu", "V|estimate", "The Matern regularity; inf is the squared exponential. Default: 2.5.", OrEstimate(Number), defaults.Nu);
        var noise = command.Add("--noise-variance", "V|estimate", "The variance of the noise in the values. Default: none.", OrEstimate(NotNegative), double.NaN);
        var interest = command.Add<Interval?>("--interest", "LO:HI", "The range of values to predict well. Default: from --quantile.", text => Range(text), null);
        var quantile = command.Add("--quantile", "P", "The share of the values in the default range of interest. Default: 0.25.", Number, defaults.Quantile);
        var candidates = command.Add("--candidates", "G", "The number of candidate relaxation ranges. Default: 10.", Whole(2, Limits.MaxCandidates), defaults.Candidates);
        var search = command.AddChoice<RangeSearch>("--search", "How the candidates are searched.");
        var backend = command.AddChoice<Backend>("--backend", "The linear algebra.");
        var solver = command.AddChoice<QpSolver>("--qp", "The solver for the relaxed values.");
        return (parsed, options) => (T)((ModelOptions)options with
        {
            Nu = nu(parsed),
            NoiseVariance = noise(parsed) is double.NaN ? options.NoiseVariance : noise(parsed),
            RangeOfInterest = interest(parsed),
            Quantile = quantile(parsed),
            Candidates = candidates(parsed),
            Search = search(parsed),
            Backend = backend(parsed),
            QpSolver = solver(parsed),
        });
    }

    public static Func<ParseResult, T, T> AddSequentialOptions<T>(this ToolCommand command)
        where T : SequentialOptions
    {
        var seed = command.Add("--seed", "S", "The seed of the random numbers. Default: 0.", text =>
            long.TryParse(text, CultureInfo.InvariantCulture, out long value) ? value : throw new FormatException($"'{text}' is not a whole number."), 0);
        var strategy = command.AddChoice<Strategy>("--strategy", "How the values are modelled.");
        var initial = command.Add<int?>("--initial-points", "N", "The size of the initial design. Default: 10 for each variable, but an optimizer under auto starts from the centre.", text => Whole(0, Limits.MaxObservations)(text), null);
        var model = command.AddModelOptions<T>();
        return (parsed, options) => (T)((SequentialOptions)model(parsed, options) with { Seed = seed(parsed), Strategy = strategy(parsed), InitialPoints = initial(parsed) });
    }

    public static Func<ParseResult, OptimizerOptions, OptimizerOptions> AddOptimizerOptions(this ToolCommand command)
    {
        var maximize = command.AddFlag("--maximize", "Look for the greatest value.");
        var criterion = command.AddChoice<Criterion>("--criterion", "What the next point is chosen for.");
        var quantile = command.Add("--ucb-quantile", "P", "The optimistic quantile of ucb. Default: 0.1.", Number, new OptimizerOptions().UcbQuantile);
        var tolerance = command.Add<double?>("--tolerance", "V", "The search has converged once going on is unlikely to gain more than this.", text => NotNegative(text), null);
        var sequential = command.AddSequentialOptions<OptimizerOptions>();
        return (parsed, options) =>
            sequential(parsed, options) with { Maximize = maximize(parsed), Criterion = criterion(parsed), UcbQuantile = quantile(parsed), Tolerance = tolerance(parsed) };
    }

    public static Func<ParseResult, string[]> AddNoiseColumns(this ToolCommand command) =>
        command.AddMany("--noise-column", "COLUMN", "A column with the variance of each value: the square of its standard error. Repeat it for the further outputs, in order.", text => text);

    /// <summary>A CSV argument.</summary>
    public static Func<ParseResult, Terminal, TableSource> AddTable(this ToolCommand command, string name, string description) =>
        command.AddTableOptions(command.AddArgument(name, description));

    public static Func<ParseResult, Terminal, TableSource> AddTableOptions(this ToolCommand command, Func<ParseResult, string> path)
    {
        var encoding = command.Add<string?>("--encoding", "NAME", "The file's code page, if it is not Unicode.", text => text, null);
        var mark = command.Add<char?>("--decimal", "point|comma", "The file's decimal mark, if its numbers leave that open.", text =>
            text switch { "point" => '.', "comma" => ',', _ => throw new FormatException($"'{text}' is not one of point|comma.") }, null);
        return (parsed, terminal) => new TableSource(path(parsed), encoding(parsed), mark(parsed), terminal.Note);
    }

    public static Func<ParseResult, VariableText[]> AddVariables(this ToolCommand command)
    {
        var variables = command.AddMany("--var", "NAME=VALUES", $"A variable: {VariableText.Forms}. Repeat it for each.", VariableText.Parse);
        return parsed =>
        {
            VariableText[] all = variables(parsed);
            string? repeated = all.CountBy(variable => variable.Name).FirstOrDefault(count => count.Value > 1).Key;
            Check.That(repeated is null, null, $"--var: '{repeated}' is given twice.");
            return all;
        };
    }

    /// <summary>Reading them gives some of the variables their conditions.</summary>
    public static Func<ParseResult, NamedColumns, NamedColumns> AddConditions(this ToolCommand command)
    {
        const string flag = "--when";
        var conditions = command.AddMany(flag, ConditionText.Form, "A variable exists only where an earlier one has one of these values. Repeat it for more.", ConditionText.Parse);
        return (parsed, named) => named with { Variables = conditions(parsed).Aggregate(named.Variables, (variables, condition) => Naming(flag, () => condition.ApplyTo(variables))) };
    }

    /// <summary>The choice of a table's input columns and its output columns.</summary>
    public static Func<ParseResult, NamedOutputs, NamedColumns> AddColumns(this ToolCommand command)
    {
        var variables = command.AddVariables();
        var value = command.Add<string[]>("--value", "COLUMN", "The name or number of the column of values. Default: the last.", text => [text], []);
        var inputs = command.Add("--inputs", "A,B,...", "The names or numbers of the input columns. Default: all the others.", ListOf(text => text), []);
        var variances = command.AddNoiseColumns();
        return (parsed, outputs) =>
        {
            Check.That(value(parsed).Length == 0 || outputs.Objectives.Length == 0, null, $"Give --value or --objective, not both.");
            Check.That(inputs(parsed).Length == 0 || variables(parsed).Length == 0, null, $"Give --inputs or --var, not both.");
            return new NamedColumns(variables(parsed), inputs(parsed), [.. value(parsed), .. outputs.ObjectiveNames], outputs.ConstraintNames) { Variances = variances(parsed) };
        };
    }
}
