using ReGP.Observations;
using ReGP.State;
using ReGP.Surrogates.Local;

namespace ReGP.Search.Local;

/// <summary>Where one local search stands.</summary>
internal sealed class LocalSearch(int dimension)
{
    public const int Nowhere = -1;

    /// <summary>The rows told unasked for which a metric gets one more fit.</summary>
    private const int RowsPerCatchUp = 3;

    /// <summary>The most such fits in a step.</summary>
    private const int MostCatchUps = 20;

    /// <summary>The site that it is trying to improve on.</summary>
    public int Centre { get; set; } = Nowhere;

    /// <summary>The number of sites when it last suggested a point.</summary>
    public int SitesSeen { get; set; }

    public LocalMemory Memory { get; } = new(dimension);

    /// <summary>One fit, and more for rows that the user told unasked, so that rows alone are enough to learn a metric.</summary>
    public int FitsOwed(History history)
    {
        int unasked = 0;
        for (int site = SitesSeen; site < history.Sites.Count; site++)
        {
            unasked += history.SourceOf(site) == Source.User ? 1 : 0;
        }

        return 1 + Math.Min(unasked / RowsPerCatchUp, MostCatchUps);
    }

    public void Reset()
    {
        Centre = Nowhere;
        SitesSeen = 0;
        Memory.Reset();
    }

    public void Forget(int site)
    {
        Centre = Centre == site ? Nowhere : Centre - (Centre > site ? 1 : 0);
        SitesSeen -= SitesSeen > site ? 1 : 0;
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
