using System.CommandLine;
using ReGP.Cli.Tables;
using ReGP.Persistence;

namespace ReGP.Cli.Commands;

internal sealed class PredictCommand : ToolCommand
{
    private const int MaxPoints = 10_000_000;

    private readonly Func<ParseResult, string> _model;
    private readonly Func<ParseResult, Terminal, int, bool, Table> _table;

    public PredictCommand()
        : base("predict", "Predict from a saved model, as CSV.", "regp predict model.json points.csv > predictions.csv")
    {
        _model = AddArgument("MODEL.json", "A file from 'regp fit --out'.");
        _table = this.AddTable("POINTS.csv", "One row for each point. Columns are matched by name, and others are ignored.");
    }

    protected override int Execute(ParseResult parsed, Terminal terminal, bool json)
    {
        (Model model, string[]? names) = ModelFile.Load(_model(parsed));
        Table table = _table(parsed, terminal, MaxPoints, model.Dimension == 1);
        int[] columns = names is not null && table.Names is not null ? [.. names.Select(name => table.Find(name, allowNumber: false))] : ByPosition(table, model.Dimension, terminal);
        NumberReader numbers = table.Numbers(columns);
        double[][] points = [.. table.Rows.Select(row => numbers.Point(row, columns))];
        double[] mean = new double[points.Length], sd = new double[points.Length];
        model.Predict([.. points.SelectMany(point => point)], mean, sd);
        if (json)
        {
            terminal.Json(writer =>
            {
                writer.WriteDoubles("mean", mean);
                writer.WriteDoubles("sd", sd);
            });
        }
        else
        {
            CsvRows.Write(terminal.Output, [.. names ?? columns.Select(table.NameOf), "mean", "sd"], points.Select((point, i) => point.Append(mean[i]).Append(sd[i])));
        }

        return 0;
    }

    /// <summary>Without names on both sides there is only the order. One more column is allowed, as in the file that was fitted.</summary>
    private static int[] ByPosition(Table table, int dimension, Terminal terminal)
    {
        if (table.Width == dimension + 1)
        {
            terminal.Note($"There are no names to match, so {table.Describe(dimension)} is taken for the values, and ignored.");
        }
        else if (table.Width != dimension)
        {
            throw new InvalidDataException($"The file has {table.Width} columns, and the model has {dimension} inputs.");
        }

        return [.. Enumerable.Range(0, dimension)];
    }
}
