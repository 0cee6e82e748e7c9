namespace ReGP.Observations;

/// <summary>
/// Each site's distance to the nearest better one. It is large at the bottom of a basin and where the box is little known,
/// and tiny for all the steps of a converged search but its last.
/// </summary>
internal sealed class Isolation(History history, Ranking ranking)
{
    private readonly double[] _distances = new double[history.Capacity];

    // The values from which the distances were found.
    private readonly double[] _values = new double[history.Capacity];
    private int _count;

    public double this[int site] => _distances[site];

    /// <summary>Takes in the new sites. It starts again if an old one has changed its value.</summary>
    public void Update()
    {
        for (int site = 0; site < _count; site++)
        {
            if (_values[site] != ValueOf(site))
            {
                Reset();
            }
        }

        for (; _count < history.Sites.Count; _count++)
        {
            Add(_count);
        }
    }

    public void Reset() => _count = 0;

    private double ValueOf(int site) => ranking.IsGlitch(site) ? double.PositiveInfinity : ranking.Values[site];

    private void Add(int site)
    {
        _values[site] = ValueOf(site);
        _distances[site] = double.PositiveInfinity;
        for (int other = 0; other < site; other++)
        {
            int worse = _values[other] <= _values[site] ? site : other;
            double distance = history.Space.Separation(history.Sites.Point(site), history.Sites.Point(other));
            _distances[worse] = Math.Min(_distances[worse], distance);
        }
    }
}
