using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace ReGP.Numerics;

/// <summary>Argument checks. A message is formatted only on failure, so a passing check allocates nothing.</summary>
internal static class Check
{
    public static void That([DoesNotReturnIf(false)] bool condition, string? argument, [InterpolatedStringHandlerArgument(nameof(condition))] ref Message message)
    {
        if (!condition)
        {
            throw message.Finish(static (text, name) => Refusals.Argument(text, name), argument);
        }
    }

    /// <summary>The same for a call that is right, but comes at the wrong time.</summary>
    public static void State([DoesNotReturnIf(false)] bool condition, [InterpolatedStringHandlerArgument(nameof(condition))] ref Message message)
    {
        if (!condition)
        {
            throw message.Finish(static (text, _) => Refusals.State(text), null);
        }
    }

    public static void Defined<T>(T value, string name)
        where T : struct, Enum => That(Enum.IsDefined(value), null, $"{name} cannot be {value}.");

    public static void Positive(double value, string name) =>
        That(value > 0 && double.IsFinite(value), null, $"{name} must be positive and finite, not {value}.");

    public static void Tolerance(double value, string name) =>
        That(value >= 0 && double.IsFinite(value), null, $"{name} must be finite and not negative, not {value}.");

    /// <summary>NaN stands for one that is unknown.</summary>
    public static void Variances(ReadOnlySpan<double> variances, string? parameter)
    {
        for (int i = 0; i < variances.Length; i++)
        {
            That(variances[i] is double.NaN or (>= 0 and <= Limits.LargestValue), parameter, $"Variance {i + 1} must be from 0 to 1e300, or NaN if it is unknown, not {variances[i]}.");
        }
    }

    public static void Length(int actual, int expected, string argument) =>
        That(actual == expected, argument, $"{argument} has length {actual}, and needs length {expected}.");

    /// <summary>Checks a list of points and returns their number. A coordinate must be finite, unless a function says that it does not exist.</summary>
    public static int Points(ReadOnlySpan<double> points, int dimension, string argument, Func<int, ReadOnlySpan<double>, bool>? exists = null)
    {
        That(points.Length % dimension == 0, argument, $"{argument} has length {points.Length}, which is not a multiple of the {dimension} variables.");
        for (int i = 0; i < points.Length; i++)
        {
            if (!double.IsFinite(points[i]) && exists?.Invoke(i % dimension, points.Slice(i - (i % dimension), dimension)) != false)
            {
                That(false, argument, $"Coordinate {(i % dimension) + 1} of point {(i / dimension) + 1} is {points[i]}, and must be finite.");
            }
        }

        return points.Length / dimension;
    }

    /// <summary>An error's message, without the runtime's note of a C# parameter's name.</summary>
    public static string Cause(Exception error) =>
        error is ArgumentException { ParamName: string name } ? error.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal) : error.Message;

    [InterpolatedStringHandler]
    public ref struct Message
    {
        private DefaultInterpolatedStringHandler _text;

        public Message(int literalLength, int formattedCount, bool condition, out bool needed)
        {
            needed = !condition;
            _text = needed ? new(literalLength, formattedCount, System.Globalization.CultureInfo.InvariantCulture) : default;
        }

        public void AppendLiteral(string text) => _text.AppendLiteral(text);

        public void AppendFormatted<T>(T value) => _text.AppendFormatted(value);

        public Exception Finish(Func<ReadOnlySpan<char>, string?, Exception> refuse, string? argument)
        {
            Exception error = refuse(_text.Text, argument);
            _text.Clear();
            return error;
        }
    }
}
