namespace ReGP.Numerics;

/// <summary>A small lower triangular matrix, stored row by row. No destination may be an input, unless it says so.</summary>
internal sealed class Triangle(int order)
{
    private readonly double[] _entries = new double[order * (order + 1) / 2];

    public int Order => order;

    public Span<double> Entries => _entries;

    public ref double this[int row, int column] => ref _entries[(row * (row + 1) / 2) + column];

    /// <summary>The entries of a row, up to the diagonal.</summary>
    public Span<double> Row(int row) => _entries.AsSpan(row * (row + 1) / 2, row + 1);

    public void SetIdentity()
    {
        Entries.Clear();
        for (int i = 0; i < order; i++)
        {
            this[i, i] = 1;
        }
    }

    public void CopyFrom(Triangle other) => other.Entries.CopyTo(Entries);

    public void Scale(double factor)
    {
        foreach (ref double entry in Entries)
        {
            entry *= factor;
        }
    }

    public void SetProduct(Triangle left, Triangle right)
    {
        Entries.Clear();
        for (int i = 0; i < order; i++)
        {
            for (int k = 0; k <= i; k++)
            {
                Vectors.AddScaled(right.Row(k), left[i, k], Row(i));
            }
        }
    }

    public void SetInverse(Triangle other)
    {
        SetIdentity();
        for (int i = 0; i < order; i++)
        {
            for (int k = 0; k < i; k++)
            {
                Vectors.AddScaled(Row(k), -other[i, k], Row(i));
            }

            Vectors.Scale(Row(i), 1 / other[i, i]);
        }
    }

    /// <summary>Becomes the L of a matrix L L', stored row by row. False if that is not positive definite.</summary>
    public bool SetCholesky(ReadOnlySpan<double> matrix)
    {
        for (int i = 0; i < order; i++)
        {
            Span<double> row = Row(i);
            for (int j = 0; j < i; j++)
            {
                row[j] = (matrix[(i * order) + j] - Vectors.Dot(row[..j], Row(j))) / this[j, j];
            }

            row[i] = Math.Sqrt(matrix[(i * order) + i] - Vectors.Dot(row[..i], row));
            if (!(row[i] > 0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>L x.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        for (int i = 0; i < order; i++)
        {
            result[i] = Vectors.Dot(Row(i), x);
        }
    }

    /// <summary>L' x.</summary>
    public void MultiplyTransposed(ReadOnlySpan<double> x, Span<double> result)
    {
        result.Clear();
        for (int i = 0; i < order; i++)
        {
            Vectors.AddScaled(Row(i), x[i], result);
        }
    }

    public double ColumnLength(int column)
    {
        double sum = 0;
        for (int i = column; i < order; i++)
        {
            sum += this[i, column] * this[i, column];
        }

        return Math.Sqrt(sum);
    }
}
