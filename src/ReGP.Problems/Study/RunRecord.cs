using System.Buffers;
using System.Text.Json;
using ReGP.Persistence;

namespace ReGP.Problems.Study;

/// <summary>The result of one run, and its file, which docs/formats.md describes.</summary>
/// <param name="Name">The <see cref="StudyCase.Name"/>.</param>
/// <param name="Evaluations">The counts at which the run was scored.</param>
/// <param name="Scores">The true value at the recommended point, or the symmetric difference.</param>
/// <param name="EstimationErrors">With noise, the distance from each score to the model's belief.</param>
/// <param name="Seconds">The library's time.</param>
internal sealed record RunRecord(string Name, double[] Evaluations, double[] Scores, double[] EstimationErrors, double Seconds)
{
    private const string Format = "regp-study-run";
    private const int Version = 1;

    public static RunRecord Load(string path)
    {
        try
        {
            using var document = JsonDocument.Parse(WholeFile.Read(path));
            JsonElement root = document.RootElement;
            if (root.GetProperty("format").GetString() != Format || root.GetProperty("format_version").GetInt32() != Version)
            {
                throw new InvalidDataException($"'{path}' is not a study result of format version {Version}.");
            }

            double[] List(string name) => root.GetProperty(name).ReadDoubles();
            var record = new RunRecord(root.GetProperty("run").GetString() ?? "", List("evaluations"), List("scores"), List("estimation_errors"), root.GetProperty("seconds").GetDouble());
            bool whole = record.Scores.Length > 0 && record.Scores.Length == record.Evaluations.Length && record.Scores.All(double.IsFinite);
            return whole && record.Name == Path.GetFileNameWithoutExtension(path) ? record : throw new FormatException();
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InvalidDataException($"'{path}' is not the whole result of that run: delete it to run it again.", error);
        }
    }

    public double ScoreAfter(int evaluations) => Array.IndexOf(Evaluations, evaluations) is >= 0 and int index
        ? Scores[index]
        : throw new InvalidDataException($"The result of {Name} has no score after {evaluations} evaluations: delete it to run it again.");

    public void Save(string path)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("format", Format);
            json.WriteNumber("format_version", Version);
            json.WriteString("run", Name);
            json.WriteNumber("seconds", Seconds);
            json.WriteDoubles("evaluations", Evaluations);
            json.WriteDoubles("scores", Scores);
            json.WriteDoubles("estimation_errors", EstimationErrors);
            json.WriteEndObject();
        }

        WholeFile.Replace(path, buffer.WrittenSpan);
    }
}
