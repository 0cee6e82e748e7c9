using ReGP.Cli.Tables;

namespace ReGP.Cli.Experiments;

/// <summary>What was made of a file of experiments, and what in it suggests that something else was meant.</summary>
internal static class SheetNotes
{
    /// <summary>Few people have more experiments than this under way, and fewer that are finished.</summary>
    private const int MostUnderWay = 20;

    public static IEnumerable<string> On(Sheet sheet, Optimizer optimizer)
    {
        OptimizerOptions options = optimizer.Options;
        int pending = sheet.Trials.Count(trial => trial.Outputs is null);
        int finished = sheet.Trials.Count - pending;
        int failed = sheet.Trials.Count(trial => trial.HasFailed);
        string columns = string.Join(" and ", sheet.Layout.Outputs.Select(sheet.Table.Describe));
        yield return $"Read {finished} finished run(s) from {columns}, of which {failed} failed{(pending > 0 ? $", and {pending} pending" : "")}.";
        yield return Aim(sheet, options);

        int[] blank = [.. sheet.Rows.Where(sheet.IsBlank).Select(row => row.Line)];
        if (blank.Length > 0)
        {
            yield return $"Row(s) {Names.List(blank)} have no value, and count as failed. If one has not been run yet, write 'pending' there.";
        }

        if (sheet.Candidates is null && pending + blank.Length > Math.Max(MostUnderWay, finished - blank.Length))
        {
            yield return "Rows that are pending or have no value are never suggested. If they are the candidates to choose from, name this file with --candidate-list too.";
        }

        if (sheet.Candidates is null && options.LinearConstraints.Count == 0 && Mixture.RelationIn(sheet) is string relation)
        {
            yield return $"Some columns have the same sum in every row. For the suggestions to have it too, pass --linear {Terminal.Quoted(relation)}.";
        }

        int[] strangers = [.. sheet.Trials.Where(trial => sheet.Candidates?.List.IndexOf(trial.Point) < 0).Select(trial => trial.Line)];
        if (strangers.Length > 0)
        {
            yield return $"Row(s) {Names.List(strangers)} are not in the list of candidates. They inform the model, and cannot be the best.";
        }

        if (sheet.Table.EndsInLine && sheet.Trials is [.., { Outputs: not null } last] && optimizer.Front.Contains(finished - 1))
        {
            yield return Unended(last);
        }
    }

    public static string Unended(Trial last) => $"Row {last.Line} has no line ending. It is taken as it stands: if a crash cut it short, delete it.";

    private static string Aim(Sheet sheet, OptimizerOptions options)
    {
        static string Verb(Direction direction) => direction == Direction.Maximize ? "maximizes" : "minimizes";

        string aims = string.Join(" and ", options.Directions.Zip(sheet.OutputNames, (direction, name) => $"{Verb(direction)} '{name}'"));
        return $"The search {aims} by varying {Names.Quote(sheet.Variables.Select(variable => variable.Name))}. --objective NAME:max and --var say otherwise.";
    }
}
