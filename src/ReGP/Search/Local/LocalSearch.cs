using ReGP.State;
using ReGP.Surrogates.Local;

namespace ReGP.Search.Local;

/// <summary>Where one local search stands.</summary>
internal sealed class LocalSearch(int dimension)
{
    public const int Nowhere = -1;

    /// <summary>The site that it is trying to improve on.</summary>
    public int Centre { get; set; } = Nowhere;

    /// <summary>The number of sites when it last suggested a point.</summary>
    public int SitesSeen { get; set; }

    public LocalMemory Memory { get; } = new(dimension);

    public void Reset()
    {
        Centre = Nowhere;
        SitesSeen = 0;
        Memory.Reset();
    }

    public void Save(StateWriter writer)
    {
        writer.Write(Centre);
        writer.Write(SitesSeen);
        Memory.Save(writer);
    }

    public void Restore(ref StateReader reader, int sites)
    {
        Centre = reader.Count(Nowhere, sites - 1, "centre of a local search");
        SitesSeen = reader.Count(0, sites, "number of sites that a local search has seen");
        Memory.Restore(ref reader);
    }
}
