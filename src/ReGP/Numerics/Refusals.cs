namespace ReGP.Numerics;

/// <summary>An exception that a thread throws again and again, each time with another text.</summary>
internal interface IReusedRefusal
{
    MessageText Text { get; }
}

/// <summary>A text that is overwritten in place, and allocates only to hold a longer one than ever before.</summary>
internal sealed class MessageText
{
    private const int UsualLength = 256;

    private char[] _buffer = [];
    private int _length;

    public ReadOnlySpan<char> Span => _buffer.AsSpan(0, _length);

    public void Set(ReadOnlySpan<char> text)
    {
        char[] buffer = text.Length <= _buffer.Length ? _buffer : new char[Math.Max(UsualLength, text.Length)];
        text.CopyTo(buffer);
        _buffer = buffer;
        _length = text.Length;
    }
}

/// <summary>The exceptions of a <see cref="Check"/>. The C ABI has them reused, or a loop that is refused often would cause collections.</summary>
internal static class Refusals
{
    [ThreadStatic]
    private static ReusedArgumentException? t_argument;

    [ThreadStatic]
    private static ReusedStateException? t_state;

    public static bool AreReused { get; set; }

    public static Exception Argument(ReadOnlySpan<char> text, string? name) => AreReused ? With(text, t_argument ??= new()) : new ArgumentException(text.ToString(), name);

    public static Exception State(ReadOnlySpan<char> text) => AreReused ? With(text, t_state ??= new()) : new InvalidOperationException(text.ToString());

    private static T With<T>(ReadOnlySpan<char> text, T refusal)
        where T : IReusedRefusal
    {
        refusal.Text.Set(text);
        return refusal;
    }

    private sealed class ReusedArgumentException : ArgumentException, IReusedRefusal
    {
        public MessageText Text { get; } = new();

        public override string Message => Text.Span.ToString();
    }

    private sealed class ReusedStateException : InvalidOperationException, IReusedRefusal
    {
        public MessageText Text { get; } = new();

        public override string Message => Text.Span.ToString();
    }
}
