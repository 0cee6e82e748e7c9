using System.Globalization;
using System.Text.RegularExpressions;
using ReGP.Native;

namespace ReGP.Tests.Support;

internal static class Expect
{
    /// <summary>Agreement relative to the largest expected entry.</summary>
    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count(), actual.Count());
        double allowed = tolerance * expected.Select(Math.Abs).DefaultIfEmpty().Max();
        Assert.All(expected.Zip(actual), pair => Assert.InRange(pair.Second, pair.First - allowed, pair.First + allowed));
    }

    public static void Close(double expected, double actual, double tolerance) => Close([expected], [actual], tolerance);

    /// <summary>The numbers that a pattern's groups capture, in a text that must match it.</summary>
    public static double[] Numbers(string pattern, string text)
    {
        Assert.Matches(pattern, text);
        return [.. Regex.Match(text, pattern).Groups.Values.Skip(1).Select(group => double.Parse(group.Value, CultureInfo.InvariantCulture))];
    }

    /// <summary>The output of a sample that minimizes cosh(3 (x - 1)) + cosh(x + y). Its minimum is 2, and within 1e-4 of that x is right to 0.005.</summary>
    public static void SampleMinimum(string output) => Assert.InRange(Numbers(@"^best (\S+)", output)[0], 2, 2 + 1e-4);

    public static void Refused(string cause, Action call) => Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(call).Message, StringComparison.Ordinal);

    public static void NoAllocation(Action call) => Assert.Equal(0, AllocatedBy(call));

    public static long AllocatedBy(Action call)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        call();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    /// <summary>Skips the test unless what it needs is installed.</summary>
    public static void Installed(Backend backend, QpSolver solver = QpSolver.Builtin)
    {
        Skip.If(solver == QpSolver.Osqp && !Osqp.Library.IsAvailable, "OSQP is not installed.");
        Skip.If(backend == Backend.Mkl && !Mkl.Library.IsAvailable, "MKL is not installed.");
    }

    /// <summary>The gradient by central differences.</summary>
    public static double[] Gradient(Func<double[], double> function, double[] x, double step) => [.. x.Select((_, j) =>
    {
        double[] up = [.. x], down = [.. x];
        (up[j], down[j]) = (x[j] + step, x[j] - step);
        return (function(up) - function(down)) / (2 * step);
    })];
}

/// <summary>Every back end at every vector width.</summary>
public sealed class Engines : TheoryData<Backend, int>
{
    public Engines()
    {
        foreach (int bits in (int[])[128, 256, 512])
        {
            Add(Backend.Managed, bits);
            Add(Backend.Mkl, bits);
        }
    }
}
