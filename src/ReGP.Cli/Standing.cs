using System.Text.Json;
using ReGP.Persistence;

namespace ReGP.Cli;

/// <summary>What the rows of a file have achieved: the best of them, their front, or the one that came nearest to being feasible.</summary>
/// <param name="optimizer">One that was told the rows.</param>
/// <param name="lines">The line of the file that each observation came from.</param>
/// <param name="reference">The worst values that count in the hypervolume, if that is wanted.</param>
internal sealed class Standing(Optimizer optimizer, IReadOnlyList<int> lines, double[]? reference)
{
    private readonly int[] _front = optimizer.Front.ToArray();
    private readonly double? _hypervolume = reference is null ? null : optimizer.Hypervolume(reference);

    private bool HasOneObjective => optimizer.Options.Directions.Count == 1;

    /// <summary>One sentence. Null if there is nothing to say yet.</summary>
    public string? Describe()
    {
        if (_front.Length == 0)
        {
            return optimizer.LeastViolating is >= 0 and int nearest ? $"No row is feasible yet. Row {lines[nearest]} breaks the constraints least." : null;
        }

        if (HasOneObjective)
        {
            return $"The best so far is {Terminal.Exact(OutputsOf(_front[0])[0])}, in row {lines[_front[0]]}.";
        }

        string volume = _hypervolume is double value ? $" Its hypervolume is {Terminal.Exact(value)}." : "";
        return $"The front is row(s) {string.Join(", ", _front.Select(place => lines[place]))}.{volume}";
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteDoubles("front_rows", _front.Select(place => (double)lines[place]));
        json.WriteRows("front", _front.Select(OutputsOf));
        if (_front.Length == 0 && optimizer.LeastViolating is >= 0 and int nearest)
        {
            json.WriteNumber("least_violating_row", lines[nearest]);
        }

        if (_hypervolume is double volume)
        {
            json.WriteDouble("hypervolume", volume);
        }
    }

    private double[] OutputsOf(int place) => optimizer.Values.Slice(place * optimizer.OutputCount, optimizer.OutputCount).ToArray();
}
