using MathNet.Numerics.LinearAlgebra;

namespace ReGP.Tests.Core;

public sealed class ReplicateTests
{
    [Fact]
    public void PoolingGivesWhatEveryRowWouldGive()
    {
        const double variance = 2, noise = 0.3, mean = 1, rho = 0.8;
        double[] x = [0, 0, 0, 0.5, 1, 1, 2, 0], z = [1, 2.5, 0.7, 3, -1, 0.2, 4, 1.1];

        // The exponential kernel, on all eight rows.
        static double Kernel(double a, double b) => variance * Math.Exp(-Math.Abs(a - b) / rho);
        var factor = Matrix<double>.Build.Dense(x.Length, x.Length, (i, j) => Kernel(x[i], x[j]) + (i == j ? noise : 0)).Cholesky();
        Vector<double> residual = Vector<double>.Build.Dense(z) - mean, cross = Vector<double>.Build.Dense(x.Length, i => Kernel(x[i], 0.3));

        var model = Model.Fit(x, z, new() { Nu = 0.5, Rho = [rho], Mean = mean, Variance = variance, NoiseVariance = noise, RelaxationRange = [] });
        double[] predicted = new double[1], sd = new double[1];
        model.Predict([0.3], predicted, sd);
        Expect.Close((factor.DeterminantLn + (residual * factor.Solve(residual)) + (x.Length * Math.Log(2 * Math.PI))) / 2, model.Summary.Nll, 1e-10);
        Expect.Close([mean + (cross * factor.Solve(residual)), Math.Sqrt(variance - (cross * factor.Solve(cross)))], [predicted[0], sd[0]], 1e-10);
    }
}
