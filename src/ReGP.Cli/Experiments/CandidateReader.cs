using ReGP.Cli.Tables;
using ReGP.Cli.Variables;
using ReGP.Numerics;
using ReGP.Space;

namespace ReGP.Cli.Experiments;

/// <summary>Where the candidates are.</summary>
/// <param name="Source">Their table.</param>
/// <param name="NameColumn">The column of their names, or null to look for one.</param>
internal sealed record CandidateReader(TableSource Source, string? NameColumn)
{
    /// <summary>The title of a column of names that has none, as pandas writes its index.</summary>
    private const string UntitledNames = "name";

    /// <summary>Whether the table is also the file of experiments.</summary>
    public bool IsShared { get; init; }

    /// <summary>Makes the columns that describe the candidates the variables.</summary>
    /// <param name="named">What the user said. If it has variables, they are those columns.</param>
    /// <param name="defaultObjective">The objective's name if the user gave none. Like any output, it describes no candidate.</param>
    public NamedColumns Read(NamedColumns named, string defaultObjective)
    {
        Check.That(named.Inputs.Length == 0, null, $"With --candidate-list, name the columns with --var, and not with --inputs.");
        try
        {
            Candidates candidates = CandidatesFor(named, defaultObjective);
            return named with { Variables = [.. candidates.Variables.Select(variable => new VariableText(variable.Name, variable))], Candidates = candidates };
        }
        catch (InvalidDataException error)
        {
            // There are two tables, and a row and a column do not say which is at fault.
            throw new InvalidDataException($"--candidate-list: {error.Message}", error);
        }
    }

    private Candidates CandidatesFor(NamedColumns named, string defaultObjective)
    {
        Table table = (Source with { MaxRows = Limits.MostCandidateRows, Expected = named.VariableNames }).Read();
        Check.That(table.Header is not null && table.Rows.Count > 0, null, $"'{Source.Path}' needs a header, and a row for each candidate.");
        string[] outputs = [.. named.Objectives.DefaultIfEmpty(defaultObjective), .. named.Constraints, .. named.Variances];
        int[] chosen = [.. named.VariableNames.Select(name => table.Find(name, allowNumber: false))];
        int[] others = [.. Enumerable.Range(0, table.Width).Except(chosen).Except(outputs.SelectMany(output => Names.Matches(table.Header, output)))];
        int? nameColumn = NameColumn is null ? FindNames(table, others, isAnyChosen: chosen.Length > 0) : table.Find(NameColumn, allowNumber: true);
        int[] inputs = chosen.Length > 0 ? chosen : Descriptors(table, [.. others.Where(column => column != nameColumn)]);
        Check.That(inputs.Length > 0, null, $"'{Source.Path}' has no column that describes the candidates: name some with --var.");
        Check.That(!inputs.Any(column => column == nameColumn), null, $"--name-column: '{NameColumn}' is a variable, and is printed anyway.");

        return From(new Sheet(table, new Layout(inputs, []), named.Variables, Source.Note), nameColumn);
    }

    /// <summary>The first column of text that never repeats, or else one that numbers the rows. By itself such a column is a variable.</summary>
    private static int? FindNames(Table table, int[] columns, bool isAnyChosen)
    {
        bool NeverRepeats(int column) => table.IsWords(column) && table.Labels(column).Length == table.Rows.Count;

        return columns.Length > 1 || isAnyChosen ? columns.Where(NeverRepeats).Concat(columns.Where(table.NumbersRuns)).Cast<int?>().FirstOrDefault() : null;
    }

    private int[] Descriptors(Table table, int[] columns)
    {
        bool IsToBeFilled(int column) => table.Cells(column).All(cell => cell.Length == 0 || CellNumber.IsPending(cell));
        bool Describes(int column) => table.IsText(column) ? table.IsCategory(column) || table.HasUnits(column) : !IsToBeFilled(column) && !table.NumbersRuns(column);

        int[] descriptors = columns.Length == 1 ? columns : [.. columns.Where(Describes)];
        foreach (int column in columns.Except(descriptors))
        {
            Source.Note($"In '{Source.Path}', {table.Describe(column)} is left out. If it describes the candidates, name each such column with --var.");
        }

        return descriptors;
    }

    private Candidates From(Sheet sheet, int? nameColumn)
    {
        Table table = sheet.Table;
        Scale[] scales = [.. sheet.Variables.Select(variable => Scale.Of(variable.Variable))];
        double Nearest(double value, int j) => double.IsNaN(value) ? value : scales[j].Nearest(value);
        bool IsAllowed(double[] point) => point.Index().All(entry => scales[entry.Index].CanTake(entry.Item));
        string NameIn(Row row) => table.Label(row, nameColumn.Value).Normalize() is { Length: > 0 } name ? name : throw new InvalidDataException($"The name in {table.Describe(row, nameColumn.Value)} is missing.");

        int[] kept = [.. Enumerable.Range(0, table.Rows.Count).Where(i => IsAllowed(sheet.Trials[i].Point))];
        Check.That(kept.Length > 0, null, $"No row of '{Source.Path}' is within what --var allows.");
        string[]? names = nameColumn is null ? null : [.. kept.Select(i => NameIn(table.Rows[i]))];
        var list = new CandidateList(scales.Length, [.. kept.SelectMany(i => sheet.Trials[i].Point.Select(Nearest))], names);
        string? title = nameColumn is int column ? table.NameOf(column) : null;
        var candidates = new Candidates(sheet.Variables, list, title is "" ? UntitledNames : title) { ShareTheirTable = IsShared };
        NoteRows(candidates, table, kept);
        return candidates;
    }

    private void NoteRows(Candidates candidates, Table table, int[] kept)
    {
        CandidateList list = candidates.List;
        string naming = candidates.NameColumn is null ? "" : $", and named by '{candidates.NameColumn}'";
        string narrowing = kept.Length < table.Rows.Count ? $" Another {table.Rows.Count - kept.Length} are outside what --var allows." : "";
        Source.Note($"'{Source.Path}' has {kept.Length} candidate(s), described by {Names.Quote(candidates.Variables.Select(variable => variable.Name))}{naming}.{narrowing}");
        int[] twins = [.. kept.Where((_, row) => list.IndexOf(list[row]) != row).Select(i => table.Rows[i].Line)];
        if (twins.Length > 0)
        {
            Source.Note($"Its row(s) {Names.List(twins)} are described just as an earlier one is, and count as that one.");
        }
    }
}
