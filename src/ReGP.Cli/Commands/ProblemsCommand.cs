using System.CommandLine;
using ReGP.Persistence;
using ReGP.Problems;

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
}
