using System.CommandLine;
using ReGP.Cli.Definitions;
using ReGP.Cli.Experiments;
using ReGP.Cli.Plots;
using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using ReGP.Numerics;
using ReGP.Persistence;

namespace ReGP.Cli.Commands;

internal sealed class SuggestCommand : ExperimentCommand
{
    private readonly DataOptions _data;
    private readonly Func<ParseResult, string?> _plot;
    private readonly Func<ParseResult, int> _count;
    private readonly Func<ParseResult, bool> _predict;

    public SuggestCommand()
        : base("suggest", "Suggest the next experiments from those in a CSV or .xlsx file.", "regp suggest runs.csv --var temp=20:90:5 --var solvent=water,ethanol --objective yield:max --count 3")
    {
        _count = Add("--count", "K", "The number of points. Default: 1.", Whole(1, Limits.MaxObservations), 1);
        _predict = AddFlag("--predict", "Add the mean and the standard deviation that the model predicts for each point's first objective.");
        _plot = AddOutput("--plot", "Draw the front of several objectives, as PNG or SVG.", Figure.Extensions);
        _data = new DataOptions(this);
    }

    protected override Definition Complete(Definition stated, string[] words, Func<string?, SavedProblem?> savedBeside) =>
        savedBeside(words[0])?.ForReader(stated, key => Keys.DefinesProblem(key) && Takes(key)) ?? stated;

    protected override int Execute(ParseResult parsed, Definition definition, Terminal terminal, bool json)
    {
        int count = _count(parsed);
        Check.That(_plot(parsed) is null || _data.Outputs(parsed).Objectives.Length > 1, null, $"--plot draws a front, which takes --objective twice or more.");
        KeepApart("--plot", _plot(parsed), _data.PathOf(parsed, terminal));
        (Sheet sheet, Optimizer optimizer) = _data.Read(parsed, terminal, count);
        Standing standing = Naming("--reference", () => new Standing(optimizer, sheet, _data.Reference(parsed)));
        if (standing.Describe() is string sentence)
        {
            terminal.Note(sentence);
        }

        foreach (string advice in standing.Advice(hasRepeats: sheet.ConflictingReplicates > 0))
        {
            terminal.Note(advice);
        }

        (List<double[]> points, StepSummary step) = AskFor(count, optimizer, terminal);
        terminal.NoteReplicates(optimizer.Options is { NoiseVariance: 0, Live: false } ? sheet.ConflictingReplicates : 0);
        (string Name, double[] Values)[] predictions = _predict(parsed) ? Predict(points, optimizer, terminal) : [];
        if (_plot(parsed) is string path)
        {
            Figure.Save(path, FrontPlots.Pairs(optimizer, sheet.OutputNames));
        }

        if (!json)
        {
            IEnumerable<string> Predicted(int i) => predictions.Select(column => double.IsNaN(column.Values[i]) ? "" : Terminal.Exact(column.Values[i]));
            CsvRows.Write(terminal.Output, [.. sheet.PointHeader, .. predictions.Select(column => column.Name)], points.Select((point, i) => sheet.CellsOf(point).Concat(Predicted(i))));
            return 0;
        }

        terminal.Json(writer =>
        {
            writer.WriteStrings("inputs", sheet.Variables.Select(variable => variable.Name));
            writer.WriteStartArray("points");
            points.ForEach(point => sheet.Variables.WriteArray(writer, point));
            writer.WriteEndArray();
            if (sheet.Candidates is { NameColumn: not null } candidates)
            {
                writer.WriteStrings("names", points.Select(candidates.NameOf));
            }

            Array.ForEach(predictions, column => writer.WriteDoubles(column.Name, column.Values));
            writer.WriteNumber("failed", sheet.Trials.Count(trial => trial.HasFailed));
            writer.WriteBoolean("exhausted", points.Count < count);
            writer.WriteBoolean("retreat", step.IsRetreat);
            writer.WriteString("backend", Terminal.Name(step.Backend));
            writer.WriteNumber("vector_bits", step.VectorBits);
            standing.Write(writer);
        });
        return 0;
    }

    /// <summary>NaN while the rows determine no model.</summary>
    private static (string Name, double[] Values)[] Predict(List<double[]> points, Optimizer optimizer, Terminal terminal)
    {
        double[] mean = [.. points.Select(_ => double.NaN)];
        double[] sd = [.. mean];
        try
        {
            optimizer.Predict([.. points.SelectMany(point => point)], mean, sd);
        }
        catch (InvalidOperationException)
        {
            terminal.Note("There are too few results to predict from.");
        }

        return [("mean", mean), ("sd", sd)];
    }

    /// <summary>Returns the points, and the last step.</summary>
    private static (List<double[]> Points, StepSummary Step) AskFor(int count, Optimizer optimizer, Terminal terminal)
    {
        List<double[]> points = [];
        bool usedModel = false;
        StepSummary AskForAll()
        {
            StepSummary last;
            do
            {
                var point = new double[optimizer.Variables.Length];
                last = optimizer.Ask(point);
                usedModel |= last.Outcome == StepOutcome.Model;
                points.AddRange(last.Outcome == StepOutcome.Exhausted ? [] : [point]);
            }
            while (points.Count < count && last.Outcome != StepOutcome.Exhausted);
            return last;
        }

        StepSummary step = terminal.Wait("Choosing points", AskForAll);
        if (points.Count < count)
        {
            terminal.Note($"The space is exhausted: only {points.Count} untried point(s) are left.");
        }
        else if (step.IsRetreat)
        {
            terminal.Note("This is a retreat: after a breach, a failure or a surprise, the point is chosen for its safety alone.");
        }
        else if (!usedModel)
        {
            terminal.Note("No model chose these points. One takes over after the first few rows, once two results differ, and leaves a few later points to explore.");
        }

        return (points, step);
    }
}
