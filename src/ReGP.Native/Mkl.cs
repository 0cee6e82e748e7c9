namespace ReGP.Native;

/// <summary>
/// The LAPACK and BLAS routines of Intel MKL that a Cholesky factor needs, on column-major lower
/// triangles. Every call runs on the calling thread alone.
/// </summary>
internal sealed unsafe class Mkl
{
    private const int ColumnMajor = 102, NoTranspose = 111, Transpose = 112, Lower = 122, NonUnit = 131, Right = 142;
    private const int Lp64 = 0, Ilp64 = 1, Sequential = 1;

    private readonly delegate* unmanaged<int, int> _setLocalThreads;
    private readonly delegate* unmanaged<int, byte, int, double*, int, int> _potrf, _potri;
    private readonly delegate* unmanaged<int, int, int, int, int, double*, int, double*, int, void> _trsv;
    private readonly delegate* unmanaged<int, int, int, int, int, int, int, double, double*, int, double*, int, void> _trsm;

    private Mkl()
    {
        var library = SharedLibrary.Open(
            "REGP_MKL_PATH",
            OperatingSystem.IsWindows()
                ? ["mkl_rt.3.dll", "mkl_rt.2.dll", "mkl_rt.1.dll", "mkl_rt.dll"]
                : ["libmkl_rt.so.3", "libmkl_rt.so.2", "libmkl_rt.so.1", "libmkl_rt.so"],
            "MKL is not installed: put mkl_rt on the library path, or set REGP_MKL_PATH to it.");

        // The mixed-case service functions take values; the lower-case ones are Fortran's and take pointers.
        var setInterface = (delegate* unmanaged<int, int>)library.Export("MKL_Set_Interface_Layer");
        var setThreading = (delegate* unmanaged<int, int>)library.Export("MKL_Set_Threading_Layer");
        _setLocalThreads = (delegate* unmanaged<int, int>)library.Export("MKL_Set_Num_Threads_Local");
        _potrf = (delegate* unmanaged<int, byte, int, double*, int, int>)library.Export("LAPACKE_dpotrf_work");
        _potri = (delegate* unmanaged<int, byte, int, double*, int, int>)library.Export("LAPACKE_dpotri_work");
        _trsv = (delegate* unmanaged<int, int, int, int, int, double*, int, double*, int, void>)library.Export("cblas_dtrsv");
        _trsm = (delegate* unmanaged<int, int, int, int, int, int, int, double, double*, int, double*, int, void>)library.Export("cblas_dtrsm");

        // Both layers are process-wide and the first choice stands, so a host that has used MKL keeps its own.
        string layer = Environment.GetEnvironmentVariable("MKL_INTERFACE_LAYER") ?? "";
        if (layer.Contains("ILP64", StringComparison.OrdinalIgnoreCase) || (setInterface(Lp64) & Ilp64) != 0)
        {
            throw new NotSupportedException("This process uses MKL with 64-bit integers (ILP64), and ReGP needs LP64.");
        }

        // Left to its default, MKL ends the process when it finds no OpenMP runtime.
        _ = setThreading(Sequential);
        WarmUp();
    }

    public static OptionalLibrary<Mkl> Library { get; } = new(() => new Mkl());

    /// <summary>dpotrf: A becomes L. False if A is not positive definite.</summary>
    public bool Factor(int n, double* a, int stride)
    {
        using var scope = new OneThread(this);
        return _potrf(ColumnMajor, (byte)'L', n, a, stride) == 0;
    }

    /// <summary>dpotri: L, whose diagonal is positive, becomes the lower triangle of (L L')^-1.</summary>
    public void Invert(int n, double* l, int stride)
    {
        using var scope = new OneThread(this);
        _ = _potri(ColumnMajor, (byte)'L', n, l, stride);
    }

    /// <summary>dtrsv: x becomes L^-1 x, or L'^-1 x.</summary>
    public void Solve(int n, double* l, int stride, bool transposed, double* x)
    {
        using var scope = new OneThread(this);
        _trsv(ColumnMajor, Lower, transposed ? Transpose : NoTranspose, NonUnit, n, l, stride, x, 1);
    }

    /// <summary>dtrsm: the rows-by-n matrix B becomes B L'^-1.</summary>
    public void SolveRows(int n, double* l, int stride, int rows, double* b)
    {
        using var scope = new OneThread(this);
        _trsm(ColumnMajor, Right, Lower, Transpose, NonUnit, rows, n, 1, l, stride, b, rows);
    }

    /// <summary>The first call of each routine loads its code, which takes tens of milliseconds. No step should pay for that.</summary>
    private void WarmUp()
    {
        const int order = 64;
        var storage = new double[order * (order + 1)];
        fixed (double* matrix = storage)
        {
            for (int i = 0; i < order; i++)
            {
                matrix[i * (order + 1)] = 1;
            }

            double* vector = matrix + (order * order);
            _ = Factor(order, matrix, order);
            Solve(order, matrix, order, transposed: false, vector);
            SolveRows(order, matrix, order, rows: 1, vector);
            Invert(order, matrix, order);
        }
    }

    /// <summary>Keeps a host's threaded MKL on this thread for one call, then restores its setting.</summary>
    private readonly ref struct OneThread(Mkl mkl)
    {
        private readonly int _previous = mkl._setLocalThreads(1);

        public void Dispose() => _ = mkl._setLocalThreads(_previous);
    }
}
