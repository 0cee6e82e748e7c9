using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ReGP.Numerics;

namespace ReGP.CApi;

/// <summary>The caller's pointers, checked and made into spans.</summary>
internal static unsafe class Buffers
{
    /// <summary>The most intervals in a range. More than one for each observation can tell nothing.</summary>
    private static int MostIntervals => Limits.MaxObservations;

    public static Span<T> Of<T>(T* data, long count, long width = 1, [CallerArgumentExpression(nameof(data))] string name = "")
        where T : unmanaged
    {
        Check.That(count >= 0 && width >= 0 && (double)count * width <= int.MaxValue, null, $"The size of {name} is negative or too large.");
        Check.That(data != null || count * width == 0, null, $"{name} is null.");
        return new Span<T>(data, (int)(count * width));
    }

    public static ref T Out<T>(T* result, [CallerArgumentExpression(nameof(result))] string name = "")
        where T : unmanaged => ref Of(result, 1, 1, name)[0];

    public static void Optional<T>(T* result, T value)
        where T : unmanaged
    {
        if (result != null)
        {
            *result = value;
        }
    }

    /// <summary>Points whose dimension the caller has stated.</summary>
    public static Span<double> Points(double* points, long count, long dimension, int expected)
    {
        Check.That(dimension == expected || count == 0, null, $"dimension is {dimension}, and there are {expected} variables.");
        return Of(points, count, expected);
    }

    /// <summary>A number of variables, checked before anything of that length is read.</summary>
    public static long Dimension(long dimension) => AtMost(Limits.MaxVariables, dimension, "variables");

    /// <summary>The same for a number of observations.</summary>
    public static long ObservationCount(long count) => AtMost(Limits.MaxObservations, count, "observations");

    /// <summary>The same for the outputs of an evaluation.</summary>
    public static long OutputCount(long count) => AtMost(Limits.MaxOutputs, count, "outputs");

    public static Span<Interval> Intervals(double* intervals, long count) => MemoryMarshal.Cast<double, Interval>(Of(intervals, AtMost(MostIntervals, count, "intervals"), 2));

    /// <summary>A model's JSON, which has the limit of a file. A snapshot needs none, since it states its length.</summary>
    public static Span<byte> Json(byte* bytes, long length) => Of(bytes, AtMost(Persistence.WholeFile.MaxBytes, length, "bytes"));

    public static Interval[] Ranges(double* lower, double* upper, long count) =>
        [.. Of(lower, count).ToArray().Zip(Of(upper, count).ToArray(), (least, greatest) => new Interval(least, greatest))];

    /// <summary>The options may give each a step or a list, and a condition.</summary>
    public static Variable[] Variables(OptionsHandle options, double* lower, double* upper, int* kinds, long dimension)
    {
        Interval[] bounds = Ranges(lower, upper, Dimension(dimension));
        Check.That(options.Grids.Keys.All(j => j < dimension), null, $"The options give a step or values to a variable past the {dimension} that there are.");
        Check.That(options.Conditions.Keys.All(j => j < dimension), null, $"The options give a condition to a variable past the {dimension} that there are.");
        Variable[] variables = [.. bounds.Select((range, j) => options.Grids.TryGetValue(j, out Func<Interval, Variable>? make)
            ? make(range)
            : new Variable(range.Lower, range.Upper, kinds == null ? VariableKind.Continuous : (VariableKind)kinds[j]))];
        foreach ((long j, Variable condition) in options.Conditions)
        {
            variables[j] = variables[j].When(condition.Parent.GetValueOrDefault(), condition.ParentValues);
        }

        return variables;
    }

    public static CandidateList Candidates(double* rows, long count, long dimension, byte** names)
    {
        Span<double> numbers = Of(rows, AtMost(Limits.MostCandidateRows, count, "candidates"), Dimension(dimension));
        string[]? texts = names == null ? null : new string[count];
        for (int row = 0; row < texts?.Length; row++)
        {
            texts[row] = Marshal.PtrToStringUTF8((nint)names[row]) ?? throw new ArgumentException($"The name of candidate {row + 1} is null.");
        }

        return new CandidateList((int)dimension, numbers, texts);
    }

    public static string Path(byte* path) => Marshal.PtrToStringUTF8((nint)path) ?? throw new ArgumentException("path is null.");

    public static void Copy<T>(scoped ReadOnlySpan<T> source, T* buffer, long capacity, long* length)
        where T : unmanaged
    {
        Span<T> room = Room(source.Length, buffer, capacity, length);
        source[..room.Length].CopyTo(room);
    }

    public static void CopyPlaces(ReadOnlySpan<int> places, double* buffer, long capacity, long* length)
    {
        Span<double> room = Room(places.Length, buffer, capacity, length);
        for (int i = 0; i < room.Length; i++)
        {
            room[i] = places[i];
        }
    }

    public static void CopyFrontValues(Optimizer optimizer, double* buffer, long capacity, long* length)
    {
        Span<double> room = Room(optimizer.Front.Length * optimizer.ObjectiveGoals.Length, buffer, capacity, length);
        if (buffer != null)
        {
            optimizer.GetFrontValues(room);
        }
    }

    /// <summary>NaN stands for "none", or "estimate it".</summary>
    public static double? OrNull(double value) => double.IsNaN(value) ? null : value;

    private static long AtMost(long limit, long count, string things)
    {
        Check.That(count <= limit, null, $"There are {count} {things}, and the limit is {limit}.");
        return count;
    }

    /// <summary>The convention for results of unknown length: a null buffer asks only for the length, and so has no room.</summary>
    private static Span<T> Room<T>(int needed, T* buffer, long capacity, long* length)
        where T : unmanaged
    {
        Check.That(buffer != null || length != null, null, $"The buffer and the length are both null.");
        Check.That(buffer == null || capacity >= needed, null, $"The capacity is {capacity}, and the result has length {needed}.");
        Optional(length, needed);
        return new Span<T>(buffer, buffer == null ? 0 : needed);
    }
}
