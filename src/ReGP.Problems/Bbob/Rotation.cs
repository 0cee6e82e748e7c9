using ReGP.Numerics;

namespace ReGP.Problems.Bbob;

/// <summary>An orthogonal matrix.</summary>
internal sealed record Rotation(double[][] Rows)
{
    /// <summary>Uniform among all of them: Gaussian rows, made orthonormal by Gram and Schmidt's method.</summary>
    public static Rotation Draw(int dimension, Rng rng)
    {
        List<double[]> rows = [];
        while (rows.Count < dimension)
        {
            double[] row = [.. Enumerable.Range(0, dimension).Select(_ => rng.Gaussian())];
            foreach (double[] earlier in rows)
            {
                double shared = Dot(row, earlier);
                row = [.. row.Zip(earlier, (own, other) => own - (shared * other))];
            }

            double length = Math.Sqrt(Dot(row, row));
            rows.Add([.. row.Select(entry => entry / length)]);
        }

        return new Rotation([.. rows]);
    }

    public static double[] operator *(Rotation rotation, double[] x) => Array.ConvertAll(rotation.Rows, row => Dot(row, x));

    /// <summary>The point that the rotation takes to y.</summary>
    public double[] Undo(double[] y) => [.. y.Select((_, j) => Rows.Zip(y, (row, weight) => row[j] * weight).Sum())];

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int j = 0; j < a.Length; j++)
        {
            sum += a[j] * b[j];
        }

        return sum;
    }
}
