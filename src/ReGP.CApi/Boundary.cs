using ReGP.Numerics;

namespace ReGP.CApi;

/// <summary>The regp_status values of regp.h.</summary>
internal enum Status
{
    Ok,
    InvalidArgument,
    InvalidHandle,
    InvalidState,
    InvalidData,
    NotSupported,
    IoError,
    OutOfMemory,
    Busy,
    InternalError,
}

internal sealed class StatusException(Status status, string message) : Exception(message)
{
    public Status Status { get; } = status;
}

/// <summary>Where exceptions end and become statuses.</summary>
internal static class Boundary
{
    [ThreadStatic]
    private static string? t_message;

    public static string MessageOf(nint token) => Handle.Find(token)?.Message ?? t_message ?? "";

    /// <summary>For calls that may allocate. The others have their own try block, since a closure is an allocation.</summary>
    public static Status Guard(nint token, Action call)
    {
        try
        {
            call();
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(token, error);
        }
    }

    /// <summary>Makes a handle. The caller's variable is null if that fails.</summary>
    public static unsafe Status Create(nint options, nint* result, Func<Handle> create) => Guard(options, () =>
    {
        Buffers.Out(result, "handle") = 0;
        *result = create().Register();
    });

    public static Status Fail(nint token, Exception error)
    {
        t_message = error is OutOfMemoryException ? "There is not enough memory." : Check.Cause(error);
        Handle.Find(token)?.Message = t_message;
        return error switch
        {
            StatusException known => known.Status,
            ArgumentException => Status.InvalidArgument,
            InvalidOperationException => Status.InvalidState,
            InvalidDataException => Status.InvalidData,
            NotSupportedException => Status.NotSupported,
            IOException or UnauthorizedAccessException => Status.IoError,
            OutOfMemoryException => Status.OutOfMemory,
            _ => Status.InternalError,
        };
    }
}
