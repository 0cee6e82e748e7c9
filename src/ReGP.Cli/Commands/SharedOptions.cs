using System.CommandLine;
using System.Globalization;
using ReGP.Cli.Tables;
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
        var sequential = command.AddSequentialOptions<OptimizerOptions>();
        return (parsed, options) => sequential(parsed, options) with { Maximize = maximize(parsed), Criterion = criterion(parsed), UcbQuantile = quantile(parsed) };
    }

    /// <summary>A CSV argument. Reading it takes the most rows, and whether one column would do.</summary>
    public static Func<ParseResult, Terminal, int, bool, Table> AddTable(this ToolCommand command, string name, string description)
    {
        var path = command.AddArgument(name, description);
        var encoding = command.Add<string?>("--encoding", "NAME", "The file's code page, if it is not Unicode.", text => text, null);
        var mark = command.Add<char?>("--decimal", "point|comma", "The file's decimal mark, if its numbers leave that open.", text =>
            text switch { "point" => '.', "comma" => ',', _ => throw new FormatException($"'{text}' is not one of point|comma.") }, null);
        return (parsed, terminal, maxRows, oneColumn) => Table.Read(path(parsed), encoding(parsed), mark(parsed), terminal.Note, maxRows, oneColumn);
    }

    /// <summary>The choice of a table's input columns and its output columns, the objectives first.</summary>
    public static Func<ParseResult, Table, NamedOutputs, (int[] Inputs, int[] Outputs)> AddColumns(this ToolCommand command)
    {
        var value = command.Add<string?>("--value", "COLUMN", "The name or number of the column of values. Default: the last.", text => text, null);
        var inputs = command.Add<string[]?>("--inputs", "A,B,...", "The names or numbers of the input columns. Default: all the others.", ListOf(text => text), null);
        return (parsed, table, named) =>
        {
            int[] Find(IEnumerable<string> names) => [.. names.Select(name => table.Find(name, allowNumber: true))];

            Numerics.Check.That(value(parsed) is null || named.Objectives.Length == 0, null, $"Give --value or --objective, not both.");
            int[] limited = Find(named.Constraints.Select(constraint => constraint.Name));
            int[] objectives = Find(value(parsed) is string only ? [only] : named.Objectives.Select(objective => objective.Name));
            int[] z = [.. objectives.DefaultIfEmpty(Enumerable.Range(0, table.Width).Except(limited).LastOrDefault()), .. limited];
            int[] x = inputs(parsed) is string[] chosen ? Find(chosen) : [.. Enumerable.Range(0, table.Width).Except(z)];
            Numerics.Check.That(x.Length > 0, null, $"The file needs at least one column of inputs and one of values.");
            Numerics.Check.That(x.Distinct().Count() == x.Length && !x.Intersect(z).Any(), null, $"--inputs repeats a column, or includes the column of values.");
            Numerics.Check.That(objectives.Distinct().Count() == objectives.Length, null, $"--objective repeats a column.");
            foreach (int column in x.Concat(z))
            {
                bool onlyText = table.Rows.Count > 1 && table.Rows.Select(row => table.Cell(row, column)).All(cell => cell.Length > 0 && !CellNumber.IsNumeric(cell) && !CellNumber.IsPending(cell));
                Numerics.Check.That(!onlyText, null, $"There is no number from {table.Describe(table.Rows[0], column)} down: choose the columns with --inputs and --value.");
            }

            foreach (int column in table.Names is null ? [] : x)
            {
                Numerics.Check.That(table.NameOf(column).Length > 0, null, $"The header has no name for {table.Describe(column)}: name it, or leave it out with --inputs.");

                // Refuses a name that two columns share.
                _ = table.Find(table.NameOf(column), allowNumber: false);
            }

            return (x, z);
        };
    }
}
