using ReGP.Modeling;

namespace ReGP.Observations;

/// <summary>
/// Counts, for each site, the others that are at least as good in every objective. Of equal ones the earlier beats the later. A site
/// that comes, changes or leaves takes one pass over the others, where finding a front anew would take one for each member.
/// </summary>
internal sealed class Dominance
{
    private readonly Sites _sites;
    private readonly int _objectives;
    private readonly double[] _values;
    private readonly bool[] _competes;
    private readonly int[] _beaters;

    public Dominance(Sites sites, int objectives)
    {
        _sites = sites;
        _objectives = objectives;
        _values = new double[sites.Capacity * objectives];
        _competes = new bool[sites.Capacity];
        _beaters = new int[sites.Capacity];
        sites.Vacated += site => Set(site, []);
    }

    public bool IsUnbeaten(int site) => _competes[site] && _beaters[site] == 0;

    /// <summary>Gives a site its objectives, or none if it does not compete.</summary>
    public void Set(int site, ReadOnlySpan<double> values)
    {
        if (_competes[site] && !values.SequenceEqual(ValuesOf(site)))
        {
            _competes[site] = false;
            Compare(site, change: -1);
        }

        if (!_competes[site] && !values.IsEmpty)
        {
            values.CopyTo(ValuesOf(site));
            Compare(site, change: 1);
            _competes[site] = true;
        }
    }

    private Span<double> ValuesOf(int site) => _values.AsSpan(site * _objectives, _objectives);

    private void Compare(int site, int change)
    {
        foreach (int other in _sites.Live)
        {
            bool covers = _competes[other] && Front.Covers(ValuesOf(site), ValuesOf(other));
            bool isCovered = _competes[other] && Front.Covers(ValuesOf(other), ValuesOf(site));
            if (covers || isCovered)
            {
                bool beats = covers && (!isCovered || _sites.CameBefore(site, other));
                _beaters[beats ? other : site] += change;
            }
        }
    }
}
