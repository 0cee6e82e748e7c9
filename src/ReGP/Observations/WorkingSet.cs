namespace ReGP.Observations;

/// <summary>The sites that a model of the whole box is fitted on.</summary>
internal sealed class WorkingSet(Ranking ranking, int capacity)
{
    private readonly int[] _chosen = new int[capacity];

    /// <summary>
    /// A number of sites, the best first. If that is not all of them, half are the best and the others are spread evenly
    /// over the remaining ranks.
    /// </summary>
    public ReadOnlySpan<int> Choose(int count)
    {
        ReadOnlySpan<int> order = ranking.Order;
        int top = count / 2;
        order[..top].CopyTo(_chosen);
        for (int row = top; row < count; row++)
        {
            _chosen[row] = order[top + ((row - top) * (order.Length - top) / (count - top))];
        }

        return _chosen.AsSpan(0, count);
    }
}
