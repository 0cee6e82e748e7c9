namespace ReGP.Numerics;

/// <summary>The BFGS estimate H of an inverse Hessian, stored row by row.</summary>
internal static class Bfgs
{
    /// <summary>H x.</summary>
    public static void Multiply(ReadOnlySpan<double> inverseHessian, ReadOnlySpan<double> x, Span<double> result)
    {
        for (int i = 0; i < x.Length; i++)
        {
            result[i] = Vectors.Dot(x, inverseHessian[(i * x.Length)..]);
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
        double sy = Vectors.Dot(s, y);
        double yHy = Vectors.Dot(y, product);
        if (!(sy > 1e-10 * yHy && double.IsFinite(yHy / sy / sy)))
        {
            Vectors.Scale(inverseHessian[..(n * n)], 2);
            return;
        }

        // The change is s u' + u s', with u = ((1 + y'H y / s'y) s / 2 - H y) / s'y.
        Span<double> u = product[..n];
        Vectors.Scale(u, -1 / sy);
        Vectors.AddScaled(s, (1 + (yHy / sy)) / (2 * sy), u);
        Vectors.AddOuter(s, u, 1, inverseHessian);
        Vectors.AddOuter(u, s, 1, inverseHessian);
    }
}
