namespace ReGP.Numerics;

/// <summary>An orthonormal basis Q of some independent rows A of a table, with A = R Q for a lower triangular R.</summary>
internal sealed class RowBasis(int dimension)
{
    // Both have a spare row, in which the row last split waits to be appended.
    private readonly double[] _basis = new double[(dimension + 1) * dimension];
    private readonly Triangle _factor = new(dimension + 1);
    private readonly int[] _rows = new int[dimension];
    private readonly double[] _shares = new double[dimension];

    public int Count { get; private set; }

    /// <summary>Their places in the table.</summary>
    public ReadOnlySpan<int> Rows => _rows.AsSpan(0, Count);

    /// <summary>The multiple of each that the row last split holds.</summary>
    public ReadOnlySpan<double> Shares => _shares.AsSpan(0, Count);

    /// <summary>The rest of that row, which is orthogonal to them all.</summary>
    public ReadOnlySpan<double> Remainder => Direction(Count);

    public void Clear() => Count = 0;

    /// <summary>Finds a row's <see cref="Shares"/> and <see cref="Remainder"/>, and returns the length of that.</summary>
    public double Split(ReadOnlySpan<double> row)
    {
        double length = Orthogonalize(row);
        _factor.Row(Count)[..Count].CopyTo(_shares);
        for (int k = Count - 1; k >= 0; k--)
        {
            _shares[k] /= _factor[k, k];
            Vectors.AddScaled(_factor.Row(k)[..k], -_shares[k], _shares);
        }

        return Count < dimension ? length : 0;
    }

    /// <summary>Adds the row last split.</summary>
    public void Append(int row)
    {
        Vectors.Scale(Direction(Count), 1 / _factor[Count, Count]);
        _rows[Count++] = row;
    }

    /// <summary>Removes one of the <see cref="Rows"/>, and splits the later ones again.</summary>
    public void RemoveAt(int place, ReadOnlySpan<double> table)
    {
        int count = Count;
        Count = place;
        for (int k = place + 1; k < count; k++)
        {
            _ = Orthogonalize(table.Slice(_rows[k] * dimension, dimension));
            Append(_rows[k]);
        }
    }

    private Span<double> Direction(int k) => _basis.AsSpan(k * dimension, dimension);

    /// <summary>Gram-Schmidt. A second pass removes what rounding left of the first.</summary>
    private double Orthogonalize(ReadOnlySpan<double> row)
    {
        Span<double> rest = Direction(Count);
        Span<double> parts = _factor.Row(Count);
        row.CopyTo(rest);
        parts.Clear();
        for (int pass = 0; pass < 2; pass++)
        {
            for (int k = 0; k < Count; k++)
            {
                double part = Vectors.Dot(rest, Direction(k));
                Vectors.AddScaled(Direction(k), -part, rest);
                parts[k] += part;
            }
        }

        parts[Count] = Vectors.Length(rest);
        return parts[Count];
    }
}
