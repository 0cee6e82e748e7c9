namespace ReGP.Observations;

/// <summary>Every site, as in the paper.</summary>
internal sealed class WholeSet(Ranking ranking, int capacity) : IWorkingSet
{
    private readonly int[] _chosen = new int[capacity];

    public int Count => ranking.Order.Length;

    public ReadOnlySpan<double> Keys => ranking.Keys;

    public double Grain => 0;

    /// <summary>If there is no time for all, half are the best and the others are spread evenly over the remaining ranks.</summary>
    public ReadOnlySpan<int> Choose(int most)
    {
        ReadOnlySpan<int> order = ranking.Order;
        int top = most / 2;
        order[..top].CopyTo(_chosen);
        for (int row = top; row < most; row++)
        {
            _chosen[row] = order[top + ((row - top) * (order.Length - top) / (most - top))];
        }

        return _chosen.AsSpan(0, most);
    }
}
