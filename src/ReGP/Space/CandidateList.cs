using ReGP.Numerics;

namespace ReGP;

/// <summary>
/// The only points that may be suggested, such as the molecules in stock: rows of numbers that describe each, and perhaps their names. It never
/// changes, and any number of runs and threads may share it. See <see cref="SequentialOptions.CandidateList"/>.
/// </summary>
public sealed class CandidateList
{
    private readonly double[] _rows;
    private readonly PointIndex _index;

    /// <summary>Copies some candidates. Rows with equal numbers are one point, which goes by the first of them.</summary>
    /// <param name="dimension">The numbers in a row.</param>
    /// <param name="rows">From 1 to 100,000 points, one after another. A variable that is absent is NaN.</param>
    /// <param name="names">One for each row, or null.</param>
    /// <exception cref="ArgumentException">A length is wrong, a number is infinite, or a name is null.</exception>
    public CandidateList(int dimension, ReadOnlySpan<double> rows, IReadOnlyList<string>? names = null)
    {
        Check.That(dimension >= 1 && dimension <= Limits.MaxVariables, nameof(dimension), $"A candidate needs from 1 to {Limits.MaxVariables} numbers, not {dimension}.");
        Check.That(rows.Length % dimension == 0, nameof(rows), $"rows has length {rows.Length}, which is not a multiple of the {dimension} variables.");
        Dimension = dimension;
        Count = rows.Length / dimension;
        Check.That(Count is >= 1 and <= Limits.MostCandidateRows, nameof(rows), $"A list needs from 1 to {Limits.MostCandidateRows} candidates, not {Count}.");
        Check.That(names is null || names.Count == Count, nameof(names), $"There are {Count} candidates, and {names?.Count} names.");
        Check.That(names?.All(name => name is not null) != false, nameof(names), $"A name is null.");
        int infinite = rows.IndexOfAny(double.PositiveInfinity, double.NegativeInfinity);
        Check.That(infinite < 0, nameof(rows), $"Number {(infinite % dimension) + 1} of candidate {(infinite / dimension) + 1} is infinite.");
        Names = [.. names ?? []];
        _rows = rows.ToArray();
        _index = new PointIndex(Count);
        for (int row = 0; row < Count; row++)
        {
            _ = _index.Add(this[row], row);
        }
    }

    /// <summary>The number of rows.</summary>
    public int Count { get; }

    /// <summary>The numbers in a row.</summary>
    public int Dimension { get; }

    /// <summary>One for each row, or none.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>One after another.</summary>
    internal ReadOnlySpan<double> Rows => _rows;

    /// <summary>One candidate.</summary>
    /// <param name="row">Its place, from 0.</param>
    /// <exception cref="ArgumentException">There is no such row.</exception>
    public ReadOnlySpan<double> this[int row]
    {
        get
        {
            Check.That(row >= 0 && row < Count, nameof(row), $"There is no candidate {row}: there are {Count}, counted from 0.");
            return _rows.AsSpan(row * Dimension, Dimension);
        }
    }

    /// <summary>Finds the row of a suggestion, and so its name. It allocates nothing.</summary>
    /// <param name="point">The point.</param>
    /// <returns>The first row with exactly its numbers, or -1.</returns>
    /// <exception cref="ArgumentException">The length is wrong.</exception>
    public int IndexOf(ReadOnlySpan<double> point)
    {
        Check.Length(point.Length, Dimension, nameof(point));
        return _index.Find(point) ?? -1;
    }

    /// <summary>Continuous variables that just span the rows. Give others for a column that is a category, or is better on a log scale.</summary>
    /// <returns>One for each column.</returns>
    /// <exception cref="ArgumentException">A column has no number, or spans more than 1e300.</exception>
    public Variable[] Variables() => [.. Enumerable.Range(0, Dimension).Select(SpanOf)];

    private Variable SpanOf(int column)
    {
        double[] values = [.. Enumerable.Range(0, Count).Select(row => this[row][column]).Where(double.IsFinite)];
        Check.That(values.Length > 0, null, $"No candidate has a value of variable {column + 1}.");
        return new Variable(values.Min(), values.Max());
    }
}
