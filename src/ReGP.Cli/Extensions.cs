using System.Text.Json;

namespace ReGP.Cli;

internal static class Extensions
{
    public static string Capitalized(this string text) => char.ToUpperInvariant(text[0]) + text[1..];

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
