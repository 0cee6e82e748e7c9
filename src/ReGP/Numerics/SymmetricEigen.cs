namespace ReGP.Numerics;

/// <summary>The eigenvalues and eigenvectors of a small symmetric matrix, by Jacobi's cyclic rotations.</summary>
internal sealed class SymmetricEigen(int order)
{
    /// <summary>The rotations converge quadratically, and take six sweeps or so.</summary>
    private const int MostSweeps = 30;

    /// <summary>An entry of this share of the two on its diagonal counts as zero.</summary>
    private const double Negligible = 1e-10;

    private readonly double[] _matrix = new double[order * order];
    private readonly double[] _vectors = new double[order * order];

    /// <summary>Row by row, for the caller to fill. <see cref="Solve"/> makes it diagonal.</summary>
    public Span<double> Matrix => _matrix;

    /// <summary>They come in no order.</summary>
    public double Value(int index) => _matrix[index * (order + 1)];

    /// <summary>Of length one.</summary>
    public ReadOnlySpan<double> Vector(int index) => _vectors.AsSpan(index * order, order);

    public void Solve()
    {
        Array.Clear(_vectors);
        for (int i = 0; i < order; i++)
        {
            _vectors[i * (order + 1)] = 1;
        }

        bool hasRotated = true;
        for (int sweep = 0; sweep < MostSweeps && hasRotated; sweep++)
        {
            hasRotated = false;
            for (int i = 1; i < order; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    hasRotated |= Annihilate(i, j);
                }
            }
        }
    }

    /// <summary>Makes one entry zero. False if it was negligible.</summary>
    private bool Annihilate(int i, int j)
    {
        double entry = _matrix[(i * order) + j];
        (double first, double second) = (Value(i), Value(j));
        if (!(Math.Abs(entry) > Negligible * (Math.Abs(first) + Math.Abs(second))))
        {
            return false;
        }

        // The tangent of the angle is the lesser root of t^2 + 2 t cot(2 angle) = 1.
        double cotangent = (first - second) / (2 * entry);
        double tangent = Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + Math.Sqrt(1 + (cotangent * cotangent)));
        double cosine = 1 / Math.Sqrt(1 + (tangent * tangent));
        Span<double> row = _matrix.AsSpan(i * order, order);
        Span<double> other = _matrix.AsSpan(j * order, order);
        Vectors.Rotate(row, other, cosine, tangent * cosine);
        Vectors.Rotate(_vectors.AsSpan(i * order, order), _vectors.AsSpan(j * order, order), cosine, tangent * cosine);
        (row[i], row[j]) = (first + (tangent * entry), 0);
        (other[i], other[j]) = (0, second - (tangent * entry));
        for (int k = 0; k < order; k++)
        {
            _matrix[(k * order) + i] = row[k];
            _matrix[(k * order) + j] = other[k];
        }

        return true;
    }
}
