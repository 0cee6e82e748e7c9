using System.Buffers;
using System.Text.Json;
using ReGP.Fitting;
using ReGP.Numerics;

namespace ReGP.Persistence;

/// <summary>The model file, which docs/formats.md describes.</summary>
internal static class ModelFormat
{
    private const string Name = "regp-model";

    /// <summary>The second adds variances. A model without any is written as the first, which earlier releases read.</summary>
    private const int PlainVersion = 1, Version = 2;

    public static byte[] Write(ModelData data)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("format", Name);
            json.WriteNumber("format_version", data.Variances.Length > 0 ? Version : PlainVersion);
            json.WriteRows("x", data.Points.Chunk(data.Summary.Rho.Count));
            json.WriteDoubles("z", data.Values);
            if (data.Variances.Length > 0)
            {
                json.WriteDoubles("variances", data.Variances);
            }

            WriteSummary(json, data.Summary);
            json.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }

    /// <summary>Writes a summary's fields into an open object.</summary>
    public static void WriteSummary(Utf8JsonWriter json, FitSummary summary)
    {
        json.WriteDouble("nll", summary.Nll);
        json.WriteDouble("mean", summary.Mean);
        json.WriteDouble("sd", summary.Sd);
        json.WriteDoubles("rho", summary.Rho);
        json.WriteDouble("nu", summary.Nu);
        json.WriteDouble("noise_sd", summary.NoiseSd);
        json.WriteDouble("nugget", summary.Nugget);
        json.WriteRows("relaxation_range", summary.RelaxationRange.Select(interval => new[] { interval.Lower, interval.Upper }));
        json.WriteDoubles("range_of_interest", [summary.RangeOfInterest.Lower, summary.RangeOfInterest.Upper]);
        json.WriteDouble("loo_tcrps", summary.LooTcrps);
        json.WriteDoubles("relaxed_z", summary.RelaxedValues);
        json.WriteDoubles("loo_mean", summary.LooMean);
        json.WriteDoubles("loo_sd", summary.LooSd);
        json.WriteNumber("conflicting_replicates", summary.ConflictingReplicates);
        json.WriteNumber("likelihood_evaluations", summary.LikelihoodEvaluations);
        json.WriteString("backend", summary.Backend == Backend.Mkl ? "mkl" : "managed");
        json.WriteNumber("vector_bits", summary.VectorBits);
    }

    public static ModelData Read(ReadOnlySpan<byte> bytes)
    {
        try
        {
            using var document = JsonDocument.Parse((bytes.StartsWith("\uFEFF"u8) ? bytes[3..] : bytes).ToArray());
            JsonElement root = document.RootElement;
            Check.That(Field(root, "format", field => field.GetString()) == Name, null, $"Its format is not '{Name}'.");
            int version = Field(root, "format_version", field => field.GetInt32());
            Check.That(version is PlainVersion or Version, null, $"It has format version {version}, and this release reads up to version {Version}.");

            double[][] rows = Field(root, "x", field => field.EnumerateArray().Select(JsonNumbers.ReadDoubles).ToArray());
            double[] points = [.. rows.SelectMany(row => row)], values = Field(root, "z", JsonNumbers.ReadDoubles);
            int dimension = ModelData.Validate(points, values);
            Check.That(rows.All(row => row.Length == dimension), null, $"'x' needs one row of equal length for each value.");
            _ = new DataBox(points, dimension);
            return new ModelData(points, values, Validate(ReadSummary(root, values.Length, dimension))) { Variances = version == PlainVersion ? [] : ReadVariances(root, values.Length) };
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"This is not a whole ReGP model: its JSON breaks at line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}.", error);
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"This is not a valid ReGP model: {Check.Cause(error)}", error);
        }
    }

    private static double[] ReadVariances(JsonElement root, int count)
    {
        double[] variances = Field(root, "variances", JsonNumbers.ReadDoubles);
        Check.Length(variances.Length, count, "variances");
        Check.Variances(variances, null);
        return variances;
    }

    private static FitSummary ReadSummary(JsonElement root, int count, int dimension)
    {
        double Number(string name) => Field(root, name, JsonNumbers.ReadDouble);
        int Integer(string name) => Field(root, name, field => field.GetInt32());
        IReadOnlyList<double> List(string name, int length)
        {
            double[] list = Field(root, name, JsonNumbers.ReadDoubles);
            Check.Length(list.Length, length, name);
            return [.. list];
        }

        static Interval ReadInterval(JsonElement field) => field.ReadDoubles() is [double lower, double upper] ? new(lower, upper) : throw new FormatException();

        return new FitSummary
        {
            Nll = Number("nll"),
            Mean = Number("mean"),
            Sd = Number("sd"),
            Rho = List("rho", dimension),
            Nu = Number("nu"),
            NoiseSd = Number("noise_sd"),
            Nugget = Number("nugget"),
            RelaxationRange = [.. Field(root, "relaxation_range", field => Interval.Union(field.EnumerateArray().Select(ReadInterval), "relaxation_range"))],
            RangeOfInterest = Field(root, "range_of_interest", ReadInterval),
            LooTcrps = Number("loo_tcrps"),
            RelaxedValues = List("relaxed_z", count),
            LooMean = List("loo_mean", count),
            LooSd = List("loo_sd", count),
            ConflictingReplicates = Integer("conflicting_replicates"),
            LikelihoodEvaluations = Integer("likelihood_evaluations"),
            Backend = Field(root, "backend", field => field.GetString() switch { "mkl" => Backend.Mkl, "managed" => Backend.Managed, _ => throw new FormatException() }),
            VectorBits = Integer("vector_bits"),
        };
    }

    private static FitSummary Validate(FitSummary summary)
    {
        new FitOptions { Rho = summary.Rho, Nu = summary.Nu }.Validate();
        Check.Positive(summary.Sd, "sd");
        Check.That(summary.NoiseSd >= 0, null, $"noise_sd cannot be {summary.NoiseSd}.");
        Check.That(summary.RelaxedValues.All(value => Math.Abs((value - summary.Mean) / summary.Sd) < 1e200), null, $"relaxed_z and mean must be finite, and of the scale of sd.");
        return summary;
    }

    private static T Field<T>(JsonElement root, string name, Func<JsonElement, T> read)
    {
        try
        {
            return read(root.GetProperty(name));
        }
        catch (Exception error) when (error is KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new ArgumentException($"The field '{name}' is missing or malformed.", error);
        }
    }
}
