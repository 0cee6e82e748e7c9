using System.Globalization;
using System.Text;
using System.Text.Json;
using ReGP.Persistence;
using ReGP.Problems.Study;

namespace ReGP.Cli;

/// <summary>The table of a study, for people and for scripts.</summary>
internal sealed record StudyReport(IReadOnlyList<ProblemResults> Results)
{
    private IReadOnlyList<Strategy> Strategies => Results.Count > 0 ? Results[0].Strategies : [];

    public string ToMarkdown()
    {
        var text = new StringBuilder();
        void Line(string first, Func<int, string> cell) => text.Append(CultureInfo.InvariantCulture, $"| {first} | {string.Join(" | ", Strategies.Select((_, s) => cell(s)))} |\n");

        StudyTask task = Results[0].Task;
        _ = text.Append(CultureInfo.InvariantCulture, $"Median {(task.Criterion is null ? "symmetric difference" : "regret")} of {Results[0].Runs[0].Length} seeds after {task.Budget} evaluations. ")
            .Append("Better (+) or worse (-) than `none`: one-sided Mann-Whitney test at 5%.\n\n");
        Line("Problem", s => Terminal.Name(Strategies[s]));
        Line("---", _ => "---:");
        foreach (ProblemResults results in Results)
        {
            Line(results.Problem.Name, s => Short(results.Medians[s]) + results.IsWorseThanPlain(s) switch { true => " (-)", false => " (+)", null => "" });
        }

        Line("Mean rank of the median", s => Results.Average(results => results.MedianRanks[s]).ToString("F2", CultureInfo.InvariantCulture));
        Line("Mean rank, seed by seed", s => Results.Average(results => results.SeedRanks[s]).ToString("F2", CultureInfo.InvariantCulture));
        if (Results.All(results => results.Problem.Noise is null && results.Problem.Name.StartsWith("bbob-", StringComparison.Ordinal)))
        {
            Line("Targets reached", s => Results.Average(results => results.TargetShare(s)).ToString("P1", CultureInfo.InvariantCulture));
        }

        foreach (int checkpoint in Results[0].Checkpoints.Where(checkpoint => Results.All(results => results.Checkpoints.Contains(checkpoint))))
        {
            Line($"Targets met after {checkpoint} d", s => Results.Average(results => results.TargetShareAt(s, checkpoint)).ToString("P1", CultureInfo.InvariantCulture));
        }

        return text.ToString();
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartArray("results");
        foreach (ProblemResults results in Results)
        {
            for (int s = 0; s < Strategies.Count; s++)
            {
                json.WriteStartObject();
                json.WriteString("problem", results.Problem.Name);
                json.WriteString("strategy", Terminal.Name(Strategies[s]));
                json.WriteDouble("median", results.Medians[s]);
                json.WriteDouble("mean_rank", results.SeedRanks[s]);
                json.WriteBoolean("worse_than_none", results.IsWorseThanPlain(s) == true);
                if (results.Problem.Noise is not null)
                {
                    json.WriteDoubles("checkpoints", results.Checkpoints.Select(checkpoint => (double)checkpoint * results.Problem.Variables.Length));
                    json.WriteDoubles("target_shares", results.Checkpoints.Select(checkpoint => results.TargetShareAt(s, checkpoint)));
                }

                json.WriteEndObject();
            }
        }

        json.WriteEndArray();
    }

    /// <summary>Two significant digits.</summary>
    public static string Short(double value) => value.ToString(value is 0 or (>= 0.01 and < 99.5) ? "G2" : "0.0e0", CultureInfo.InvariantCulture);
}
