using ReGP.Cli.Tables;
using ReGP.Cli.Variables;

namespace ReGP.Cli.Experiments;

/// <summary>Reads the values of some variables from their columns.</summary>
internal sealed class PointReader
{
    private readonly Table _table;
    private readonly IReadOnlyList<NamedVariable> _variables;
    private readonly int[] _columns;

    public PointReader(Table table, IReadOnlyList<NamedVariable> variables, Layout layout)
    {
        _table = table;
        _variables = variables;
        _columns = layout.Inputs;
        Numbers = table.Numbers([.. _columns.Where((_, j) => !variables[j].IsCategory), .. layout.Outputs, .. layout.Variances]);
    }

    public NumberReader Numbers { get; }

    /// <summary>The cell of a variable that is absent is not read.</summary>
    public double[] Read(Row row)
    {
        double ValueOf(NamedVariable variable, int column) => variable.IsCategory ? Choice(row, column, variable) : Number(row, column, variable.Variable);

        var point = new double[_variables.Count];
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = _variables[j].ExistsAt(point) ? ValueOf(_variables[j], _columns[j]) : double.NaN;
        }

        return point;
    }

    /// <summary>A row that has a candidate's name need not describe it again.</summary>
    public double[] Read(Row row, int nameColumn, Candidates candidates)
    {
        double[]? named = candidates.PointOf(_table.Label(row, nameColumn));
        if (_columns.All(column => _table.Cell(row, column).Length == 0))
        {
            return named ?? throw Numbers.Error(row, nameColumn, "is not the name of a candidate");
        }

        return named is null ? Read(row) : candidates.Unrounded(Read(row), named);
    }

    /// <summary>NaN if the cell is empty.</summary>
    public double Variance(Row row, int column) => Numbers.Value(row, column) switch
    {
        < 0 or > Limits.LargestValue => throw Numbers.Error(row, column, "is no variance: that is from 0 to 1e300, or empty if it is unknown"),
        double variance => variance,
    };

    private int Choice(Row row, int column, NamedVariable category)
    {
        string label = _table.Label(row, column);
        return category.ChoiceOf(label) ?? throw Numbers.Error(row, column, label.Length == 0 ? "is missing" : $"is not one of {Names.Quote(category.Labels)}");
    }

    private double Number(Row row, int column, Variable variable) => Numbers.Value(row, column) switch
    {
        double.NaN => throw Numbers.Error(row, column, "is missing"),
        double value when !double.IsFinite(value) => throw Numbers.Error(row, column, "is not finite"),
        double value when variable.IsWhole && !double.IsInteger(value) => throw Numbers.Error(row, column, "is not a whole number"),
        <= 0 when variable.IsLogScaled => throw Numbers.Error(row, column, "is not positive, as a log scale needs"),
        double value => value,
    };
}
