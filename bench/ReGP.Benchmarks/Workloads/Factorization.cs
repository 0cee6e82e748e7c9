using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using ReGP.LinearAlgebra;
using ReGP.Native;

namespace ReGP.Benchmarks.Workloads;

/// <summary>Cholesky plus inverse of one correlation matrix, by each implementation that is installed. Each call starts by copying it.</summary>
internal static unsafe class Factorization
{
    private static readonly nint OpenBlas = NativeLibrary.TryLoad("libopenblas.so.0", out nint handle) ? handle : 0;

    public static IEnumerable<string> Implementations =>
        [.. Mkl.Library.IsAvailable ? ["MKL"] : (string[])[], .. OpenBlas != 0 ? ["OpenBLAS"] : (string[])[], "Math.NET", .. Widths.Select(bits => $"ReGP {bits}")];

    /// <summary>The widths that this CPU really has.</summary>
    public static IEnumerable<int> Widths => ((int[])[128, 256, 512]).Where(bits => bits <= Engine.WidestVectorBits);

    public static Action Of(string implementation, int n)
    {
        switch (implementation)
        {
            case "MKL":
                Mkl mkl = Mkl.Library.Require();
                return Dense(n, a =>
                {
                    _ = mkl.Factor(n, (double*)a, n);
                    mkl.Invert(n, (double*)a, n);
                });
            case "OpenBLAS":
                ((delegate* unmanaged<int, void>)NativeLibrary.GetExport(OpenBlas, "openblas_set_num_threads"))(1);
                nint[] routines = [NativeLibrary.GetExport(OpenBlas, "dpotrf_"), NativeLibrary.GetExport(OpenBlas, "dpotri_")];
                return Dense(n, a =>
                {
                    (byte lower, int order, int info) = ((byte)'L', n, 0);
                    foreach (nint routine in routines)
                    {
                        ((delegate* unmanaged<byte*, int*, nint, int*, int*, void>)routine)(&lower, &order, a, &order, &info);
                    }
                });
            case "Math.NET":
                MathNet.Numerics.Control.UseSingleThread();
                Matrix<double> matrix = Matrix<double>.Build.Dense(n, n, Entry), identity = Matrix<double>.Build.DenseIdentity(n);
                return () => matrix.Cholesky().Solve(identity);
            default:
                return Ours(new Engine(Backend.Managed, Widths.Single(bits => implementation == $"ReGP {bits}")), n);
        }
    }

    private static double Entry(int i, int j) => (i == j ? 0.1 : 0) + (1 / (1 + (0.01 * (i - j) * (i - j))));

    private static Action Dense(int n, Action<nint> solve)
    {
        double[] source = [.. Enumerable.Range(0, n * n).Select(at => Entry(at / n, at % n))];
        var work = new AlignedBuffer(n * n);
        return () =>
        {
            source.CopyTo(work.Span);
            fixed (double* a = work)
            {
                solve((nint)a);
            }
        };
    }

    private static Action Ours(Engine engine, int n)
    {
        var cholesky = new Cholesky(engine, n);
        PanelMatrix source = engine.NewMatrix(n), scratch = engine.NewMatrix(n), inverse = engine.NewMatrix(n);
        source.Order = cholesky.Matrix.Order = n;
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < engine.Pad(i + 1); j++)
            {
                source[i, j] = Entry(i, j);
            }
        }

        source.PadWithIdentity();
        return () =>
        {
            source.Storage.CopyTo(cholesky.Matrix.Storage);
            _ = cholesky.Factor();
            cholesky.Invert(scratch, inverse);
        };
    }
}
