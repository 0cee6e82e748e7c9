using System.Runtime.InteropServices;
using System.Text;
using ReGP.LinearAlgebra;
using ReGP.Numerics;

namespace ReGP.CApi;

/// <summary>The calls of regp.h that need no handle.</summary>
internal static unsafe class LibraryExports
{
    /// <summary>The first managed code to run. Exceptions end at the boundary, so nobody keeps one.</summary>
    [UnmanagedCallersOnly(EntryPoint = "managed_start")]
    public static void Start() => Refusals.AreReused = true;

    /// <summary>Has the finalizer thread allocate its own variables now. It would end the process if it came to that with the heap full.</summary>
    [UnmanagedCallersOnly(EntryPoint = "managed_prepare_finalizer")]
    public static int PrepareFinalizer() => Environment.CurrentManagedThreadId;

    [UnmanagedCallersOnly(EntryPoint = "managed_version")]
    public static int Version() => typeof(Model).Assembly.GetName().Version is Version v ? (10000 * v.Major) + (100 * v.Minor) + v.Build : 0;

    [UnmanagedCallersOnly(EntryPoint = "managed_vector_bits")]
    public static int VectorBits() => Engine.WidestVectorBits;

    [UnmanagedCallersOnly(EntryPoint = "managed_auto_backend")]
    public static Backend AutoBackend(long _) => Engine.Resolve(Backend.Auto);

    [UnmanagedCallersOnly(EntryPoint = "managed_garbage_collections")]
    public static long GarbageCollections() => GC.CollectionCount(0);

    [UnmanagedCallersOnly(EntryPoint = "managed_message")]
    public static long Message(nint handle, byte* buffer, long capacity)
    {
        ReadOnlySpan<char> message = Boundary.MessageOf(handle);
        if (buffer != null && capacity > 0)
        {
            _ = System.Text.Unicode.Utf8.FromUtf16(message, new Span<byte>(buffer, int.CreateSaturating(capacity - 1)), out _, out int written);
            buffer[written] = 0;
        }

        return Encoding.UTF8.GetByteCount(message);
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_tcrps")]
    public static Status Tcrps(double mean, double sd, double value, double* intervals, long count, double* score)
    {
        try
        {
            Buffers.Out(score) = Scoring.Tcrps(mean, sd, value, Buffers.Intervals(intervals, count));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Boundary.Fail(0, error);
        }
    }
}
