using System.Runtime.Intrinsics;

namespace ReGP.Numerics;

/// <summary>
/// A small lower triangular matrix, stored row by row. No destination may be an input, unless it says so. A metric in many variables is
/// diagonal, and products with such a one take linear time.
/// </summary>
internal sealed class Triangle(int order)
{
    private readonly double[] _entries = new double[order * (order + 1) / 2];

    // Null once an entry may have been written.
    private bool? _isDiagonal;

    public int Order => order;

    public Span<double> Entries
    {
        get
        {
            _isDiagonal = null;
            return _entries;
        }
    }

    public bool IsDiagonal => _isDiagonal ??= HasOnlyDiagonal();

    public ref double this[int row, int column] => ref Entries[Start(row) + column];

    /// <summary>The entries of a row, up to the diagonal.</summary>
    public Span<double> Row(int row) => Entries.Slice(Start(row), row + 1);

    public static Triangle Identity(int order)
    {
        var identity = new Triangle(order);
        identity.SetIdentity();
        return identity;
    }

    public void SetIdentity()
    {
        Entries.Clear();
        for (int i = 0; i < order; i++)
        {
            this[i, i] = 1;
        }
    }

    public void CopyFrom(Triangle other)
    {
        other._entries.CopyTo(_entries, 0);
        _isDiagonal = other._isDiagonal;
    }

    public void Scale(double factor) => Vectors.Scale(_entries, factor);

    public void SetProduct(Triangle left, Triangle right)
    {
        Entries.Clear();
        for (int i = 0; i < order; i++)
        {
            for (int k = left.FirstOf(i); k <= i; k++)
            {
                Vectors.AddScaled(right.Read(k), left.Read(i)[k], Row(i));
            }
        }
    }

    public void SetInverse(Triangle other)
    {
        SetIdentity();
        for (int i = 0; i < order; i++)
        {
            for (int k = other.FirstOf(i); k < i; k++)
            {
                Vectors.AddScaled(Read(k), -other.Read(i)[k], Row(i));
            }

            Vectors.Scale(Row(i), 1 / other.Read(i)[i]);
        }
    }

    /// <summary>x becomes L^-1 x, with as many rows of L as it has entries.</summary>
    public void Solve(Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = (x[i] - Vectors.Dot(x[..i], Read(i))) / Read(i)[i];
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

    /// <summary>Becomes the factor of L L' + x x', by Givens rotations. It overwrites x.</summary>
    public void AddOuter(Span<double> x)
    {
        for (int k = 0; k < order; k++)
        {
            double length = Math.Sqrt((this[k, k] * this[k, k]) + (x[k] * x[k]));
            (double cosine, double sine) = length > 0 ? (this[k, k] / length, x[k] / length) : (1, 0);
            for (int i = k; i < order; i++)
            {
                ref double entry = ref this[i, k];
                (entry, x[i]) = ((cosine * entry) + (sine * x[i]), (cosine * x[i]) - (sine * entry));
            }
        }
    }

    /// <summary>L x. The result may be x.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        bool isDiagonal = IsDiagonal;
        ReadOnlySpan<double> entries = _entries;
        for (int i = order - 1, end = entries.Length; i >= 0; end -= i + 1, i--)
        {
            result[i] = isDiagonal ? entries[end - 1] * x[i] : Vectors.Dot(entries.Slice(end - i - 1, i + 1), x);
        }
    }

    /// <summary>|L (a - b)|.</summary>
    public double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Span<double> offset = stackalloc double[order];
        Vectors.Subtract(a, b, offset);
        Multiply(offset, offset);
        return Vectors.Length(offset);
    }

    /// <summary>|L x|^2, with one x to a lane.</summary>
    public Vector256<double> SquaredLengths(ReadOnlySpan<Vector256<double>> x)
    {
        bool isDiagonal = IsDiagonal;
        Vector256<double> squares = default;
        for (int i = 0; i < x.Length; i++)
        {
            Vector256<double> image = default;
            ReadOnlySpan<double> row = Read(i);
            for (int k = isDiagonal ? i : 0; k < row.Length; k++)
            {
                image += x[k] * row[k];
            }

            squares += image * image;
        }

        return squares;
    }

    /// <summary>L' x.</summary>
    public void MultiplyTransposed(ReadOnlySpan<double> x, Span<double> result)
    {
        if (IsDiagonal)
        {
            Multiply(x, result);
            return;
        }

        result.Clear();
        for (int i = 0; i < order; i++)
        {
            // Many gradients are those of a bound, and have one entry.
            if (x[i] != 0)
            {
                Vectors.AddScaled(Read(i), x[i], result);
            }
        }
    }

    /// <summary>Writes a multiple of L L', row by row.</summary>
    public void Square(double factor, Span<double> matrix)
    {
        matrix.Clear();
        for (int i = 0; i < order; i++)
        {
            for (int j = FirstOf(i); j <= i; j++)
            {
                double entry = factor * Vectors.Dot(Read(j), Read(i));
                matrix[(i * order) + j] = entry;
                matrix[(j * order) + i] = entry;
            }
        }
    }

    public double ColumnLength(int column)
    {
        double sum = 0;
        for (int i = column; i < order && FirstOf(i) <= column; i++)
        {
            sum += Read(i)[column] * Read(i)[column];
        }

        return Math.Sqrt(sum);
    }

    private static int Start(int row) => row * (row + 1) / 2;

    private ReadOnlySpan<double> Read(int row) => _entries.AsSpan(Start(row), row + 1);

    /// <summary>The first column in which a row need not be zero.</summary>
    private int FirstOf(int row) => IsDiagonal ? row : 0;

    private bool HasOnlyDiagonal()
    {
        for (int i = 1; i < order; i++)
        {
            ReadOnlySpan<double> beside = Read(i)[..i];
            if (Vectors.Dot(beside, beside) != 0)
            {
                return false;
            }
        }

        return true;
    }
}
