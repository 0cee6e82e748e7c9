using ReGP.Cli.Variables;
using ReGP.Numerics;

namespace ReGP.Cli.Experiments;

/// <summary>The rows of a table that are the only points to choose from, with their names.</summary>
internal sealed class Candidates
{
    /// <summary>A row that names a candidate is that one if its numbers are within this share of their ranges, as a spreadsheet may round them.</summary>
    private const double Rounding = 0.01;

    private readonly Dictionary<string, int> _rowsByName = [];

    public Candidates(IReadOnlyList<NamedVariable> variables, CandidateList list, string? nameColumn)
    {
        Variables = variables;
        List = list;
        NameColumn = nameColumn;
        foreach ((int row, string name) in list.Names.Index())
        {
            Check.That(_rowsByName.TryAdd(name, row) || list[row].SequenceEqual(list[_rowsByName[name]]), null, $"Two different candidates are named '{name}'.");
        }
    }

    public IReadOnlyList<NamedVariable> Variables { get; }

    public CandidateList List { get; }

    /// <summary>Null if they have no names.</summary>
    public string? NameColumn { get; }

    /// <summary>Whether their table is also the file of experiments, in which a row without a result has just not been chosen yet.</summary>
    public bool ShareTheirTable { get; init; }

    /// <summary>Empty if it is none of them.</summary>
    public string NameOf(double[] point) => NameColumn is not null && List.IndexOf(point) is >= 0 and int row ? List.Names[row] : "";

    /// <summary>Null if there is none of that name.</summary>
    public double[]? PointOf(string name) => _rowsByName.TryGetValue(name.Normalize(), out int row) ? List[row].ToArray() : null;

    /// <summary>The named candidate, if a point is only a rounding of it. Otherwise the point.</summary>
    public double[] Unrounded(double[] point, double[] named)
    {
        bool IsClose(NamedVariable variable, int j) => variable.Matches(point[j], named[j], Rounding);

        return List.IndexOf(point) < 0 && Variables.Select(IsClose).All(isClose => isClose) ? named : point;
    }
}
