using System.CommandLine;
using System.Text.Json;
using ReGP.Cli.Experiments;
using ReGP.Cli.Models;
using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using ReGP.Numerics;
using ReGP.Persistence;

namespace ReGP.Cli.Commands;

internal sealed class PredictCommand : ToolCommand
{
    private const int MaxPoints = 10_000_000;

    private readonly Func<ParseResult, string> _model;
    private readonly Func<ParseResult, bool> _details;
    private readonly Func<ParseResult, string?> _nameColumn;
    private readonly Func<ParseResult, Terminal, TableSource> _table;

    public PredictCommand()
        : base("predict", "Predict from a saved model, as CSV.", "regp predict model.json points.csv > predictions.csv")
    {
        _model = AddArgument("MODEL.json", "A file from 'regp fit --out'.");
        _details = AddFlag("--details", "Add the columns measurement_sd, which includes the noise, and only_bound.");
        _nameColumn = Add<string?>("--name-column", "COLUMN", "The name or number of a column that names each point. It is printed first.", text => text, null);
        _table = this.AddSheet(this.AddTable("POINTS.csv", "A CSV or .xlsx file with one row for each point. Columns are matched by name, and others are ignored."));
    }

    protected override int Execute(ParseResult parsed, Terminal terminal, bool json)
    {
        var file = ModelFile.Load(_model(parsed));
        (Model model, Inputs inputs, bool hasNames) = file;
        string[] names = inputs.Names;
        string? named = _nameColumn(parsed);
        Table table = (_table(parsed, terminal) with { MaxRows = MaxPoints, OneColumn = names.Length == 1 && named is null, Expected = hasNames ? names : [] }).Read();
        int? nameColumn = named is null ? null : table.Find(named, allowNumber: true);
        int[] columns = hasNames && table.Header is not null ? [.. names.Select(name => table.Find(name, allowNumber: false))] : ByPosition(table, names.Length, nameColumn, terminal);
        Check.That(!columns.Any(column => column == nameColumn), null, $"--name-column: '{named}' is an input of the model, and is printed anyway.");
        string[]? pointNames = nameColumn is int place ? [.. table.Rows.Select(row => table.Label(row, place))] : null;
        double[][] points = [.. table.Rows.Select(new PointReader(table, inputs.Variables, new Layout(columns, [])).Read)];
        Prediction[] predictions = terminal.Wait("Predicting", () => Predict(file, inputs.Encode(points)));
        bool details = _details(parsed);
        NoteDoubts(file, [.. table.Rows.Where((_, i) => predictions[i].IsOnlyBound).Select(row => row.Line)], isSaid: json || details, terminal);
        if (json)
        {
            terminal.Json(writer => WriteJson(writer, pointNames, predictions));
            return 0;
        }

        string[] header = [.. hasNames ? names : columns.Select(table.NameOf), "mean", "sd", .. details ? ["measurement_sd", "only_bound"] : Array.Empty<string>()];
        IEnumerable<IEnumerable<string>> rows = points.Select((point, i) => inputs.Variables.ToCells(point).Concat(predictions[i].Cells).Take(header.Length));
        if (pointNames is null)
        {
            CsvRows.Write(terminal.Output, header, rows);
            return 0;
        }

        string title = table.Header?[nameColumn!.Value] is { Length: > 0 } given ? given : "name";
        Check.That(!header.Contains(title), null, $"--name-column: two columns of the output would be named '{title}'.");
        CsvRows.Write(terminal.Output, header.Prepend(title), rows.Zip(pointNames, (row, name) => row.Prepend(CellText.GuardName(name))));
        return 0;
    }

    private static void WriteJson(Utf8JsonWriter writer, string[]? pointNames, Prediction[] predictions)
    {
        if (pointNames is not null)
        {
            writer.WriteStrings("names", pointNames);
        }

        writer.WriteDoubles("mean", predictions.Select(prediction => prediction.Mean));
        writer.WriteDoubles("sd", predictions.Select(prediction => prediction.Sd));
        writer.WriteDoubles("measurement_sd", predictions.Select(prediction => prediction.MeasurementSd));
        writer.WriteStartArray("only_bound");
        Array.ForEach(predictions, prediction => writer.WriteBooleanValue(prediction.IsOnlyBound));
        writer.WriteEndArray();
    }

    private static Prediction[] Predict(ModelFile file, double[] coordinates)
    {
        Model model = file.Model;
        var means = new double[coordinates.Length / model.Dimension];
        var sds = new double[means.Length];
        model.Predict(coordinates, means, sds);
        IEnumerable<Prediction> predictions = means.Zip(sds, (mean, sd) => new Prediction(mean, sd, double.Hypot(sd, model.Summary.NoiseSd), model.IsOnlyBound(mean)));
        return [.. file.HasLogValues ? predictions.Select(prediction => prediction.Exponential()) : predictions];
    }

    private static void NoteDoubts(ModelFile file, int[] bounded, bool isSaid, Terminal terminal)
    {
        Model model = file.Model;
        if (bounded.Length > 0)
        {
            terminal.Note($"The mean in row(s) {Names.List(bounded)} is only a bound, and its sd means nothing: the model knows only that the value is "
                + $"{Terminal.InWords(model.Summary.RelaxationRange)}. {(isSaid ? "" : "--details marks such rows. ")}To predict them, fit with --relax none or --regression.");
        }

        if (model.Summary.NoiseSd > 0 && !isSaid)
        {
            string noise = Terminal.Short(model.Summary.NoiseSd) + (file.HasLogValues ? " in its logarithm" : "");
            terminal.Note($"sd is that of the function itself. A new measurement also has noise, of sd {noise}: --details adds measurement_sd, which has both.");
        }
    }

    /// <summary>Without names on both sides there is only the order. One more column is allowed, as in the file that was fitted.</summary>
    private static int[] ByPosition(Table table, int dimension, int? nameColumn, Terminal terminal)
    {
        int[] columns = [.. Enumerable.Range(0, table.Width).Where(column => column != nameColumn)];
        if (columns.Length == dimension + 1)
        {
            terminal.Note($"There are no names to match, so {table.Describe(columns[^1])} is taken for the values, and ignored.");
        }
        else if (columns.Length != dimension)
        {
            throw new InvalidDataException($"The file has {columns.Length} columns{(nameColumn is null ? "" : " beside the names")}, and the model has {dimension} inputs.");
        }

        return columns[..dimension];
    }

    private readonly record struct Prediction(double Mean, double Sd, double MeasurementSd, bool IsOnlyBound)
    {
        public string[] Cells => [Terminal.Exact(Mean), Terminal.Exact(Sd), Terminal.Exact(MeasurementSd), IsOnlyBound ? "true" : "false"];

        /// <summary>From a prediction of a logarithm, by the moments of a log-normal variate. The mean is that of a new measurement.</summary>
        public Prediction Exponential()
        {
            double mean = Math.Exp(Mean + (MeasurementSd * MeasurementSd / 2));
            return this with { Mean = mean, Sd = mean * Math.Sqrt(double.ExpM1(Sd * Sd)), MeasurementSd = mean * Math.Sqrt(double.ExpM1(MeasurementSd * MeasurementSd)) };
        }
    }
}
