using ReGP.Cli.Experiments;
using ReGP.Cli.Tables;

namespace ReGP.Cli.Models;

/// <summary>Finds the columns of conditional variables in a log, which are empty for some choices of another, and which a fit cannot use.</summary>
internal static class ConditionalInputs
{
    /// <summary>With fewer rows than this for each choice, any gap would seem to follow the choices.</summary>
    private const int FewestRowsForAChoice = 2;

    /// <summary>Refuses such a column among the inputs, rather than drop its rows or make up its values.</summary>
    /// <param name="table">The table.</param>
    /// <param name="layout">Its columns.</param>
    /// <param name="note">Is told of such a column that was taken for remarks. Null if the user chose the inputs.</param>
    public static void Review(Table table, Layout layout, Action<string>? note)
    {
        int[] columns = [.. Enumerable.Range(0, table.Width).Except([.. layout.Outputs, .. layout.Variances])];
        foreach (int column in columns)
        {
            Row? gap = table.Rows.FirstOrDefault(row => table.Cell(row, column).Length == 0);
            if (gap is null || ConditionOf(table, column, columns) is not string condition)
            {
                continue;
            }

            if (layout.Inputs.Contains(column))
            {
                throw new InvalidDataException($"The value in {table.Describe(gap, column)} is missing, as it is wherever {condition}. "
                    + "A fit needs every input in every row: leave a conditional variable out with --inputs, or fit a file of the rows that have it.");
            }

            note?.Invoke($"{table.Describe(column).Capitalized()} is empty wherever {condition}. If it is a conditional variable, the model lacks its effect: fit a file of the rows that have it.");
        }
    }

    /// <summary>The choices of another column that decide where this one is empty, in words. Null if none do.</summary>
    private static string? ConditionOf(Table table, int column, int[] parents)
    {
        ILookup<bool, Row> byGap = table.Rows.ToLookup(row => table.Cell(row, column).Length == 0);
        foreach (int parent in parents.Where(other => other != column))
        {
            string[] absent = [.. byGap[true].Select(row => table.Label(row, parent)).Distinct()];
            string[] present = [.. byGap[false].Select(row => table.Label(row, parent)).Distinct()];
            bool decides = present.Length > 0 && absent is not [""] && !absent.Intersect(present).Any();
            if (decides && FewestRowsForAChoice * (absent.Length + present.Length) <= table.Rows.Count)
            {
                return $"'{table.NameOf(parent)}' is {string.Join(" or ", absent.Select(label => label.Length == 0 ? "empty" : $"'{label}'"))}";
            }
        }

        return null;
    }
}
