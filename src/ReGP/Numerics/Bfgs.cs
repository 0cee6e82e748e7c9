namespace ReGP.Numerics;

/// <summary>The BFGS estimate H of an inverse Hessian, stored row by row.</summary>
internal static class Bfgs
{
    /// <summary>H x.</summary>
    public static void Multiply(ReadOnlySpan<double> inverseHessian, ReadOnlySpan<double> x, Span<double> result)
    {
        for (int i = 0; i < x.Length; i++)
        {
            ReadOnlySpan<double> row = inverseHessian.Slice(i * x.Length, x.Length);
            double sum = 0;
            for (int j = 0; j < x.Length; j++)
            {
                sum += row[j] * x[j];
            }

            result[i] = sum;
        }
    }

    /// <summary>H becomes (I - s y'/s'y) H (I - y s'/s'y) + s s'/s'y, or doubles where the function is not convex.</summary>
    /// <param name="s">A step.</param>
    /// <param name="y">The change in the gradient over it.</param>
    /// <param name="product">Scratch space for H y.</param>
    /// <param name="inverseHessian">H.</param>
    public static void Update(ReadOnlySpan<double> s, ReadOnlySpan<double> y, Span<double> product, Span<double> inverseHessian)
    {
        int n = s.Length;
        Multiply(inverseHessian, y, product);
        double sy = 0;
        double yHy = 0;
        for (int i = 0; i < n; i++)
        {
            sy += s[i] * y[i];
            yHy += y[i] * product[i];
        }

        if (!(sy > 1e-10 * yHy && double.IsFinite(yHy / sy / sy)))
        {
            Vectors.Scale(inverseHessian[..(n * n)], 2);
            return;
        }

        double outer = (1 + (yHy / sy)) / sy;
        for (int i = 0; i < n; i++)
        {
            Span<double> row = inverseHessian.Slice(i * n, n);
            for (int j = 0; j < n; j++)
            {
                row[j] += (outer * (s[i] * s[j])) - (((s[i] * product[j]) + (product[i] * s[j])) / sy);
            }
        }
    }
}
