using ReGP.Modeling;
using ReGP.State;

namespace ReGP.Search;

/// <summary>The sites at which a local search has ended, or that one has left behind.</summary>
internal sealed class SpentSites : ICache
{
    private readonly Sites _sites;
    private readonly bool[] _spent;

    public SpentSites(Sites sites)
    {
        _sites = sites;
        _spent = new bool[sites.Capacity];
        sites.Vacated += site => _spent[site] = false;
    }

    public ref bool this[int site] => ref _spent[site];

    public void Save(StateWriter writer)
    {
        foreach (int site in _sites.Live)
        {
            writer.Write(_spent[site]);
        }
    }

    public void Restore(ref StateReader reader)
    {
        foreach (int site in _sites.Live)
        {
            _spent[site] = reader.Flag();
        }
    }
}
