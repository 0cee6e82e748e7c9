using ReGP.Numerics;
using ReGP.Observations;
using ReGP.State;

namespace ReGP.Search.Local;

/// <summary>The sites at which a local search has ended, or that one has left behind.</summary>
internal sealed class SpentSites(History history) : IStateful
{
    private readonly bool[] _spent = new bool[history.Sites.Capacity];

    public ref bool this[int site] => ref _spent[site];

    public void Reset() => Array.Clear(_spent);

    public void Forget(int site) => Lists.RemoveAt(_spent, site, spare: false);

    public void Save(StateWriter writer)
    {
        foreach (bool spent in _spent.AsSpan(0, history.Sites.Count))
        {
            writer.Write(spent);
        }
    }

    public void Restore(ref StateReader reader)
    {
        foreach (ref bool spent in _spent.AsSpan(0, history.Sites.Count))
        {
            spent = reader.Flag();
        }
    }
}
