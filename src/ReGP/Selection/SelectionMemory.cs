using ReGP.Modeling;

namespace ReGP.Selection;

/// <summary>What a range search hands to the next.</summary>
internal sealed class SelectionMemory(int candidates, int parameters, int capacity)
{
    /// <summary>The searches so far.</summary>
    public int Round { get; set; }

    public int Choice { get; set; } = (candidates - 1) / 3;

    public WarmStart[] Starts { get; } = [.. Enumerable.Range(0, candidates).Select(_ => new WarmStart(parameters, capacity))];

    public void CopyFrom(SelectionMemory other)
    {
        (Round, Choice) = (other.Round, other.Choice);
        for (int g = 0; g < Starts.Length; g++)
        {
            Starts[g].CopyFrom(other.Starts[g]);
        }
    }
}
