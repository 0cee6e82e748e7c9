using MathNet.Numerics.LinearAlgebra;
using ReGP.LinearAlgebra;

namespace ReGP.Tests.Core;

public sealed class CholeskyTests
{
    [SkippableTheory, ClassData(typeof(Engines))]
    public void EveryOrderAgreesWithMathNet(Backend backend, int bits)
    {
        Expect.Installed(backend);
        const int capacity = 115;
        var engine = new Engine(backend, bits);
        var cholesky = new Cholesky(engine, capacity);
        PanelMatrix scratch = engine.NewMatrix(capacity), inverse = engine.NewMatrix(capacity);
        foreach (int n in Enumerable.Range(1, 52).Concat([96, 97, capacity]).Reverse())
        {
            Matrix<double> root = Matrix<double>.Build.Random(n, n, seed: n), a = root.TransposeAndMultiply(root) + Matrix<double>.Build.DenseIdentity(n), l = a.Cholesky().Factor;
            Load(a, cholesky.Matrix);
            Assert.True(cholesky.Factor());
            cholesky.Invert(scratch, inverse);
            Expect.Close(Lower(n, l.At), Lower(n, (i, j) => cholesky.Matrix[i, j]), 1e-12);
            Expect.Close(Lower(n, a.Inverse().At), Lower(n, (i, j) => inverse[i, j]), 1e-11);
            Expect.Close(a.Cholesky().DeterminantLn, cholesky.LogDeterminant(), 1e-12);

            int height = engine.Height, padded = engine.Pad(n);
            Matrix<double> rows = Matrix<double>.Build.Random(2 * height, n, seed: -n), solved = rows * l.Transpose().Inverse();
            int At(int i, int j) => (i / height * height * padded) + (j * height) + (i % height);
            var panels = new double[2 * height * padded];
            rows.EnumerateIndexed().ToList().ForEach(entry => panels[At(entry.Item1, entry.Item2)] = entry.Item3);
            cholesky.SolveRows(panels, new double[panels.Length]);
            Expect.Close(solved.Enumerate(), solved.EnumerateIndexed().Select(entry => panels[At(entry.Item1, entry.Item2)]), 1e-11);

            double[] x = [.. rows.Row(0), .. new double[padded - n]];
            cholesky.SolveLower(x);
            cholesky.SolveUpper(x);
            Expect.Close(a.Solve(rows.Row(0)), x[..n], 1e-11);
        }
    }

    [SkippableTheory, ClassData(typeof(Engines))]
    public void AnIndefiniteMatrixIsReported(Backend backend, int bits)
    {
        Expect.Installed(backend);
        var cholesky = new Cholesky(new Engine(backend, bits), 21);
        Load(Matrix<double>.Build.DenseDiagonal(21, 21, i => i == 19 ? -1 : 1), cholesky.Matrix);
        Assert.False(cholesky.Factor());
    }

    internal static void Load(Matrix<double> source, PanelMatrix target)
    {
        target.Order = source.RowCount;
        foreach ((int i, int j, double value) in source.EnumerateIndexed().Where(entry => entry.Item2 / target.Height <= entry.Item1 / target.Height))
        {
            target[i, j] = value;
        }

        target.PadWithIdentity();
    }

    private static double[] Lower(int n, Func<int, int, double> entry) => [.. from i in Enumerable.Range(0, n) from j in Enumerable.Range(0, i + 1) select entry(i, j)];
}
