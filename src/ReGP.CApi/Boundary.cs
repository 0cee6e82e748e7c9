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

/// <summary>A failure that only the C ABI has. Each thread reuses one, as it does the <see cref="Refusals"/>.</summary>
internal sealed class StatusException : Exception
{
    [ThreadStatic]
    private static StatusException? t_reused;

    private string _message = "";

    public Status Status { get; private set; }

    public override string Message => _message;

    public static StatusException Of(Status status, string message)
    {
        t_reused ??= new StatusException();
        t_reused.Status = status;
        t_reused._message = message;
        return t_reused;
    }
}

/// <summary>Where exceptions end and become statuses.</summary>
internal static class Boundary
{
    [ThreadStatic]
    private static MessageText? t_message;

    public static ReadOnlySpan<char> MessageOf(nint token) => (Handle.Find(token)?.Message ?? t_message) is MessageText text ? text.Span : [];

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

    /// <summary>For calls that keep what they allocate.</summary>
    public static Status Grow(nint token, Action call) => Guard(token, () => Headroom.KeepDuring(call));

    /// <summary>Makes a handle. The caller's variable is null if that fails.</summary>
    public static unsafe Status Create(nint options, nint* result, Func<Handle> create)
    {
        Buffers.Optional(result, 0);
        return Grow(options, () => Buffers.Out(result, "handle") = create().Register());
    }

    public static Status Fail(nint token, Exception error)
    {
        ExceptionTrace.Rewind(error);
        try
        {
            t_message ??= new MessageText();
            t_message.Set(CauseOf(error));
            Handle.Find(token)?.Message.Set(t_message.Span);
        }
        catch (OutOfMemoryException)
        {
            return Status.OutOfMemory;
        }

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

    private static ReadOnlySpan<char> CauseOf(Exception error) => error switch
    {
        IReusedRefusal refusal => refusal.Text.Span,
        OutOfMemoryException => "There is not enough memory.",
        _ => Check.Cause(error),
    };
}
