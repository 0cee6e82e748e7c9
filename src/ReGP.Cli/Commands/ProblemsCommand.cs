using System.CommandLine;
using ReGP.Persistence;
using ReGP.Problems;
using ReGP.Problems.Noisy;
using ReGP.Problems.Plants;

namespace ReGP.Cli.Commands;

internal sealed class ProblemsCommand() : ToolCommand("problems", "List the test problems.", "regp problems --json")
{
    protected override int Execute(ParseResult parsed, Terminal terminal, bool json)
    {
        if (!json)
        {
            foreach (Problem problem in Problem.All)
            {
                string goal = double.IsNaN(problem.Minimum) ? $"level {problem.Level}" : $"minimum {Terminal.Exact(problem.Minimum)}";
                terminal.Field(problem.Name, $"{problem.Variables.Length,2} variables, {goal}");
            }

            terminal.Note("With a box or an instance drawn from the seed: NAME-shifted for each of these minima, and bbob-fK-dD for K from 1 to 24 and D variables.");
            terminal.Note($"With many basins: {string.Join(", ", ShiftedSuite.Basins.Select(problem => problem.Name))}.");
            foreach (IGrouping<string, NoisySuite> suites in NoisySuite.All.GroupBy(suite => Numbers(suite.Functions)))
            {
                terminal.Note($"With noise: {string.Join(", ", suites.Select(suite => $"{suite.Name}-fK-dD"))} for K {suites.Key}.");
            }

            terminal.Note($"Running plants, for 'regp plant': {PlantSuite.Names}.");
            return 0;
        }

        terminal.Json(writer =>
        {
            writer.WriteStartArray("problems");
            foreach (Problem problem in Problem.All)
            {
                writer.WriteStartObject();
                writer.WriteString("name", problem.Name);
                writer.WriteDoubles("lower", problem.Variables.Select(variable => variable.Lower));
                writer.WriteDoubles("upper", problem.Variables.Select(variable => variable.Upper));
                writer.WriteDouble("minimum", problem.Minimum);
                writer.WriteEndObject();
            }

            writer.WriteEndArray();
        });
        return 0;
    }

    private static string Numbers(IReadOnlyList<int> rising) =>
        rising[^1] - rising[0] == rising.Count - 1 ? $"from {rising[0]} to {rising[^1]}" : $"among {string.Join(", ", rising)}";
}
