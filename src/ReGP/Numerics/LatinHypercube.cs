namespace ReGP.Numerics;

/// <summary>Maximin Latin hypercubes in the unit box.</summary>
internal static class LatinHypercube
{
    /// <summary>Coordinate differences to spend on a design, which keeps the largest under a tenth of a second.</summary>
    private const double WorkLimit = 1e7;

    /// <summary>
    /// Draws a hypercube, then exchanges coordinates between points whenever that lowers the sum of
    /// distance^-16, a smooth stand-in for the smallest distance.
    /// </summary>
    public static double[] Maximin(int count, int dimension, Rng rng)
    {
        var points = new double[count * dimension];
        for (int j = 0; j < dimension; j++)
        {
            for (int i = 0; i < count; i++)
            {
                points[(i * dimension) + j] = (i + rng.Uniform()) / count;
                Exchange(points, dimension, i, rng.Below(i + 1), j);
            }
        }

        int trials = dimension < 2 || count < 3 ? 0 : (int)Math.Min(10.0 * count, WorkLimit / points.Length);
        for (int trial = 0; trial < trials; trial++)
        {
            int a = trial % count, b = rng.Below(count), j = rng.Below(dimension);
            double before = Crowding(points, dimension, a) + Crowding(points, dimension, b);
            Exchange(points, dimension, a, b, j);
            if (Crowding(points, dimension, a) + Crowding(points, dimension, b) > before)
            {
                Exchange(points, dimension, a, b, j);
            }
        }

        return points;
    }

    private static void Exchange(double[] points, int dimension, int a, int b, int j) =>
        (points[(a * dimension) + j], points[(b * dimension) + j]) = (points[(b * dimension) + j], points[(a * dimension) + j]);

    private static double Crowding(double[] points, int dimension, int index)
    {
        ReadOnlySpan<double> point = points.AsSpan(index * dimension, dimension);
        double sum = 0;
        for (int start = 0; start < points.Length; start += dimension)
        {
            if (start != index * dimension)
            {
                double power = Geometry.SquaredDistance(point, points.AsSpan(start));
                power *= power;
                power *= power;
                sum += 1 / (power * power);
            }
        }

        return sum;
    }
}
