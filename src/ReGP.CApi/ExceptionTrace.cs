using System.Runtime.CompilerServices;

namespace ReGP.CApi;

/// <summary>
/// The runtime allocates a trace for every throw, even of an old exception, unless that has a trace which ends in a separator. Nothing
/// public writes one without allocating, so this uses two private fields. The runtime is compiled into this library, so they cannot
/// change under a build, and the test of refused calls fails if an upgrade changes them.
/// </summary>
internal static class ExceptionTrace
{
    private const nint Separator = 1;

    /// <summary>Makes the next throw of an exception write into the trace that it has.</summary>
    public static void Rewind(Exception error)
    {
        if (Frames(error) is { Length: > 0 } frames)
        {
            frames[0] = Separator;
            FrameCount(error) = 1;
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_corDbgStackTrace")]
    private static extern ref nint[]? Frames(Exception error);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_idxFirstFreeStackTraceEntry")]
    private static extern ref int FrameCount(Exception error);
}
