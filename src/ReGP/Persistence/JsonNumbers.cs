using System.Globalization;
using System.Text.Json;

namespace ReGP.Persistence;

/// <summary>Doubles in JSON, which has no infinity or NaN: they are the strings "Infinity", "-Infinity" and "NaN".</summary>
internal static class JsonNumbers
{
    public static void WriteDouble(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteStringValue(value.ToString(CultureInfo.InvariantCulture));
        }
    }

    public static void WriteDouble(this Utf8JsonWriter json, string name, double value)
    {
        json.WritePropertyName(name);
        json.WriteDouble(value);
    }

    public static void WriteDoubles(this Utf8JsonWriter json, IEnumerable<double> values)
    {
        json.WriteStartArray();
        foreach (double value in values)
        {
            json.WriteDouble(value);
        }

        json.WriteEndArray();
    }

    public static void WriteDoubles(this Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WritePropertyName(name);
        json.WriteDoubles(values);
    }

    public static void WriteRows(this Utf8JsonWriter json, string name, IEnumerable<double[]> rows)
    {
        json.WriteStartArray(name);
        foreach (double[] row in rows)
        {
            json.WriteDoubles(row);
        }

        json.WriteEndArray();
    }

    public static double ReadDouble(this JsonElement element) => element.ValueKind != JsonValueKind.String
        ? element.GetDouble()
        : element.GetString() switch
        {
            "Infinity" => double.PositiveInfinity,
            "-Infinity" => double.NegativeInfinity,
            "NaN" => double.NaN,
            _ => throw new FormatException("It holds text where a number belongs."),
        };

    public static double[] ReadDoubles(this JsonElement element) => [.. element.EnumerateArray().Select(ReadDouble)];
}
