using System.Text.Json;

namespace ReGP.Cli;

internal static class Extensions
{
    public static string Capitalized(this string text) => char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>Whether a number is one of a variable's values, or a rounding of one. So is the NaN of one that is absent.</summary>
    public static bool CanTake(this Space.Scale scale, double value) => double.IsNaN(value) || scale.IsRounding(value, scale.Nearest(value));

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }
}
