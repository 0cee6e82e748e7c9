using ReGP.Cli.Experiments;
using ReGP.Cli.Plots;
using ReGP.Cli.Tables;
using ReGP.Cli.Variables;

namespace ReGP.Cli.Running;

/// <summary>What a log has achieved, and why its search ended if that was just now.</summary>
internal sealed class RunReport(Optimizer optimizer, Sheet sheet, Ending? ending, double[]? reference)
{
    private readonly Standing _standing = new(optimizer, sheet, reference);

    private int Failed => sheet.Trials.Count(trial => trial.HasFailed);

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
                writer.WriteNumber("runs", sheet.Trials.Count);
                writer.WriteNumber("failed", Failed);
                if (ending is Ending reason)
                {
                    writer.WriteString("stop_reason", Terminal.Name(reason));
                }
            });
            return;
        }

        PrintBest(terminal);
        terminal.Field("runs", $"{sheet.Trials.Count}, of which {Failed} failed");
        if (ending is Ending reason)
        {
            terminal.Field("stop_reason", Terminal.Name(reason));
        }
    }

    public void Draw(string? path, Terminal terminal)
    {
        if (path is not null)
        {
            Figure.Save(path, terminal.Wait("Drawing", () => CampaignPlots.Draw(optimizer, sheet, terminal.Note)));
        }
    }

    private void PrintBest(Terminal terminal)
    {
        IReadOnlyList<NamedVariable> variables = sheet.Variables;
        if (_standing.Best is (double[] point, double value))
        {
            terminal.Field("best_value", Terminal.Exact(value));
            if (sheet.NameOf(point) is string name)
            {
                terminal.Field($"  {sheet.Candidates!.NameColumn}", name);
            }

            foreach (int j in Enumerable.Range(0, point.Length).Where(j => !double.IsNaN(point[j])))
            {
                terminal.Field($"  {variables[j].Name}", variables[j].Format(point[j]));
            }

            if (_standing is { IsEstimated: true, Front: [{ Outputs: [double measured, ..] } row, ..] })
            {
                terminal.Field("standard_error", $"{Terminal.Short(_standing.StandardError)} (best_value is an estimate, with the noise averaged out)");
                terminal.Field("best_measured", $"{Terminal.Exact(measured)}, in row {row.Line}: {sheet.Describe(row.Point)}");
            }

            return;
        }

        terminal.Output.WriteLine(_standing.Describe() ?? "No run has succeeded.");
        if (_standing.Front.Count > 0 && optimizer.Options.Directions.Count > 1)
        {
            IEnumerable<string> Cells(Trial trial) => sheet.CellsOf(trial.Point).Concat(trial.Outputs!.Select(Terminal.Exact));
            CsvRows.Write(terminal.Output, [.. sheet.PointHeader, .. sheet.OutputNames], _standing.Front.OrderBy(trial => trial.Outputs![0]).Select(Cells));
        }
    }
}
