using ReGP.Cli.Experiments;
using ReGP.Cli.Tables;
using ReGP.Cli.Variables;

namespace ReGP.Cli.Running;

/// <summary>The result of <c>regp run</c>.</summary>
internal sealed class RunReport(Optimizer optimizer, RunLog log, Ending ending, double[]? reference)
{
    private readonly Standing _standing = new(optimizer, log.Sheet.Variables, log.Trials, reference);

    private int Failed => log.Trials.Count(trial => trial.HasFailed);

    public void Print(Terminal terminal, bool json)
    {
        foreach (string advice in _standing.Advice(hasRepeats: false))
        {
            terminal.Note(advice);
        }

        if (json)
        {
            terminal.Json(writer =>
            {
                _standing.Write(writer);
                writer.WriteNumber("runs", log.Trials.Count);
                writer.WriteNumber("failed", Failed);
                writer.WriteString("stop_reason", Terminal.Name(ending));
            });
            return;
        }

        PrintBest(terminal);
        terminal.Field("runs", $"{log.Trials.Count}, of which {Failed} failed");
        terminal.Field("stop_reason", Terminal.Name(ending));
    }

    private void PrintBest(Terminal terminal)
    {
        IReadOnlyList<NamedVariable> variables = log.Sheet.Variables;
        if (_standing.Best is (double[] point, double value))
        {
            terminal.Field("best_value", Terminal.Exact(value));
            for (int j = 0; j < point.Length; j++)
            {
                terminal.Field($"  {variables[j].Name}", variables[j].Format(point[j]));
            }

            if (_standing is { IsEstimated: true, Front: [{ Outputs: [double measured, ..] } row, ..] })
            {
                terminal.Field("standard_error", $"{Terminal.Short(_standing.StandardError)} (best_value is an estimate, with the noise averaged out)");
                terminal.Field("best_measured", $"{Terminal.Exact(measured)}, in row {row.Line}: {variables.Describe(row.Point)}");
            }

            return;
        }

        terminal.Output.WriteLine(_standing.Describe() ?? "No run has succeeded.");
        if (_standing.Front.Count > 0 && optimizer.Options.Directions.Count > 1)
        {
            IEnumerable<string> Cells(Trial trial) => variables.ToCells(trial.Point).Concat(trial.Outputs!.Select(Terminal.Exact));
            CsvRows.Write(terminal.Output, [.. variables.Select(variable => variable.Name), .. log.Sheet.OutputNames], _standing.Front.OrderBy(trial => trial.Outputs![0]).Select(Cells));
        }
    }
}
